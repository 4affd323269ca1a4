package org.gridless.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.gridless.api.Complex;
import org.gridless.api.domain.Domain;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against the integral of exp((a + iω) x), in closed form. */
class FilonTest {
    private static final Gridless GRIDLESS = Gridless.discover();

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-3, 1, 10.6, 10.7, 21.4, 43, -300, 1e6, 1e11})
    void theEstimateCoversTheErrorAtACostThatDoesNotGrow(double omega) {
        Integral integral = GRIDLESS.solve(
                OscillatoryIntegral.over(Domain.interval(2, -1))
                        .amplitude(x -> Math.exp(2 * x))
                        .phase(x -> omega * x)
                        .build(),
                "filon");

        Complex exact = Complex.cis(-omega)
                .times(Math.exp(-2))
                .minus(Complex.cis(2 * omega).times(Math.exp(4)))
                .over(new Complex(2, omega));
        assertThat(integral.value().minus(exact).abs())
                .isLessThan(integral.errorEstimate().orElseThrow());
        assertThat(integral.errorEstimate().orElseThrow()).isLessThan((1e-11 + 1e-14 * Math.abs(omega)) * exact.abs());
        assertThat(integral.evaluations()).isLessThan(250);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            phase: 100*x^2 | needs a real, linear phase
            phase: 100*x + i*x | needs a real, linear phase
            oscillator: cos(9*x) | nothing more
            amplitude: abs(x) | do not resolve the amplitude
            amplitude: 1/y | p.yaml:4: amplitude:
            """)
    void itRefusesWhatItCannotDo(String line, String message) {
        String text = "problem: oscillatory-integral\nmethod: filon\ndomain: {interval: [-1, 2]}\n" + line;

        assertThatThrownBy(() -> GRIDLESS.solve(ProblemFile.parse(text, Path.of("p.yaml"))))
                .hasMessageContaining(message);
    }
}
