package org.gridless.numerics.report;

import org.gridless.api.InputException;
import org.gridless.api.domain.RegionProblem;
import org.gridless.api.field.Field;
import org.gridless.spi.Kind;
import org.gridless.spi.output.Values;

/** A kind whose answer has derivatives by the parameters of its problem. */
public interface Differentiable<P, S> {
    /** The key, for the kind's list. */
    Kind.Key KEY = Kind.Key.of(
            "sensitivities", "A list of parameters to differentiate the answer by; they may change the shape.");

    /** The result, for the kind's list. */
    Kind.Key RESULT = Kind.Key.of(
            "sensitivities",
            "For each parameter, the derivative of value or values, shaped alike; errors.sensitivities has its estimate.");

    /**
     * The tolerance of a problem.
     *
     * @throws InputException if its answer has no derivative
     */
    double tolerance(P problem);

    /** The same problem with a tighter tolerance, if its answer is refined to one. */
    P tightened(P problem, double tolerance);

    /**
     * The answer to a problem that a program built.
     *
     * @throws InputException if the problem does not say which numbers that is
     */
    Values answer(P problem, S solution);

    /** Whether the answer may oscillate in a parameter over lengths far below that parameter's size. */
    default boolean oscillates() {
        return false;
    }

    /** The answer of a problem on a region: its solution at the points that it watches. */
    static Values atWatched(RegionProblem problem, Field solution) {
        return FieldReport.sample(
                solution,
                problem.watched()
                        .orElseThrow(() -> new InputException(
                                "sensitivities",
                                "are taken at the points that the problem watches; add watch(points)")));
    }
}
