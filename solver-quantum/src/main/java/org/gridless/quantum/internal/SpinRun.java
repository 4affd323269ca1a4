package org.gridless.quantum.internal;

import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.HermitianEigen;
import org.gridless.numerics.parallel.ForwardingRun;
import org.gridless.numerics.parallel.Parallel;

/** Shares loops among the host's threads. They report the progress of the whole solve, not their own. */
final class SpinRun implements ForwardingRun {
    /** Below this many entries, waking another thread costs more than it saves. */
    private static final long WORTH_SHARING = 1 << 14;

    private final Run host;
    private volatile double done;

    SpinRun(Run host) {
        this.host = host;
    }

    /** Notes the share of the time span that is done. */
    void reached(double share) {
        done = share;
        check();
    }

    /** Stops if the solve is cancelled. */
    void check() {
        host.checkpoint("evolving the spins", done);
    }

    /** Runs the steps of a loop that touches about {@code entries} numbers in all. */
    <W> void loop(int count, long entries, Supplier<W> workspace, Parallel.Step<W> step) {
        if (entries >= WORTH_SHARING) {
            Parallel.loop(this, "", count, workspace, step);
        } else {
            W own = workspace.get();
            for (int k = 0; k < count; k++) {
                step.run(own, k);
            }
        }
    }

    void loop(int count, long entries, IntConsumer step) {
        loop(count, entries, () -> step, IntConsumer::accept);
    }

    HermitianEigen eigen(ComplexMatrix matrix) {
        return HermitianEigen.of(matrix, share -> check());
    }

    @Override
    public void checkpoint(String stage, double fraction) {
        check();
    }

    @Override
    public Run host() {
        return host;
    }
}
