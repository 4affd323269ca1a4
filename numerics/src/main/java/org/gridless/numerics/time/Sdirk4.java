package org.gridless.numerics.time;

import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.spi.Part;

/** An L-stable diagonally implicit Runge-Kutta method. Its stages share one matrix, and the last is the new value. */
@Part(
        name = "sdirk4",
        doc = "The L-stable method of order 4 by Hairer and Wanner, with five implicit stages and an error estimate.")
public record Sdirk4() implements TimeStepper {

    private static final double[][] ROWS = {
        {},
        {0.5},
        {17.0 / 50, -1.0 / 25},
        {371.0 / 1360, -137.0 / 2720, 15.0 / 544},
        {25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12}
    };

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
        DiagonalStages stages = stages(equations);
        return (time, u, length) -> stages.step(time, u, length).map(DiagonalStages.Taken::step);
    }

    static DiagonalStages stages(Evolution equations) {
        return new DiagonalStages(equations, ROWS, ERROR);
    }
}
