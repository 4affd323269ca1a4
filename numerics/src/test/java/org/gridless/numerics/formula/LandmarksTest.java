package org.gridless.numerics.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.field.Formula;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LandmarksTest {
    private static Landmarks find(String formula, double to) {
        return Landmarks.find(
                List.of(new Graph("t").parse(Formula.of(formula), "test")),
                0.25,
                to,
                Landmarks.USUAL_KNOTS,
                Landmarks.STEP_SPAN);
    }

    /** Each has a pulse that ends within 2e-3 after each whole number. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "t - floor(t) < 1e-3",
                "cos(2*pi*t) > cos(2e-3*pi)",
                "exp(-1e6*sin(pi*t)^2)",
                "cos(pi*t)^2e6",
                "1/(1e-12 + sin(pi*(t - 1e-3))^2)"
            })
    void noPulseOfALongTrainIsLost(String train) {
        Landmarks found = find(train, 400.25);

        assertThat(Stream.concat(found.switches().stream(), found.edges().stream())
                        .filter(t -> t % 1 > 1e-4 && t % 1 < 2e-3)
                        .map(Math::floor)
                        .distinct())
                .hasSize(400);
    }

    @ParameterizedTest
    @ValueSource(strings = {"exp(cos(1e6*t))", "1/(2 + sin(1e6*t))", "tanh(3*sin(1e6*t))"})
    void theCrestsOfAWaveAreNotListed(String wave) {
        assertThat(find(wave, 1).peaks()).isEmpty();
        assertThat(find(wave, 1).edges()).isEmpty();
    }

    @Test
    void aTrainTooLongToListIsRefused() {
        assertThatThrownBy(() -> find("exp(-1e6*sin(pi*t)^2)", 1e6))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("narrow pulses");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tanh(1e6*(t - 0.5))", "erf(1e6*(t - 0.5))", "1/(1 + exp(2e6*(t - 0.5)))"})
    void aSmoothStepHasAShoulderOnEachSide(String step) {
        assertThat(find(step, 1).peaks().stream().map(t -> Math.round(1e6 * (t - 0.5))))
                .containsExactly(-1L, 1L);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "im(hankel2(0.5, gamma(201 + t)/gamma(200 + t) - 197))",
                "cos(exp(900 + sin(t - 0.3)/(t - 0.3))/(1 + exp(900 - t)))",
                "sinh(800 + t)/cosh(800 + t/2)",
                "besseli(0, 1000 + t)*besselk(1, 1000 + t)*erfc(30 + t)*exp((30 + t)^2)",
                "sech(3*(1/sin(t - 0.3) - 1/tan(t - 0.3)))"
            })
    void overflowAndPolesThatCancelNeitherHideAPeakNorPreventAProof(String background) {
        Landmarks found = find("(" + background + ")*(1 + exp(-1e10*(t - 0.7)^2))", 1);

        assertThat(found.unproved()).isEmpty();
        assertThat(found.peaks()).anyMatch(t -> Math.abs(t - 0.7) < 1e-6);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1 + abs(gamma(0.5 + i*1e4*(t - 0.5)))^2",
                "1 + 1e3*exp(-1e6*(t^2 + 0.25)/2)*besseli(0, 5e5*t)",
                "1 + exp(2*re(loggamma(0.5 + i*1e4*(t - 0.5))))",
                "exp(loggamma(200002) - 2*loggamma(100001))*t^100000*(1 - t)^100000"
            })
    void aBellWhosePartsUnderflowIsFound(String bell) {
        Landmarks found = find(bell, 1);

        assertThat(found.unproved()).isEmpty();
        assertThat(found.grading()).anyMatch(t -> Math.abs(t - 0.5) < 3e-3);
    }
}
