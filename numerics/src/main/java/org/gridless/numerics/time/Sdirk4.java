package org.gridless.numerics.time;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.numerics.dense.Vectors;
import org.gridless.spi.Part;

/** An L-stable diagonally implicit Runge-Kutta method. Its stages share one matrix, and the last is the new value. */
@Part(
        name = "sdirk4",
        doc = "The L-stable method of order 4 by Hairer and Wanner, with five implicit stages and an error estimate.")
public record Sdirk4() implements TimeStepper {
    private static final double DIAGONAL = 0.25;
    private static final double[][] ROWS = {
        {},
        {0.5},
        {17.0 / 50, -1.0 / 25},
        {371.0 / 1360, -137.0 / 2720, 15.0 / 544},
        {25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12}
    };
    private static final double[] TIMES = {0.25, 0.75, 0.55, 0.5, 1};

    /** The weights, less those of the embedded method of order 3. */
    private static final double[] ERROR = {
        25.0 / 24 - 59.0 / 48, -49.0 / 48 + 17.0 / 96, 125.0 / 16 - 225.0 / 32, 0, 0.25
    };

    @Override
    public int order() {
        return 4;
    }

    @Override
    public Stepping start(Evolution equations) {
        List<Trend> trends = Stream.generate(Trend::new).limit(ROWS.length).toList();
        return (time, u, length) -> {
            double[] start = equations.mass(u);
            double[][] increments = new double[ROWS.length][];
            double[] error = new double[start.length];
            double[] stage = u;
            for (int s = 0; s < ROWS.length; s++) {
                double[] given = start.clone();
                for (int j = 0; j < s; j++) {
                    Vectors.add(ROWS[s][j], increments[j], given);
                }
                double[] before = stage;
                double at = time + TIMES[s] * length;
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
                increments[s] = Vectors.times(1 / DIAGONAL, equations.mass(stage));
                Vectors.add(-1 / DIAGONAL, given, increments[s]);
                Vectors.add(ERROR[s], increments[s], error);
            }
            return Optional.of(new Step(stage, Optional.of(equations.filter(error))));
        };
    }
}
