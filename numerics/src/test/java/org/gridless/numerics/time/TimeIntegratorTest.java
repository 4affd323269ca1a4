package org.gridless.numerics.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.TimeSpan;
import org.gridless.numerics.parallel.Detached;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The steppers on u' = cos(t) u² from u = 1/2, whose solution is 1/(2 - sin t). */
class TimeIntegratorTest {
    private static final Evolution RICCATI = new Evolution() {
        @Override
        public double[] mass(double[] u) {
            return u.clone();
        }

        @Override
        public double[] rate(double time, double[] u) {
            return new double[] {Math.cos(time) * u[0] * u[0]};
        }

        @Override
        public Optional<double[]> implicit(double time, double gamma, double[] given, double[] guess) {
            double root = Math.sqrt(1 - 4 * gamma * Math.cos(time) * given[0]);
            return Double.isNaN(root) ? Optional.empty() : Optional.of(new double[] {2 * given[0] / (1 + root)});
        }

        @Override
        public double[] filter(double[] given) {
            return given.clone();
        }
    };

    static List<TimeStepper> steppers() {
        return List.of(new Sdirk4(), new Esdirk4(), new ThetaMethods.BackwardEuler(), new ThetaMethods.CrankNicolson());
    }

    private static double error(TimeStepper stepper, TimeSpan span, double tolerance) {
        TimeIntegrator march = new TimeIntegrator(stepper, span, tolerance, new Detached());
        return Math.abs(
                march.integrate(RICCATI, new double[] {0.5}, (t, u, kept) -> {}).state()[0] - 1 / (2 - Math.sin(1)));
    }

    @ParameterizedTest
    @MethodSource("steppers")
    void convergesAtItsOrderAndFollowsATolerance(TimeStepper stepper) {
        TimeSpan span = TimeSpan.of(0, 1);

        double ratio = error(stepper, span.withStep(0.02), 1) / error(stepper, span.withStep(0.01), 1);

        assertThat(Math.log(ratio) / Math.log(2)).isCloseTo(stepper.order(), within(0.15));
        // Local errors of 1e-9 add up over about 1e9^(1/(order + 1)) steps.
        assertThat(error(stepper, span, 1e-9)).isLessThan(1e-9 * Math.pow(1e9, 1.0 / (stepper.order() + 1)));
    }

    @Test
    void stepsAreShortenedEvenlyToLandOnKeptTimes() {
        List<Double> times = new ArrayList<>();

        new TimeIntegrator(
                        new Sdirk4(),
                        TimeSpan.of(0, 1).withStep(0.4).keeping(0.5).keepingEveryStep(),
                        1,
                        new Detached())
                .integrate(RICCATI, new double[] {0.5}, (t, u, kept) -> times.add(t));

        assertThat(times).containsExactly(0.0, 0.25, 0.5, 0.75, 1.0);
    }

    @Test
    void aBlowUpIsRefusedWithItsTime() {
        TimeIntegrator march = new TimeIntegrator(new Sdirk4(), TimeSpan.of(0, 1), 1e-6, new Detached());

        assertThatThrownBy(() -> march.integrate(RICCATI, new double[] {2}, (t, u, kept) -> {}))
                .hasMessageContaining("blows up")
                .hasMessageContaining("t = 0.523");
    }
}
