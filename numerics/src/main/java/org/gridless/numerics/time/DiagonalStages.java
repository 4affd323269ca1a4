package org.gridless.numerics.time;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.numerics.linalg.Vectors;

/** The steps of a Runge-Kutta method whose implicit stages share one matrix, and whose last is the new value. Belongs to one solve. */
final class DiagonalStages {
    private static final double DIAGONAL = 0.25;

    private final Evolution equations;
    private final double[][] rows;
    private final double[] errors;
    private final List<StagePredictor> trends;

    /** A step, and M u' at its end. */
    record Taken(TimeStepper.Step step, double[] rate) {}

    /**
     * Takes a tableau whose diagonal is 1/4.
     *
     * @param rows below the diagonal, one for each implicit stage
     * @param errors the weights, less those of an embedded method
     */
    DiagonalStages(Evolution equations, double[][] rows, double[] errors) {
        this.equations = equations;
        this.rows = rows;
        this.errors = errors;
        trends = Stream.generate(StagePredictor::new).limit(rows.length).toList();
    }

    /** Tries a step, given the rates of the explicit stages that come first. */
    Optional<Taken> step(double time, double[] u, double length, double[]... explicit) {
        double[] start = equations.mass(u);
        double[][] increments = new double[explicit.length + rows.length][];
        for (int e = 0; e < explicit.length; e++) {
            increments[e] = Vectors.times(length, explicit[e]);
        }
        double[] stage = u;
        for (int s = 0; s < rows.length; s++) {
            double[] given = Tableau.add(1, rows[s], increments, start.clone());
            double[] before = stage;
            double at = time
                    + length
                            * (s == rows.length - 1
                                    ? 1
                                    : DIAGONAL + Arrays.stream(rows[s]).sum());
            Function<double[], Optional<double[]>> solver =
                    guess -> equations.implicit(at, DIAGONAL * length, given, guess);
            Optional<double[]> solved =
                    trends.get(s).predict(before, length).flatMap(solver).or(() -> solver.apply(before));
            if (solved.isEmpty()) {
                return Optional.empty();
            }
            stage = solved.get();
            trends.get(s).record(before, stage);
            // The stage's own equation gives its rate without magnifying the error of a stiff solve.
            double[] increment = Vectors.times(1 / DIAGONAL, equations.mass(stage));
            Vectors.add(-1 / DIAGONAL, given, increment);
            increments[explicit.length + s] = increment;
        }
        double[] error = equations.filter(Tableau.add(1, errors, increments, new double[start.length]));
        return Optional.of(new Taken(
                new TimeStepper.Step(stage, Optional.of(error)),
                Vectors.times(1 / length, increments[increments.length - 1])));
    }
}
