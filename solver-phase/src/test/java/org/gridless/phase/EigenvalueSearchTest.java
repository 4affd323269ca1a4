package org.gridless.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.domain.Domain;
import org.gridless.api.ode.Condition;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.OdeSolution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Eigenvalues of {@code linear-ode}, against closed forms unless a test says otherwise. */
class EigenvalueSearchTest {
    private static final String STRING = "domain: {interval: [0, 1]}; conditions: [{at: 0}, {at: 1}]; ";

    private static OdeSolution solve(String lines, String search) {
        return (OdeSolution)
                Problems.solve("linear-ode", "parameters: {k: 1}; eigenvalue: {parameter: k, " + search + "}; " + lines)
                        .solution();
    }

    private static void assertEigenvalues(OdeSolution solution, Complex... exact) {
        assertThat(solution.eigenvalues()).hasSize(exact.length);
        for (int m = 0; m < exact.length; m++) {
            assertThat(solution.eigenvalues().get(m).minus(exact[m]).abs())
                    .isLessThanOrEqualTo(solution.errorEstimate().orElseThrow() + 2 * Math.ulp(exact[m].abs()))
                    .isLessThan(1e-11 * (1 + exact[m].abs()));
        }
    }

    private static Complex[] multiples(double unit, int... factors) {
        return Arrays.stream(factors).mapToObj(n -> Complex.of(n * unit)).toArray(Complex[]::new);
    }

    @ParameterizedTest
    @CsvSource({"4.7, 1", "4.72, 2", "7 + 20*i, 2", "1e9, 318309886"})
    void findsTheNearest(String guess, int multiple) {
        OdeSolution mode = solve(STRING + "coefficients: [k^2, 0, 1]", "near: " + guess);

        assertEigenvalues(mode, multiples(Math.PI, multiple));
        assertThat(mode.complex()).isFalse();
        assertThat(mode.warnings()).isEmpty();
    }

    @Test
    void findsAllResonancesWithTheirModes() {
        OdeSolution slab = solve(
                "domain: {interval: [0, 1]}; coefficients: [4*k^2, 0, 1];"
                        + "conditions: [{at: 0, weights: [i*k, 1]}, {at: 1, weights: [-i*k, 1]}]",
                "within: {re: [1, 5], im: [-2, 0]}");

        assertEigenvalues(
                slab,
                IntStream.rangeClosed(1, 3)
                        .mapToObj(m -> new Complex(m * Math.PI / 2, -Math.log(3) / 2))
                        .toArray(Complex[]::new));
        // The modes are odd and even in turn.
        for (int m = 0; m < 3; m++) {
            OdeSolution mode = slab.modes().get(m);
            assertThat(mode.at(0.2)
                            .over(mode.at(0.8))
                            .minus(Complex.of(m % 2 == 0 ? -1 : 1))
                            .abs())
                    .isLessThan(1e-11);
        }
    }

    @Test
    void aRangeIncludesItsEndsAndASingularEndDoesNoHarm() {
        OdeSolution ball = Problems.GRIDLESS.solve(LinearOde.on(Domain.interval(0, 1))
                .coefficients("k^2", "2/t", "1")
                .conditions(Condition.regular(0), Condition.value(1, 0))
                .eigenvaluesBetween("k", Math.PI, 2 * Math.PI)
                .build());

        assertEigenvalues(ball, multiples(Math.PI, 1, 2));
        assertThat(ball.modes().get(1).value(0.25)).isCloseTo(2 / Math.PI, within(1e-11));
    }

    @Test
    void aDoubleEigenvalueIsListedTwiceWithIndependentModes() {
        OdeSolution pair = solve(
                "domain: {interval: [0, 1]}; matrix: [[0, 1, 0, 0], [-k, 0, 0, 0], [0, 0, 0, 1], [0, 0, -k, 0]];"
                        + "conditions: [{at: 0}, {at: 1}, {at: 0, weights: [0, 0, 1, 0]}, {at: 1, weights: [0, 0, 1, 0]}]",
                "between: [5, 15]");

        assertEigenvalues(pair, multiples(Math.PI * Math.PI, 1, 1));
        List<Complex> a = pair.modes().get(0).state(0.5);
        List<Complex> b = pair.modes().get(1).state(0.5);
        assertThat(a.get(0).times(b.get(2)).minus(a.get(2).times(b.get(0))).abs())
                .isGreaterThan(1e-4);
    }

    @Test
    void aPoleOutsideTheRangeAllowsCounting() {
        OdeSolution inverse = solve(STRING + "coefficients: [100/k, 0, 1]", "between: [2, 20]");

        assertEigenvalues(inverse, multiples(25 / (Math.PI * Math.PI), 1, 4));
        assertThat(inverse.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"k*abs(k)", "'where(k > 5, k^2, 0)'", "k*conj(k)"})
    void aParameterThatIsNotAnalyticGetsALocalSearchAndAWarning(String coefficient) {
        OdeSolution mode = solve(STRING + "coefficients: [" + coefficient + ", 0, 1]", "near: 11.5");

        assertEigenvalues(mode, multiples(Math.PI, 4));
        assertThat(mode.warnings()).singleElement().asString().contains("not analytic");
    }

    @Test
    void findsTheEigenvalueBesideAWeakPole() {
        OdeSolution mode = solve(
                "domain: {interval: [0, 1]}; coefficients: [k^2, 0, 1];"
                        + "conditions: [{at: 0}, {at: 1, weights: [1e-3*k/(k - 7), 1]}]",
                "near: 7.01");

        // The root of 1e-3 sin k + (k - 7) cos k, by mpmath.
        assertThat(mode.eigenvalue().orElseThrow().re()).isCloseTo(6.99913008141179, within(1e-13));
    }

    @Test
    void anEmptyRangeSaysSo() {
        OdeSolution none = solve(STRING + "coefficients: [k^2, 0, 1]", "between: [1, 3]");

        assertThat(none.modes()).isEmpty();
        assertThat(none.warnings()).singleElement().asString().contains("no real eigenvalue");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "between: [3, 1] | increasing",
                "between: [1, inf] | finite",
                "near: 1, between: [1, 3] | only one",
                "between: [0, 1e6] | limit is 2000"
            })
    void refusesABadRange(String search, String cause) {
        assertThatThrownBy(() -> solve(STRING + "coefficients: [k^2, 0, 1]", search))
                .hasMessageContaining(cause);
    }
}
