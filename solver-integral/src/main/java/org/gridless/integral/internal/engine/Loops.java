package org.gridless.integral.internal.engine;

import java.util.function.Supplier;
import org.gridless.api.Run;
import org.gridless.numerics.parallel.Afterwards;
import org.gridless.numerics.parallel.Parallel;

/** Loops over rows, which go to the host's threads only when there is work enough. */
public final class Loops {
    /** The number of matrix entries from which a second thread pays for its start. */
    private static final long WORTH_SHARING = 200_000;

    /** The run of a solution that is evaluated after its solve: one thread, which an interrupt stops. */
    public static final Run AFTERWARDS = new Afterwards(Runnable::run);

    private Loops() {}

    /** Runs a step for each of {@code count} rows of about this width. */
    public static <W> void run(
            Run run, String stage, int count, long width, Supplier<W> workspaces, Parallel.Step<W> step) {
        if (count * width >= WORTH_SHARING) {
            Parallel.loop(run, stage, count, workspaces, step);
            return;
        }
        W workspace = workspaces.get();
        for (int index = 0; index < count; index++) {
            if (index % 16 == 0) {
                run.checkpoint(stage, (double) index / count);
            }
            step.run(workspace, index);
        }
    }
}
