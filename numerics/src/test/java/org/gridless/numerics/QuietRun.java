package org.gridless.numerics;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;

/** A host that lends one thread and hears nothing. */
public final class QuietRun implements Run {
    private final List<String> warnings = new ArrayList<>();

    @Override
    public void checkpoint(String stage, double fraction) {}

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public Executor executor() {
        return Runnable::run;
    }

    @Override
    public <S extends Solution> S solve(Problem<S> inner) {
        throw new IllegalStateException("this host has no solvers");
    }
}
