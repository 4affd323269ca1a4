package org.gridless.numerics.parallel;

import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gridless.api.Choice;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;

/** A run that passes everything on to another, but for what it overrides. */
public interface ForwardingRun extends Run {
    /** The other run. */
    Run host();

    @Override
    default void checkpoint(String stage, double fraction) {
        host().checkpoint(stage, fraction);
    }

    @Override
    default void warn(String message) {
        host().warn(message);
    }

    @Override
    default void log(Supplier<String> message) {
        host().log(message);
    }

    @Override
    default List<String> warnings() {
        return host().warnings();
    }

    @Override
    default Executor executor() {
        return host().executor();
    }

    @Override
    default <S extends Solution> S solve(Problem<S> inner) {
        return host().solve(inner);
    }

    @Override
    default <S extends Solution> S solve(Problem<S> inner, Choice method) {
        return host().solve(inner, method);
    }

    @Override
    default <S extends Solution, T extends Solution> T solveAs(
            Problem<S> restated, Choice method, Class<S> type, Function<S, T> translation) {
        return host().solveAs(restated, method, type, translation);
    }
}
