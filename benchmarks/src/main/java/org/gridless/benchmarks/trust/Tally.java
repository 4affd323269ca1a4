package org.gridless.benchmarks.trust;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.runtime.Gridless;

/** The verdicts on the trials of one kind. */
public final class Tally {
    static final String HEAD = "| kind | problems | answered | with a warning | refused | out of time | silently wrong"
            + " | largest excess |\n|---|---|---|---|---|---|---|---|";

    private static final double WRONG = 10;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private final Generator generator;
    private final List<String> wrong = new ArrayList<>();
    private final List<String> remarks = new ArrayList<>();
    private int trials;
    private int warned;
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
            if (!outcome.warnings().isEmpty()) {
                warned++;
                remarks.add(name + outcome);
                return;
            }
            worst = Math.max(worst, outcome.excess());
            if (!(outcome.excess() <= WRONG)) {
                wrong.add(name + outcome + "\n" + trial.statement());
            }
        } catch (NotSolvedException | InputException refusal) {
            refused++;
            remarks.add(name + refusal.getMessage());
        } catch (CancellationException stopped) {
            late++;
            remarks.add(name + "out of time");
        } catch (RuntimeException defect) {
            throw new IllegalStateException(name + trial.statement(), defect);
        }
    }

    /** The trials that gave no warning, and erred by over 10 times both the tolerance and the estimate. */
    public List<String> silentlyWrong() {
        return List.copyOf(wrong);
    }

    /** A line for each trial that warned, was refused or ran out of time. */
    public List<String> remarks() {
        return List.copyOf(remarks);
    }

    /** How many gave an answer with no warning. */
    public int answered() {
        return trials - warned - refused - late;
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT,
                "| %s | %d | %d | %d | %d | %d | %d | %.2f |",
                generator.kind(),
                trials,
                answered(),
                warned,
                refused,
                late,
                wrong.size(),
                worst);
    }
}
