package org.gridless.numerics;

import java.util.List;
import java.util.concurrent.Executor;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;

/** A run without a host. */
public record PlainRun(Executor executor) implements Run {
    @Override
    public void checkpoint(String stage, double fraction) {}

    @Override
    public void warn(String message) {}

    @Override
    public List<String> warnings() {
        return List.of();
    }

    @Override
    public <S extends Solution> S solve(Problem<S> inner) {
        throw new UnsupportedOperationException();
    }
}
