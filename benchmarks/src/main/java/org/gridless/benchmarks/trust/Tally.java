package org.gridless.benchmarks.trust;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.runtime.Gridless;

/** The verdicts on the trials of one kind. */
public final class Tally {
    static final String HEAD =
            "| kind | problems | right | right, with a warning | off, and a warning says why | refused"
                    + " | out of time | wrong | largest excess |\n|---|---|---|---|---|---|---|---|---|";

    private static final double WRONG = 2;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private final Generator generator;
    private final List<String> wrong = new ArrayList<>();
    private final List<String> remarks = new ArrayList<>();
    private int trials;
    private int warned;
    private int excused;
    private int refused;
    private int late;
    private double worst;

    /** No trials yet. */
    public Tally(Generator generator) {
        this.generator = generator;
    }

    /** Runs the trial of a seed, and gives it up after so many seconds of this thread's work. */
    public void run(Gridless gridless, long seed, double seconds) {
        Trial trial = generator.draw(new SplittableRandom(seed));
        String name = generator.kind() + ", seed " + seed + ": ";
        long start = System.nanoTime();
        long used = THREADS.getCurrentThreadCpuTime();
        trials++;
        try {
            Trial.Outcome outcome = trial.solve()
                    .apply(gridless.withCancellation(() -> System.nanoTime() - start > seconds * 1e9
                            && THREADS.getCurrentThreadCpuTime() - used > seconds * 1e9));
            boolean off = !(outcome.excess() <= WRONG);
            if (off && outcome.warnings().stream().anyMatch(this::namesTheCause)) {
                excused++;
                remarks.add(name + "excused: " + outcome);
                return;
            }
            worst = Math.max(worst, outcome.excess());
            if (off) {
                wrong.add(name + outcome + "\n" + trial.statement());
            } else if (!outcome.warnings().isEmpty()) {
                warned++;
                remarks.add(name + outcome);
            }
        } catch (NotSolvedException | InputException refusal) {
            refused++;
            remarks.add(name + "refused: " + refusal.getMessage());
        } catch (CancellationException stopped) {
            late++;
            remarks.add(name + "out of time");
        } catch (RuntimeException defect) {
            throw new IllegalStateException(name + trial.statement(), defect);
        }
    }

    private boolean namesTheCause(String warning) {
        return !generator.excuses().isEmpty()
                && Pattern.compile(generator.excuses()).matcher(warning).find();
    }

    /** The trials that erred by over twice both the tolerance and the estimate, with no warning that names the cause. */
    public List<String> silentlyWrong() {
        return List.copyOf(wrong);
    }

    /** A line for each trial that warned, was refused or ran out of time. */
    public List<String> remarks() {
        return List.copyOf(remarks);
    }

    /** How many were right, with no warning. */
    public int answered() {
        return trials - warned - excused - refused - late - wrong.size();
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "| %s | %d | %d | %d | %d | %d | %d | %d | %.3g |",
                generator.kind(),
                trials,
                answered(),
                warned,
                excused,
                refused,
                late,
                wrong.size(),
                worst);
    }
}
