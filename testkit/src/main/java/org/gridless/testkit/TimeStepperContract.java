package org.gridless.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Optional;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.junit.jupiter.api.Test;

/** What every {@link TimeStepper} must do. */
public abstract class TimeStepperContract {
    private static final double START = 0.25;
    private static final double LENGTH = 2;

    /** For subclasses. */
    protected TimeStepperContract() {}

    /** The stepper under test. */
    protected abstract TimeStepper stepper();

    /** Whether it takes none but equations with a {@link Evolution#motion()}; it is then tried on a damped spring. */
    protected boolean needsMotion() {
        return false;
    }

    private Known equations(boolean solvable) {
        return needsMotion() ? new Spring() : new Spiral(solvable);
    }

    private double[] exact(double time) {
        return equations(true).exact(time);
    }

    /** It converges with its order on nonlinear equations that depend on time and have a mass matrix. */
    @Test
    public void itConvergesWithItsOrder() {
        double coarse = error(2);
        double fine = error(4);
        // The finest pair that is still clear of rounding is nearest to the limit.
        for (int steps = 8; steps <= 512 && fine > 1e-10; steps *= 2) {
            coarse = fine;
            fine = error(steps);
        }
        assertThat(Math.log(coarse / fine) / Math.log(2))
                .as("the observed order")
                .isGreaterThan(0.92 * stepper().order() - 0.1);
    }

    /** If it estimates its error, the estimate covers the true one, and shrinks with the step. */
    @Test
    public void anEstimateCoversTheError() {
        double longer = Double.POSITIVE_INFINITY;
        for (double length = 0.4; length > 0.04; length /= 2) {
            TimeStepper.Step step = stepper()
                    .start(equations(true))
                    .step(START, exact(START), length)
                    .orElseThrow();
            if (step.error().isPresent()) {
                double estimate = Checks.norm(step.error().get());
                assertThat(estimate)
                        .as("the estimate for a step of %s", length)
                        .isGreaterThan(0.3 * Checks.distance(step.state(), exact(START + length)) - 1e-14)
                        .isLessThan(longer / 2 + 1e-14);
                longer = estimate;
            }
        }
    }

    /** A step that was not accepted leaves no trace, unless it needs fixed steps. */
    @Test
    public void aRejectedStepLeavesNoTrace() {
        double[][] ends = new double[2][];
        for (int run = 0; run < 2; run++) {
            TimeStepper.Stepping stepping = stepper().start(equations(true));
            double[] u = exact(START);
            for (int k = 0; k < 6; k++) {
                if (run == 1 && !stepper().needsFixedStep()) {
                    advance(stepping, START + k * 0.05, u, 0.15);
                }
                u = advance(stepping, START + k * 0.05, u, 0.05);
            }
            ends[run] = u;
        }
        assertThat(ends[1])
                .as("the state after steps that were each tried too long first")
                .containsExactly(ends[0], within(1e-12));
    }

    /** When its equations are not solved, a step is empty. */
    @Test
    public void aFailedSolveIsAnEmptyStep() {
        Known failing = equations(false);
        Optional<TimeStepper.Step> step = stepper().start(failing).step(START, exact(START), 0.1);
        assertThat(step.isEmpty())
                .as("whether the step is empty, after %s failed solves", failing.failures())
                .isEqualTo(failing.failures() > 0);
    }

    private double error(int steps) {
        TimeStepper.Stepping stepping = stepper().start(equations(true));
        double[] u = exact(START);
        double largest = 0;
        for (int k = 0; k < steps; k++) {
            u = advance(stepping, START + k * LENGTH / steps, u, LENGTH / steps);
            largest = Math.max(largest, Checks.distance(u, exact(START + (k + 1) * LENGTH / steps)));
        }
        return largest;
    }

    private static double[] advance(TimeStepper.Stepping stepping, double time, double[] u, double length) {
        double[] before = u.clone();
        assertThat(stepping.limit(time, u)).as("limit()").isPositive();
        double[] next = stepping.step(time, u, length)
                .orElseThrow(() -> new AssertionError("a step is empty, though its equations were solved"))
                .state();
        assertThat(u).as("the state that a step was given, afterwards").isEqualTo(before);
        return next;
    }

