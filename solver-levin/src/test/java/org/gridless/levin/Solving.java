package org.gridless.levin;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.gridless.api.Complex;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Formula;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.numerics.formula.Graph;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;

/** Short ways to state an integral and to judge its solution. */
final class Solving {
    static final Gridless GRIDLESS = Gridless.discover();

    private Solving() {}

    /** The value of a formula without variables, such as a closed form. */
    static Complex number(String formula) {
        return Graph.valueOf(Formula.of(formula), "test");
    }

    static OscillatoryIntegral.Builder line(String amplitude, String phase, String from, String to) {
        return OscillatoryIntegral.over(
                        Domain.interval(number(from).re(), number(to).re()))
                .amplitude(amplitude)
                .phase(phase);
    }

    /** Solves the keys of a problem file, given in one line. */
    static Integral file(String keys) {
        ProblemFile file = ProblemFile.parse("{problem: oscillatory-integral, " + keys + "}", Path.of("test.yaml"));
        return (Integral) GRIDLESS.solve(file).solution();
    }

    /** The integral of exp(i omega x²) from a to b, as a formula. */
    static String fresnel(String omega, String a, String b) {
        return "sqrt(pi)/(2*S)*(erf(S*(B)) - erf(S*(A)))"
                .replace("S", "sqrt(-i*" + omega + ")")
                .replace("A", a)
                .replace("B", b);
    }

    /** The estimate covers the true error, give or take the reference's own last digits, and is itself small. */
    static void assertHonest(Integral integral, Complex exact, double relativeEstimate) {
        assertThat(integral.value().minus(exact).abs())
                .as("error")
                .isLessThanOrEqualTo(integral.errorEstimate().orElseThrow() + 2e-15 * exact.abs());
        assertThat(integral.errorEstimate().orElseThrow())
                .as("estimate")
                .isLessThanOrEqualTo(relativeEstimate * exact.abs());
    }
}
