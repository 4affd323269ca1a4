package org.gridless.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;

class InnerRefinementTest {
    /** The boundary value is harmonic, and has died away at the inner problem's own point. */
    @Test
    void aFieldIsAccurateAwayFromItsOwnPoints() {
        Report report = Gridless.discover().solve(ProblemFile.parse("""
                problem: interpolation
                define:
                  T:
                    solve:
                      problem: pde
                      domain: {box: [[0, 1], [0, 1]]}
                      boundary: [{value: sin(40*y)*exp(40*(x - 1)) + 1}]
                      evaluate: {at: [[0.1, 0.5]]}
                domain: {interval: [0.1, 0.9]}
                nodes: {grid: [81]}
                function: T(0.98, x)
                evaluate: nodes
                exact: sin(40*x)*exp(-0.8) + 1
                """, Path.of("p.yaml")));

        assertThat((Double) report.results().entries().get("error_max")).isLessThan(2e-4);
    }
}
