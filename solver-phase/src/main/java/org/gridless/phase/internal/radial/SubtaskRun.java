package org.gridless.phase.internal.radial;

import java.util.List;
import java.util.concurrent.Executor;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;

/** A run whose progress is a portion of another's. */
record SubtaskRun(Run whole, double start, double share) implements Run {
    @Override
    public void checkpoint(String stage, double fraction) {
        whole.checkpoint(stage, start + share * fraction);
    }

    @Override
    public void warn(String message) {
        whole.warn(message);
    }

    @Override
    public List<String> warnings() {
        return whole.warnings();
    }

    @Override
    public Executor executor() {
        return whole.executor();
    }

    @Override
    public <S extends Solution> S solve(Problem<S> inner) {
        return whole.solve(inner);
    }
}
