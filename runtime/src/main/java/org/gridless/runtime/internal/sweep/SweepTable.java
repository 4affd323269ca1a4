package org.gridless.runtime.internal.sweep;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.gridless.api.InputException;
import org.gridless.runtime.Sweep;
import org.gridless.runtime.internal.InputFiles;
import org.gridless.runtime.internal.Version;
import org.gridless.runtime.internal.text.TextFiles;
import org.gridless.spi.Spelling;

/** Writes a sweep to its table and journal, and resumes one that was stopped. */
public record SweepTable(Sweeper sweeper, Path table, Consumer<String> warnings) {
    private static final int JOURNAL_BYTES = 1 << 20;

    /** Rows that were solved again wait in the journal until there are so many, since the table is rewritten for them. */
    private static final int REPLACED_AT_ONCE = 4096;

    /**
     * Writes the table, or the rest of it.
     *
     * @param code further files that decide the results, such as plugins
     * @param runner solves the runs that are unfinished, if there are any
     */
    public Sweep.Summary write(List<Path> code, Consumer<Sequence<Line>> runner) {
        try {
            Path path = Files.exists(table) ? table.toRealPath() : table;
            Plan plan = sweeper.plan();
            InputFiles inputs = plan.inputs().and(code);
            for (Path written : List.of(path, Journal.beside(path), TableFile.partial(path))) {
                inputs.conflict(written).ifPresent(reason -> {
                    throw refusal("cannot be written: " + reason);
                });
            }
            boolean hadJournal = Files.exists(Journal.beside(path));
            if (!hadJournal && hasContent(path)) {
                throw refusal("exists, and no sweep is on record for it; delete it, or name another table");
            }
            try (Journal journal = new Journal(path, plan.fingerprint(code));
                    TableFile file = new TableFile(path, plan)) {
                if (!journal.lock()) {
                    throw refusal("another sweep is writing it");
                }
                if (!journal.matches()) {
                    if (hasContent(path)) {
                        throw refusal("the problem, its data, the plugins or the swept values have changed since"
                                + " these rows were written; delete the table, or name another");
                    }
                    journal.start();
                }
                if (hasContent(path)) {
                    file.resume();
                }
                try {
                    return fill(file, journal, runner);
                } catch (InputException e) {
                    if (file.rows() == 0) {
                        Files.deleteIfExists(Journal.beside(path));
                    }
                    throw e;
                }
            }
        } catch (IOException e) {
            throw refusal("cannot be written: " + TextFiles.reason(e));
        } catch (UncheckedIOException e) {
            throw refusal("cannot be written: " + TextFiles.reason(Objects.requireNonNull(e.getCause())));
        }
    }

    private Sweep.Summary fill(TableFile file, Journal journal, Consumer<Sequence<Line>> runner) throws IOException {
        long[] repeats = file.shortOfMemory();
        List<Line> again = new ArrayList<>();
        AtomicLong latest = new AtomicLong(-1);
        Consumer<Line> inOrder = unchecked(line -> {
            if (line.index() < file.rows()) {
                journal.add(line);
                again.add(line);
                if (again.size() == REPLACED_AT_ONCE || line.index() == repeats[repeats.length - 1]) {
                    file.replace(again);
                    again.clear();
                }
                return;
            }
            if (line.index() == 0 && line.status().equals(Line.INVALID)) {
                sweeper.refuseCommonMistake();
            }
            file.append(line);
            if (line.index() >= latest.get() && journal.length() > JOURNAL_BYTES) {
                journal.clear();
            }
        });
        Sequence<Line> sequence = new Sequence<>(repeats, file.rows(), inOrder, unchecked(line -> {
            latest.accumulateAndGet(line.index(), Math::max);
            journal.add(line);
        }));
        List<Line> early = journal.read(
                line -> !sequence.isFinished(line.index()) && !Line.lackedMemory(line.status(), line.message()));
        warnOfVersions(file, early);
        early.forEach(line -> latest.accumulateAndGet(line.index(), Math::max));
        early.forEach(line -> sequence.restore(line.index(), line));
        long resumed = sequence.finished();
        if (resumed < sweeper.plan().size()) {
            runner.accept(sequence);
        }
        journal.clear();
        return new Sweep.Summary(file.rows(), file.failed(), resumed);
    }

    private void warnOfVersions(TableFile file, List<Line> early) {
        Set<String> others = new TreeSet<>(file.versions());
        early.forEach(line -> others.add(Line.version(line.results())));
        others.remove(Version.CURRENT);
        if (!others.isEmpty()) {
            warnings.accept(Spelling.printable(table + ": keeps rows that Gridless " + String.join(" and ", others)
                    + " solved, and this is " + Version.CURRENT + "; delete the table to solve them again"));
        }
    }

    private interface Writing {
        void write(Line line) throws IOException;
    }

    private static Consumer<Line> unchecked(Writing writing) {
        return line -> {
            try {
                writing.write(line);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    private static boolean hasContent(Path path) throws IOException {
        return Files.exists(path) && Files.size(path) > 0;
    }

    private InputException refusal(String reason) {
        return new InputException("", reason).at(table.toString());
    }
}
