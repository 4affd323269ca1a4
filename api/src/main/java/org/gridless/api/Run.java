package org.gridless.api;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;

/** A method's link to its host, for the length of one solve. Safe to use from several threads. */
public interface Run {
    /**
     * Reports progress. Cheap: call it every millisecond or so.
     *
     * @param fraction the share of the stage that is done, or NaN if that is unknown
     * @throws CancellationException once the host has cancelled the solve or interrupted its thread, or its time is up
     */
    void checkpoint(String stage, double fraction);

    /** Records a warning; one that repeats is kept once. */
    void warn(String message);

    /** Tells the host's log of a step of the work, such as a round of refinement. The text is made only if it is wanted. */
    default void log(Supplier<String> message) {}

    /** The warnings so far, for the solution to carry. */
    List<String> warnings();

    /** The host's threads. A result must not depend on how many there are. */
    Executor executor();

    /** Solves another problem by its default method, under the same progress, warnings and cancellation. */
    <S extends Solution> S solve(Problem<S> inner);

    /**
     * The same by a chosen method, with its options.
     *
     * @throws InputException if the choice is wrong
     */
    default <S extends Solution> S solve(Problem<S> inner, Choice method) {
        if (!method.options().isEmpty()) {
            throw new UnsupportedOperationException("this run solves by default methods only");
        }
        return solve(inner);
    }

    /**
     * Solves the method's own problem, restated as another. If that fails or the time is up, its best answer so far is
     * translated too, and becomes this solve's.
     *
     * @param type that of the other problem's solution
     * @param translation from that solution to the method's own
     */
    default <S extends Solution, T extends Solution> T solveAs(
            Problem<S> restated, Choice method, Class<S> type, Function<S, T> translation) {
        try {
            return translation.apply(solve(restated, method));
        } catch (NotSolvedException e) {
            throw new NotSolvedException(
                    e.shortage(),
                    e.reason(),
                    e.advice(),
                    e.best()
                            .filter(type::isInstance)
                            .map(type::cast)
                            .map(translation)
                            .orElse(null));
        }
    }
}
