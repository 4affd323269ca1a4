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
        Landmarks found = find(train, 1500.25);

        assertThat(Stream.concat(found.switches().stream(), found.edges().stream())
                        .filter(t -> t % 1 > 1e-4 && t % 1 < 2e-3)
                        .map(Math::floor)
                        .distinct())
                .hasSize(1500);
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
}
