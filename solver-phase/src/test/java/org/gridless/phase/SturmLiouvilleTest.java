package org.gridless.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.regex.Pattern;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;
import org.gridless.api.ode.Spectrum;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.report.FieldReport;
import org.gridless.runtime.Report;
import org.gridless.spi.output.Values;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SturmLiouvilleTest {
    private static Report solve(String lines) {
        return Problems.solve("sturm-liouville", lines);
    }

    /** Each row: the eigenvalue of index n in closed form, the indices, and the problem. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        (n + 1)^2               | 0 1 7 100000000 | domain: {interval: [0, pi]}
        n^2                     | 0 1 2 999       | domain: {interval: [0, pi]}; boundary: [{flux: 0}]
        ((n + 1)*pi*1e9)^2      | 0 5             | domain: {interval: [0, 1e-9]}
        (n + 1)^2 - 1e6         | 0 3 999         | domain: {interval: [0, pi]}; q: -1e6
        where(n < 1, -9, n^2)   | 0 1 2           | domain: {interval: [0, pi]}; boundary: [{side: xmin, flux: 3*u}, {side: xmax, flux: -3*u}]
        2*n + 1                 | 0 1 50 100000000 | domain: {interval: [-inf, inf]}; q: x^2
        2*n + 1                 | 0 9             | domain: {interval: [-inf, inf]}; q: (x - 1000)^2
        1e8*(2*n + 1)           | 0 9             | domain: {interval: [-inf, inf]}; q: 1e16*x^2
        1e-8*(4*n + 3)          | 0 9             | domain: {interval: [0, inf]}; q: 1e-16*x^2
        -1/(4*(n + 1)^2)        | 0 1 10 1000     | domain: {interval: [0, inf]}; q: -1/x; boundary: [{side: xmin, regular: true}]
        -1e-18/(n + 1)^2        | 0 544           | domain: {interval: [0, inf]}; q: -2e-9/x; boundary: [{regular: true}]
        1e-34*(2*n + 1)         | 0 9             | domain: {interval: [-inf, inf]}; q: 1e-68*x^2
        -1/(4*(n + 3)^2)        | 0 100           | domain: {interval: [0, inf]}; q: 6/x^2 - 1/x; boundary: [{regular: true}]
        -1/(4*(n + 1)^2)        | 0 5             | domain: {interval: [0, inf]}; p: x^2; w: x^2; q: -x; boundary: [{regular: true}]
        n*(n + 1)               | 0 1 20 10000    | domain: {interval: [-1, 1]}; p: 1 - x^2; boundary: [{regular: true}]
        n*(n + 1)               | 0 3 100         | domain: {interval: [0, pi]}; p: sin(x); w: sin(x); boundary: [{regular: true}]
        5.783185962946785       | 0               | domain: {interval: [0, 1]}; q: -1/(4*x^2); boundary: [{side: xmin, regular: true}]
        2*n                     | 0 1 30          | domain: {interval: [-inf, inf]}; p: exp(-x^2); w: exp(-x^2)
        n                       | 0 1 30          | domain: {interval: [0, inf]}; p: x*exp(-x); w: exp(-x); boundary: [{regular: true}]
        -(4.5 - n)^2            | 0 2 4           | domain: {interval: [-inf, inf]}; q: -4.5*5.5/cosh(x)^2
        -(2.5 - n)^2            | 0 2             | domain: {interval: [-inf, inf]}; q: 9*(exp(-2*x) - 2*exp(-x))
        1e10*(2*n + 1) - 1e15   | 0 3             | domain: {interval: [0, 10]}; q: min(0, 1e20*(x - 7.3)^2 - 1e15)
        """)
    void meetsClosedFormsAndKnowsItsError(String formula, String indices, String problem) {
        Spectrum spectrum = (Spectrum) solve(problem + "; eigenvalues: {indices: [" + indices.replace(' ', ',') + "]}")
                .solution();

        List<String> each = Pattern.compile(" ").splitAsStream(indices).toList();
        for (int m = 0; m < each.size(); m++) {
            double exact = Graph.valueOf(
                            Formula.of(formula).in(Scope.EMPTY.with("n", Double.parseDouble(each.get(m)))), "")
                    .re();
            assertThat(spectrum.eigenvalues().get(m))
                    .isCloseTo(exact, within(1e-11 * (exact == 0 ? 10 : Math.abs(exact))))
                    .isCloseTo(exact, within(3 * spectrum.errorEstimate().orElseThrow()));
        }
        assertThat(spectrum.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        sqrt(2/pi)*sin(100001*x)                  | 100000 | 0.1, 1, 3     | domain: {interval: [0, pi]}
        (2*x^2 - 1)*exp(-x^2/2)/sqrt(2*sqrt(pi))  | 2      | -7, 0, 1, 50  | domain: {interval: [-inf, inf]}; q: x^2
        x*exp(-x/2)/sqrt(2)                       | 0      | 0, 1e-9, 2, 60 | domain: {interval: [0, inf]}; q: -1/x; boundary: [{regular: true}]
        -sqrt(7/2)*(5*x^3 - 3*x)/2                | 3      | -1, 0.3, 1    | domain: {interval: [-1, 1]}; p: 1 - x^2; boundary: [{regular: true}]
        (2*x^2 - 1)/sqrt(2*sqrt(pi))              | 2      | -1, 0, 9      | domain: {interval: [-inf, inf]}; p: exp(-x^2); w: exp(-x^2)
        sqrt(200)*exp(-100*x)                     | 0      | 0, 0.01, 3    | domain: {interval: [0, 3]}; boundary: [{side: xmin, flux: 100*u}]
        exp(-(x - 20)^2/2)/pi^(1/4)               | 0      | -20, 19, 20   | domain: {interval: [-inf, inf]}; q: min((x - 20)^2, (x + 20)^2 + 0.5)
        """)
    void eigenfunctionsAreNormalizedAndStartPositive(String exact, int index, String points, String problem) {
        Report report = solve(problem + "; eigenvalues: {indices: [" + index + "]}; evaluate: {at: [" + points + "]}");

        Values mode =
                Values.copyOf((List<?>) ((List<?>) report.results().entries().get("values")).get(0));
        Field truth = new FormulaField(List.of(new Graph("x").parse(Formula.of(exact), "")), 0);
        assertThat(Problems.distance(
                        mode,
                        FieldReport.sample(
                                truth,
                                Points.of(Problems.values(report, "points").re(0)))))
                .isLessThan(1e-10);
    }

    /** Legendre's equation in normal form. Points next to π carry few digits of their distance to it, which costs a few. */
    @Test
    void aDoubleIndicialRootAwayFromZeroKeepsNineDigits() {
        Spectrum spectrum = (Spectrum)
                solve("domain: {interval: [0, pi]}; q: -1/(4*sin(x)^2); boundary: [{regular: true}]; eigenvalues: 3")
                        .solution();

        for (int n = 0; n < 3; n++) {
            assertThat(spectrum.eigenvalues().get(n))
                    .isCloseTo(
                            (n + 0.5) * (n + 0.5),
                            within(Math.min(1e-9, 3 * spectrum.errorEstimate().orElseThrow())));
        }
    }

    /** The eigenvalues share three tables, and those of -(x² u')' = λ u on [1, e] are 1/4 + n²π². */
    @Test
    void eachOfManyEigenvaluesKeepsItsRelativeAccuracy() {
        List<Double> eigenvalues = ((Spectrum) solve("domain: {interval: [1, e]}; p: x^2; eigenvalues: 150")
                        .solution())
                .eigenvalues();

        for (int n = 1; n <= 150; n++) {
            assertThat(eigenvalues.get(n - 1) / (0.25 + Math.pow(n * Math.PI, 2)))
                    .isCloseTo(1, within(1e-13));
        }
    }

    /** The Coffey-Evans equation, whose eigenvalues 2 to 4 agree to nine digits; values from a sine Galerkin method at 30 digits. */
    @Test
    void noMemberOfAClusterIsMissed() {
        List<Double> eigenvalues = ((Spectrum)
                        solve("domain: {interval: [-pi/2, pi/2]}; q: 900*sin(2*x)^2 - 60*cos(2*x); eigenvalues: 6")
                                .solution())
                .eigenvalues();

        assertThat(eigenvalues).isSorted().doesNotHaveDuplicates();
        assertThat(eigenvalues.subList(2, 5)).allMatch(value -> Math.abs(value - 231.6649293) < 2e-7);
        assertThat(eigenvalues.get(5)).isCloseTo(340.8882998, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        3 | continuous spectrum | domain: {interval: [-inf, inf]}; q: -6/cosh(x)^2; eigenvalues: {indices: [3]}
        3 | continuous spectrum | domain: {interval: [0, inf]}
        3 | continuous spectrum | domain: {interval: [-inf, inf]}; q: -0.2/(1 + x^2); eigenvalues: 2
        3 | continuous spectrum | domain: {interval: [-inf, inf]}; q: sin(x)
        3 | continuous spectrum | domain: {interval: [-inf, inf]}; q: x
        3 | reach beyond 1.0e28 | domain: {interval: [0, inf]}; q: -2e-20/x; w: 1e-40; boundary: [{regular: true}]; eigenvalues: {indices: [100000]}
        3 | regular             | domain: {interval: [0, 1]}; q: 2/x^2
        3 | x = 0.3             | domain: {interval: [0, 1]}; q: 1/(x - 0.3)
        3 | vanishes faster     | domain: {interval: [0, 1]}; q: -1/x^2; boundary: [{side: xmin, regular: true}]
        3 | not determined      | domain: {interval: [-inf, inf]}; q: (x^2 - 25)^2; evaluate: {at: [5]}
        2 | p: must be positive | domain: {interval: [0, 1]}; p: x - 0.4
        2 | w: must be positive | domain: {interval: [0, 1]}; w: 0
        2 | negative            | domain: {interval: [0, 1]}; eigenvalues: {indices: [-1]}
        2 | must be real        | domain: {interval: [0, 1]}; q: i*x
        2 | constant times u    | domain: {interval: [0, 1]}; boundary: [{flux: u + 1}]
        2 | must be 0           | domain: {interval: [0, 1]}; boundary: [{value: 1}]
        2 | matches no end      | domain: {interval: [0, 1]}; boundary: [{where: x > 2, value: 0}]
        """)
    void refuses(int exit, String reason, String problem) {
        assertThatThrownBy(() -> solve(problem))
                .isInstanceOf(exit == 2 ? InputException.class : NotSolvedException.class)
                .hasMessageContaining(reason);
    }
}
