package org.gridless.examples;

import java.util.Arrays;
import java.util.Optional;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.spi.Part;

/** A time stepper. It gives no error estimate, so steps are chosen by comparing one with its two halves. */
@Part(
        name = "tr-bdf2",
        doc = "A trapezoidal stage and a BDF2 stage with one matrix: of order 2, and it damps every fast mode.")
public record TrBdf2() implements TimeStepper {
    /** The share of the step that the first stage takes; with this one, both stages have the same matrix. */
    private static final double SHARE = 2 - Math.sqrt(2);

    @Override
    public int order() {
        return 2;
    }

    @Override
    public Stepping start(Evolution equations) {
        double weight = 1 / (SHARE * (2 - SHARE));
        return (time, u, length) -> {
            double gamma = SHARE * length / 2;
            double[] given = sum(1, equations.mass(u), gamma, equations.rate(time, u));
            return equations
                    .implicit(time + SHARE * length, gamma, given, u)
                    .flatMap(stage -> equations.implicit(
                            time + length, gamma, equations.mass(sum(weight, stage, 1 - weight, u)), stage))
                    .map(state -> new Step(state, Optional.empty()));
        };
    }

    private static double[] sum(double a, double[] x, double b, double[] y) {
        double[] sum = new double[x.length];
        Arrays.setAll(sum, i -> a * x[i] + b * y[i]);
        return sum;
    }
}
