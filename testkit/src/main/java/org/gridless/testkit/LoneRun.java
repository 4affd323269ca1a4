package org.gridless.testkit;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;

/** A host that lends no thread and solves nothing else. */
final class LoneRun implements Run {
    private final List<String> warnings = new CopyOnWriteArrayList<>();

    @Override
    public void checkpoint(String stage, double fraction) {}

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    @Override
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public Executor executor() {
        return Runnable::run;
    }

    @Override
    public <S extends Solution> S solve(Problem<S> inner) {
        throw new UnsupportedOperationException("this contract has no solvers");
    }
}
