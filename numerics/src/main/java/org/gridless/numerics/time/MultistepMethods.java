package org.gridless.numerics.time;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.spi.Part;

/** The steppers that remember earlier states. They need a fixed step. */
public final class MultistepMethods {
    private MultistepMethods() {}

    /** The stepper {@code bdf4}. */
    @Part(
            name = "bdf4",
            doc = "The backward differentiation formula of order 4, started by sdirk4. It needs time.step.")
    public record Bdf4() implements TimeStepper {
        private static final double[] WEIGHTS = {48.0 / 25, -36.0 / 25, 16.0 / 25, -3.0 / 25};

        @Override
        public int order() {
            return 4;
        }

        @Override
        public boolean needsFixedStep() {
            return true;
        }

        @Override
        public Stepping start(Evolution equations) {
            Stepping starter = new Sdirk4().start(equations);
            List<double[]> states = new ArrayList<>();
            double[] spacing = {0};
            return (time, u, length) -> {
                if (Math.abs(length - spacing[0]) > 1e-9 * length) {
                    states.clear();
                }
                spacing[0] = length;
                states.add(0, u);
                if (states.size() < WEIGHTS.length) {
                    return starter.step(time, u, length);
                }
                double[] past = new double[u.length];
                for (int k = 0; k < WEIGHTS.length; k++) {
                    Vectors.add(WEIGHTS[k], states.get(k), past);
                }
                states.remove(WEIGHTS.length - 1);
                return equations
                        .implicit(time + length, 12.0 / 25 * length, equations.mass(past), u)
                        .map(next -> new Step(next, Optional.empty()));
            };
        }
    }

    /** The stepper {@code linearized-crank-nicolson}. */
    @Part(
            name = "linearized-crank-nicolson",
            doc =
                    "Crank-Nicolson with a nonlinear reaction extrapolated to the midpoint (Künemund, Narcowich, Ward and Wendland, 2019): one linear solve a step, of order 2. It needs time.step.")
    public record LinearizedCrankNicolson() implements TimeStepper {
        @Override
        public int order() {
            return 2;
        }

        @Override
        public boolean needsFixedStep() {
            return true;
        }

        @Override
        public Stepping start(Evolution equations) {
            Optional<Evolution.Split> split = equations.split(false);
            Evolution linear = split.map(Evolution.Split::rest).orElse(equations);
            return new Stepping() {
                private double[] previous = {};
                private double previousLength;

                @Override
                public Optional<Step> step(double time, double[] u, double length) {
                    double[] middle;
                    if (previous.length == 0) {
                        middle = midpoint(time, u, length, u).orElse(u);
                    } else {
                        double share = length / (2 * previousLength);
                        middle = Vectors.times(1 + share, u);
                        Vectors.add(-share, previous, middle);
                    }
                    previous = u;
                    previousLength = length;
                    return midpoint(time, u, length, middle).map(half -> {
                        double[] next = Vectors.times(2, half);
                        Vectors.add(-1, u, next);
                        return new Step(next, Optional.empty());
                    });
                }

                /** The mean of the old and the new state, with the reaction taken at an estimate of it. */
                private Optional<double[]> midpoint(double time, double[] u, double length, double[] estimate) {
                    double[] given = linear.mass(u);
                    split.ifPresent(
                            parts -> Vectors.add(length / 2, parts.reaction(time + length / 2, estimate), given));
                    return linear.implicit(time + length / 2, length / 2, given, estimate);
                }
            };
        }
    }
}
