package org.gridless.phase;

import static org.assertj.core.api.Assertions.assertThat;

import org.gridless.runtime.Report;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** First-order equations whose data are singular, or so narrow that the rounding of t counts. */
class NarrowDataTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 | log(t) | t*log(t) - t + 1 | 1e-13
            0 | 1/sqrt(t) | 2*sqrt(t) + 1 | 1e-13
            0 | 1/sqrt(1 - t^2) | asin(t) + 1 | 1e-5
            -i*exp(-((t/3 - 0.312)/4e-7)^2)/12e-7 | 0 | exp(i*sqrt(pi)) | 1e-9
            """)
    void theEstimateCoversTheError(String rate, String source, String exact, double most) {
        Report report = Problems.solve(
                "linear-ode",
                "domain: {interval: [0, 1]}; coefficients: [" + rate + ", 1]; source: " + source
                        + "; initial: [1]; evaluate: {at: [1]}; exact: " + exact);

        assertThat(Problems.number(report, "error_estimate")).isBetween(Problems.number(report, "error_max"), most);
    }
}
