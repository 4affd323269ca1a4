package org.gridless.numerics.parallel;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;

/** The host of work that a solution does on request, after its solve: the same threads, and an interrupt cancels. */
public record PostSolveRun(Executor executor) implements Run {
    /** Works on the calling thread alone. */
    public static final Run SERIAL = new PostSolveRun(Runnable::run);

    @Override
    public void checkpoint(String stage, double fraction) {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("cancelled during: " + stage);
        }
    }

    @Override
    public void warn(String message) {
        throw new IllegalStateException("nobody listens after a solve: " + message);
    }

    @Override
    public List<String> warnings() {
        return List.of();
    }

    @Override
    public <S extends Solution> S solve(Problem<S> inner) {
        throw new IllegalStateException("no other problem can be solved after a solve");
    }
}
