package org.gridless.runtime.internal.sweep;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.jspecify.annotations.Nullable;

/**
 * The CSV file of a sweep. Each row is appended by one write. A row that brings a new column, or takes the place
 * of an earlier one, has the file rewritten, and replaced in one step.
 */
final class TableFile implements Closeable {
    private final Path path;
    private final Plan plan;
    private final List<String> lead = new ArrayList<>();
    private final LongStream.Builder shortOfMemory = LongStream.builder();
    private final Set<String> versions = new HashSet<>();
    private Set<String> columns = new LinkedHashSet<>();
    private @Nullable RandomAccessFile out;
    private long length;
    private long rows;
    private long failed;

    TableFile(Path path, Plan plan) {
        this.path = path;
        this.plan = plan;
        for (Axis axis : plan.axes()) {
            lead.add(Cells.text(Line.isReserved(axis.name()) ? "parameters." + axis.name() : axis.name()));
        }
        lead.add("status");
    }

    long rows() {
        return rows;
    }

    long failed() {
        return failed;
    }

    /** The rows that failed for lack of memory, of those that were taken up. To be asked once. */
    long[] shortOfMemory() {
        return shortOfMemory.build().toArray();
    }

    /** The versions that solved the other rows that were taken up. */
    Set<String> versions() {
        return versions;
    }

    static Path partial(Path table) {
        return table.resolveSibling("." + table.getFileName() + ".part");
    }

    /** Takes up the rows that the file has, and checks that they are the first ones of the plan. */
    void resume() throws IOException {
        open();
        try (BufferedReader in = Files.newBufferedReader(path)) {
            List<String> header = Cells.split(Objects.requireNonNullElse(in.readLine(), ""));
            if (header.size() <= lead.size() || !header.subList(0, lead.size()).equals(lead)) {
                throw changed(1);
            }
            List<String> names = header.subList(lead.size(), header.size() - 1);
            columns.addAll(names);
            for (String line = in.readLine(); line != null; line = in.readLine()) {
                List<String> cells = Cells.split(line);
                if (rows == plan.size()
                        || cells.size() != header.size()
                        || !line.startsWith(Line.join(plan.values(rows)))) {
                    throw changed(rows + 2);
                }
                String status = cells.get(lead.size() - 1);
                if (Line.lackedMemory(status, cells.get(cells.size() - 1))) {
                    shortOfMemory.add(rows);
                } else {
                    versions.add(Line.version(results(names, cells)));
                }
                count(status);
            }
        }
    }

    private InputException changed(long line) {
        return new InputException("", "the table has changed since the sweep wrote it; delete it, or name another")
                .at(path + ":" + line);
    }

    void append(Line line) throws IOException {
        RandomAccessFile file = out;
        if (file == null
                || !columns.contains(Line.VERSION)
                || !line.results().keySet().stream().allMatch(this::hasPlace)) {
            file = rewrite(List.of(line));
        }
        byte[] bytes = format(line.parameters() + line.status(), line.results(), line.message())
                .getBytes(StandardCharsets.UTF_8);
        try {
            file.write(bytes);
        } catch (IOException full) {
            file.setLength(length);
            throw full;
        }
        length += bytes.length;
        count(line.status());
    }

    /** Puts rows in the place of failed ones. */
    void replace(List<Line> lines) throws IOException {
        rewrite(lines);
        failed -= lines.stream().filter(line -> line.status().equals(Line.OK)).count();
    }

    private void count(String status) {
        rows++;
        failed += status.equals(Line.OK) ? 0 : 1;
    }

    private boolean hasPlace(String name) {
        return columns.contains(name) || (columns.contains(name + "_re") && columns.contains(name + "_im"));
    }

    /** A result that is real in this row and complex in another fills both parts. */
    private String format(String start, Map<String, String> results, String message) {
        StringBuilder text = new StringBuilder(start);
        for (String column : columns) {
            String cell = column.equals(Line.VERSION) ? Line.version(results) : results.get(column);
            if (cell == null && (column.endsWith("_re") || column.endsWith("_im"))) {
                String real = results.get(column.substring(0, column.length() - 3));
                cell = real == null || column.endsWith("_re") ? real : "0.0";
            }
            text.append(',').append(cell == null ? "" : cell);
        }
        return text.append(',').append(message).append('\n').toString();
    }

    private void widen(Set<String> names) {
        List<String> old = List.copyOf(columns);
        columns = new LinkedHashSet<>();
        for (String name : old) {
            boolean complex = names.contains(name + "_re") && names.contains(name + "_im") && !names.contains(name);
            columns.addAll(complex ? List.of(name + "_re", name + "_im") : List.of(name));
        }
        for (String name : names) {
            if (!hasPlace(name)) {
                columns.add(name);
            }
        }
        columns.remove(Line.VERSION);
        columns.add(Line.VERSION);
    }

    /** Makes room for the columns of some rows; those that the file has already take their places. */
    private RandomAccessFile rewrite(List<Line> lines) throws IOException {
        List<String> old = List.copyOf(columns);
        lines.forEach(line -> widen(line.results().keySet()));
        Path partial = partial(path);
        try {
            Files.deleteIfExists(partial);
            try (Writer wider = Files.newBufferedWriter(partial)) {
                wider.write(Stream.concat(lead.stream(), columns.stream())
                        .collect(Collectors.joining(",", "", ",message\n")));
                if (rows > 0) {
                    copyRows(old, lines.stream().collect(Collectors.toMap(Line::index, line -> line)), wider);
                }
            }
            close();
            Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
        return open();
    }

    private void copyRows(List<String> old, Map<Long, Line> replacements, Writer wider) throws IOException {
        try (BufferedReader in = Files.newBufferedReader(path)) {
            in.readLine();
            long index = 0;
            for (String text = in.readLine(); text != null; text = in.readLine()) {
                List<String> cells = Cells.split(text);
                Line line = replacements.get(index++);
                wider.write(
                        line != null
                                ? format(line.parameters() + line.status(), line.results(), line.message())
                                : format(
                                        String.join(",", cells.subList(0, lead.size())),
                                        results(old, cells),
                                        cells.get(cells.size() - 1)));
            }
        }
    }

    private Map<String, String> results(List<String> names, List<String> cells) {
        Map<String, String> results = new HashMap<>();
        for (int c = 0; c < names.size(); c++) {
            if (!cells.get(lead.size() + c).isEmpty()) {
                results.put(names.get(c), cells.get(lead.size() + c));
            }
        }
        return results;
    }

    private RandomAccessFile open() throws IOException {
        RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
        out = file;
        length = Journal.dropTornLine(file);
        file.seek(length);
        return file;
    }

    @Override
    public void close() throws IOException {
        if (out != null) {
            out.close();
        }
    }
}
