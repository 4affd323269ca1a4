package org.gridless.numerics.time;

import java.util.Optional;
import java.util.SplittableRandom;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.spi.Part;

/** The explicit steppers. Each knows the longest step that is stable, from the spectral radius of the equations. */
public final class ExplicitMethods {
    private static final int POWER_STEPS = 40;

    private ExplicitMethods() {}

    /** The stepper {@code rk4}. */
    @Part(
            name = "rk4",
            doc = "The classical explicit Runge-Kutta method of order 4. A step beyond its limit is refused.")
    public record Rk4() implements TimeStepper {
        @Override
        public int order() {
            return 4;
        }

        @Override
        public boolean isExplicit() {
            return true;
        }

        @Override
        public Stepping start(Evolution equations) {
            return Tableau.classical(4).start(equations, 2.78);
        }
    }

    /** The stepper {@code dormand-prince}. */
    @Part(
            name = "dormand-prince",
            doc = "The explicit pair of orders 5 and 4 by Dormand and Prince (1980), for problems that are not stiff.")
    public record DormandPrince() implements TimeStepper {
        private static final double[][] ROWS = {
            {},
            {0.2},
            {3.0 / 40, 9.0 / 40},
            {44.0 / 45, -56.0 / 15, 32.0 / 9},
            {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
            {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656}
        };
        private static final double[] WEIGHTS = {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84};
        private static final double[] ERROR = {
            71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
        };

        @Override
        public int order() {
            return 5;
        }

        @Override
        public boolean isExplicit() {
            return true;
        }

        @Override
        public Stepping start(Evolution equations) {
            return new Tableau(5, ROWS, WEIGHTS, ERROR).start(equations, 3.3);
        }
    }

    /** The stepper {@code splitting}. */
    @Part(
            name = "splitting",
            doc =
                    "An explicit Euler step without the reaction, then the reaction's own flow at each node (Mohammadi, Mirzaei and Dehghan, 2018). Of order 1; it needs time.step.")
    public record Splitting() implements TimeStepper {
        @Override
        public int order() {
            return 1;
        }

        @Override
        public boolean isExplicit() {
            return true;
        }

        @Override
        public boolean needsFixedStep() {
            return true;
        }

        @Override
        public Stepping start(Evolution equations) {
            Optional<Evolution.Split> split = equations.split(true);
            Stepping euler =
                    Tableau.classical(1).start(split.map(Evolution.Split::rest).orElse(equations), 2);
            return new Stepping() {
                @Override
                public Optional<Step> step(double time, double[] u, double length) {
                    return euler.step(time, u, length)
                            .map(step -> split.isEmpty()
                                    ? step
                                    : new Step(split.get().flow(time, step.state(), length), Optional.empty()));
                }

                @Override
                public double limit(double time, double[] u) {
                    return euler.limit(time, u);
                }
            };
        }
    }

    /** The largest modulus of an eigenvalue of M⁻¹ ∂f/∂u at a state, by the power method on differences. */
    public static double spectralRadius(Evolution equations, double time, double[] u) {
        double size = 1e-5 * (Vectors.largest(u) > 0 ? Vectors.largest(u) : 1);
        double[] rate = equations.rate(time, u);
        double[] zero = new double[u.length];
        // Constraints make the solve with M affine, so that its value at zero is taken off.
        double[] offset = equations.implicit(time, 0, zero, zero).orElse(zero);
        double[] x = new SplittableRandom(1).doubles(u.length, -1, 1).toArray();
        double radius = 0;
        double before = 0;
        for (int step = 0; step < POWER_STEPS && Vectors.largest(x) > 0; step++) {
            x = Vectors.times(size / Vectors.largest(x), x);
            double length = Vectors.norm(x);
            Vectors.add(1, u, x);
            double[] change = equations.rate(time, x);
            Vectors.add(-1, rate, change);
            x = equations.implicit(time, 0, change, zero).orElse(change);
            Vectors.add(-1, offset, x);
            before = radius;
            radius = Vectors.norm(x) / length;
        }
        return Double.isFinite(radius) ? Math.sqrt(radius * before) : 0;
    }
}