    /** M u' = g(u) + s(t), with the s that makes {@link #exact} a solution. */
    private static final class Spiral implements Known {
        private final boolean solvable;
        private int failures;
        private double[] matrix = {2, 1, 1, 3};

        Spiral(boolean solvable) {
            this.solvable = solvable;
        }

        @Override
        public int failures() {
            return failures;
        }

        @Override
        public double[] exact(double t) {
            return new double[] {Math.cos(2 * t), Math.exp(-t) + Math.sin(t)};
        }

        private static double[] pull(double[] u) {
            return new double[] {-u[0] - 2 * u[1] - u[0] * u[0] * u[0] / 3, 2 * u[0] - Math.sin(u[1])};
        }

        @Override
        public double[] mass(double[] u) {
            return new double[] {2 * u[0] + u[1], u[0] + 3 * u[1]};
        }

        @Override
        public double[] rate(double time, double[] u) {
            double[] rate = mass(new double[] {-2 * Math.sin(2 * time), Math.cos(time) - Math.exp(-time)});
            Arrays.setAll(rate, i -> rate[i] + pull(u)[i] - pull(exact(time))[i]);
            return rate;
        }

        @Override
        public Optional<double[]> implicit(double time, double gamma, double[] given, double[] guess) {
            if (!solvable) {
                failures++;
                return Optional.empty();
            }
            double[] u = guess.clone();
            for (int newton = 0; newton < 12; newton++) {
                matrix = new double[] {
                    2 + gamma * (1 + u[0] * u[0]), 1 + 2 * gamma, 1 - 2 * gamma, 3 + gamma * Math.cos(u[1])
                };
                double[] residual = rate(time, u);
                Arrays.setAll(residual, i -> given[i] + gamma * residual[i] - mass(u)[i]);
                double[] change = filter(residual);
                Arrays.setAll(u, i -> u[i] + change[i]);
            }
            return Optional.of(u);
        }

        @Override
        public double[] filter(double[] given) {
            double determinant = matrix[0] * matrix[3] - matrix[1] * matrix[2];
            return new double[] {
                (matrix[3] * given[0] - matrix[1] * given[1]) / determinant,
                (matrix[0] * given[1] - matrix[2] * given[0]) / determinant
            };
        }
    }

    /** Equations with a known solution. */
    private interface Known extends Evolution {
        double[] exact(double time);

        /** How often they were not solved. */
        default int failures() {
            return 0;
        }
    }

    /** 2u'' + u' + 3u = f(t), with the f that makes cos 2t a solution. */
    private static final class Spring implements Known, Evolution.Motion {
        private double gamma;

        private static double force(double t) {
            return -5 * Math.cos(2 * t) - 2 * Math.sin(2 * t);
        }

        @Override
        public double[] exact(double t) {
            return new double[] {Math.cos(2 * t), -2 * Math.sin(2 * t)};
        }

        @Override
        public double[] mass(double[] u) {
            return new double[] {u[0], 2 * u[1]};
        }

        @Override
        public double[] rate(double time, double[] u) {
            return new double[] {u[1], force(time) - u[1] - 3 * u[0]};
        }

        @Override
        public Optional<double[]> implicit(double time, double gamma, double[] given, double[] guess) {
            this.gamma = gamma;
            return Optional.of(filter(new double[] {given[0], given[1] + gamma * force(time)}));
        }

        @Override
        public double[] filter(double[] given) {
            double v = (given[1] - 3 * gamma * given[0]) / (2 + gamma + 3 * gamma * gamma);
            return new double[] {given[0] + gamma * v, v};
        }

        @Override
        public Optional<Motion> motion() {
            return Optional.of(this);
        }

        @Override
        public double[] acceleration(double time, double[] u, double[] v, double onDamping, double onStiffness) {
            return new double[] {(force(time) - v[0] - 3 * u[0]) / (2 + onDamping + 3 * onStiffness)};
        }

        @Override
        public boolean isConstrained() {
            return false;
        }

        @Override
        public double fastest() {
            return Math.sqrt(1.5);
        }
    }
}
