package org.gridless.numerics.time;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.numerics.dense.Vectors;
import org.gridless.spi.Part;

/** The explicit steppers. Each knows the longest step that is stable, from the spectral radius of the equations. */
public final class ExplicitMethods {
    private static final int POWER_STEPS = 40;

    /** The radius is measured again after this many steps, since it may change with the time and the state. */
    private static final int REVIEW = 200;

    private ExplicitMethods() {}

    /** The stepper {@code rk4}. */
    @Part(
            name = "rk4",
            doc = "The classical explicit Runge-Kutta method of order 4. A step beyond its limit is refused.")
    public record Rk4() implements TimeStepper {
        private static final double[][] ROWS = {{}, {0.5}, {0, 0.5}, {0, 0, 1}, {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}};

        @Override
        public int order() {
            return 4;
        }

        @Override
        public Stepping start(Evolution equations) {
            return new RungeKutta(equations, ROWS, new double[0], 2.78);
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
            {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
            {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
        };
        private static final double[] ERROR = {
            71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
        };

        @Override
        public int order() {
            return 5;
        }

        @Override
        public Stepping start(Evolution equations) {
            return new RungeKutta(equations, ROWS, ERROR, 3.3);
        }
    }

    /** The stepper {@code splitting}. */
    @Part(
            name = "splitting",
            doc =
                    "An explicit Euler step without the reaction, then the reaction's own flow at each node (Mohammadi, Mirzaei and Dehghan, 2019). Of order 1; it needs time.step.")
    public record Splitting() implements TimeStepper {
        @Override
        public int order() {
            return 1;
        }

        @Override
        public boolean needsFixedStep() {
            return true;
        }

        @Override
        public Stepping start(Evolution equations) {
            Optional<Evolution.Split> split = equations.split(true);
            Stepping euler = new RungeKutta(
                    split.map(Evolution.Split::rest).orElse(equations), new double[][] {{}, {1}}, new double[0], 2);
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

    /** The last row holds the weights. With error weights, the rate at the new state is the next step's first. */
    private static final class RungeKutta implements TimeStepper.Stepping {
        private final Evolution equations;
        private final double[][] rows;
        private final double[] errors;
        private final double reach;
        private double[] lastState = {};
        private double[] lastRate = {};
        private double limit;
        private int calls;

        RungeKutta(Evolution equations, double[][] rows, double[] errors, double reach) {
            this.equations = equations;
            this.rows = rows;
            this.errors = errors;
            this.reach = reach;
        }

        @Override
        public double limit(double time, double[] u) {
            if (calls++ % REVIEW == 0) {
                limit = reach / spectralRadius(equations, time, u);
            }
            return limit;
        }

        @Override
        public Optional<TimeStepper.Step> step(double time, double[] u, double length) {
            double[] start = equations.mass(u);
            double[][] rates = new double[rows.length][];
            rates[0] = Arrays.equals(u, lastState) ? lastRate : equations.rate(time, u);
            double[] stage = u;
            for (int s = 1; s < rows.length; s++) {
                double at = time + length * Arrays.stream(rows[s]).sum();
                Optional<double[]> solved = equations.implicit(at, 0, sum(start, rows[s], rates, length), stage);
                if (solved.isEmpty()) {
                    return Optional.empty();
                }
                stage = solved.get();
                if (s < rows.length - 1 || errors.length > 0) {
                    rates[s] = equations.rate(at, stage);
                }
            }
            if (errors.length == 0) {
                return Optional.of(new TimeStepper.Step(stage, Optional.empty()));
            }
            lastState = stage.clone();
            lastRate = rates[rows.length - 1];
            return Optional.of(new TimeStepper.Step(
                    stage, Optional.of(equations.filter(sum(new double[start.length], errors, rates, length)))));
        }

        private static double[] sum(double[] start, double[] weights, double[][] rates, double length) {
            double[] sum = start.clone();
            for (int j = 0; j < weights.length; j++) {
                Vectors.add(length * weights[j], rates[j], sum);
            }
            return sum;
        }
    }
}
