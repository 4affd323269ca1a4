package org.gridless.levin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.levin.Solving.GRIDLESS;
import static org.gridless.levin.Solving.file;
import static org.gridless.levin.Solving.fresnel;
import static org.gridless.levin.Solving.line;
import static org.gridless.levin.Solving.number;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Choice;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The methods that follow their papers. The default method, tested on closed forms, is the reference where none exists. */
class PublishedMethodsTest {
    private static Choice banded(int points, int derivatives) {
        return Choice.of("levin-clenshaw-curtis").with("points", points).with("end-derivatives", derivatives);
    }

    @ParameterizedTest
    @CsvSource({"levin-tsvd, 1e-6", "levin-tsvd, 30", "levin-tsvd, 1e6", "adaptive-gauss, 30", "adaptive-gauss, 1e3"})
    void bisectionMeetsItsAbsoluteTolerance(String method, String omega) {
        Integral integral = GRIDLESS.solve(line("1", omega + "*x^2", "1", "-1").build(), method);

        assertThat(integral.value().minus(number(fresnel(omega, "1", "-1"))).abs())
                .isLessThan(1e-11);
    }

    /** Integral I3 of Aubry, Serkh and Bremer. */
    @ParameterizedTest
    @ValueSource(strings = {"levin-tsvd", "adaptive-gauss"})
    void bisectionSolvesAPlaneWaveOnABox(String method) {
        Integral integral = file(
                "domain: {box: [[-1, 1], [-1, 1]]}, amplitude: exp(x)*cos(y), phase: 8*(9*y - 2*x), method: " + method);

        assertThat(integral.value()
                        .minus(number("2*sinh(1 - 16*i)/(1 - 16*i)*(sin(73)/73 + sin(71)/71)"))
                        .abs())
                .isLessThan(1e-11);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 | 1e8*(x - 0.3)^2 | stationary point
            1 | 1e9*(x - 0.3)^3 | stationary point
            where(x < 0.3, 1, 2) | 1e8*x | unresolved amplitude
            """)
    void thePublishedTestWarnsOfWhatItCannotSee(String amplitude, String phase, String warning) {
        OscillatoryIntegral problem = line(amplitude, phase, "-1", "1").build();

        Integral published = GRIDLESS.solve(problem, "levin-tsvd");

        assertThat(published.value().minus(GRIDLESS.solve(problem).value()).abs())
                .isGreaterThan(1e-9);
        assertThat(published.warnings()).anyMatch(text -> text.contains(warning));
    }

    /** Integral I6 of Aubry, Serkh and Bremer; the references are by Green's identity and Gauss panels on the boundary. */
    @ParameterizedTest
    @CsvSource({
        "levin-tsvd, 2^20, 2.884008623102459e-12 - 6.256144701731331e-12*i",
        "adaptive-gauss, 2^5, 0.001969329955898387 - 0.007714689767351028*i"
    })
    void bisectionTakesAHankelFunctionOnAnLShape(String method, String omega, String reference) {
        Integral integral = file(
                "domain: {polygon: [[0.1, 0], [1, 0], [1, 1], [0, 1], [0, 0.1], [0.1, 0.1]]}, amplitude: exp(x + y), "
                        + "oscillator: 'hankel1(0, " + omega + "*sqrt(x^2 + y^2))', method: " + method);

        assertThat(integral.value().minus(number(reference)).abs()).isLessThan(1e-13);
        assertThat(integral.evaluations()).isLessThan(20_000);
    }

    /** The integral of x J0(ωx) from 0 to 1 is J1(ω)/ω. */
    @Test
    void aBesselFunctionIsTwoWavesAwayFromTheOrigin() {
        Integral integral =
                file("domain: {interval: [0, 1]}, amplitude: x, oscillator: 'besselj(0, 1e5*x)', method: levin-tsvd");

        assertThat(integral.value().minus(number("besselj(1, 1e5)/1e5")).abs()).isLessThan(1e-11);
        assertThat(integral.evaluations()).isLessThan(5000);
    }

    @Test
    void gaussCostGrowsWithFrequency() {
        long low = GRIDLESS.solve(line("1", "1e2*x", "0", "1").build(), "adaptive-gauss")
                .evaluations();
        long high = GRIDLESS.solve(line("1", "1e4*x", "0", "1").build(), "adaptive-gauss")
                .evaluations();

        assertThat((double) high / low).isBetween(30.0, 200.0);
    }

    /** Example 1 of Iserles and Maierhofer: the error falls like omega^(-s-2). */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void endDerivativesRaiseTheAsymptoticOrder(int s) {
        DoubleUnaryOperator worstError = omega -> IntStream.range(0, 8)
                .mapToDouble(k -> {
                    OscillatoryIntegral problem = line("x/(x^2 + 0.02)", (omega + 0.4 * k) + "*x", "-1", "1")
                            .tolerance(1e-14)
                            .build();
                    return GRIDLESS.solve(problem, banded(4, s))
                            .value()
                            .minus(GRIDLESS.solve(problem).value())
                            .abs();
                })
                .max()
                .orElseThrow();

        assertThat(Math.log10(worstError.applyAsDouble(500) / worstError.applyAsDouble(5000)))
                .isCloseTo(s + 2, within(0.15));
    }

    /** The references are the collocation rule's own values, from its dense equations at 40 digits. */
    @Test
    void theBandedSolveGivesTheRulesOwnValue() {
        Integral fourier =
                GRIDLESS.solve(line("x/(x^2 + 0.02)", "100*x", "-1", "1").build(), banded(4, 0));
        Integral hankel = GRIDLESS.solve(
                line("x/(x^2 + 0.02)", "0", "-1", "1")
                        .oscillator("besselj(1, 100*(x + 2))")
                        .build(),
                banded(4, 0));

        assertThat(fourier.value().im()).isCloseTo(-0.0173841683294849, within(1e-14));
        assertThat(hankel.value().re()).isCloseTo(0.0001594132064436216, within(1e-14));
        assertThat(fourier.warnings()).singleElement().asString().contains("not resolved");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            exp(x) | 1e-3*x | 1
            1/(1 + x^2) | 1e4*(x^3 + x) | 1
            exp(x) | 1e4/x | 1
            exp(x)*cos(500*x) | 0 | 1
            exp(x) | (300 + 2*i)*x | bessely(2.5, 1e3*x)*sin(40*x^2)
            log(1 + x) | 0 | airyai(-300*x)
            """)
    void theBandedMethodChoosesItsSizeAndItsSystem(String amplitude, String phase, String oscillator) {
        OscillatoryIntegral problem =
                line(amplitude, phase, "1", "2").oscillator(oscillator).build();
        Complex reference = GRIDLESS.solve(problem).value();

        Integral integral = GRIDLESS.solve(problem, "levin-clenshaw-curtis");

        assertThat(integral.value().minus(reference).abs()).isLessThan(1e-9 * reference.abs());
        assertThat(integral.evaluations()).isLessThan(300);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {interval: [1, 2]}, phase: 1e3*sqrt(x), method: levin-clenshaw-curtis | polynomial or rational
            {interval: [0, 2]}, oscillator: besselj(1, 99*x), method: levin-clenshaw-curtis | no pole
            {interval: [1, 2]}, method: {name: levin-clenshaw-curtis, points: 15} | method.points: must be even
            {interval: [1, inf]}, method: levin-clenshaw-curtis | takes a finite interval
            {interval: [1, inf]}, method: levin-tsvd | finite interval, or a plane domain whose edges
            {polygon: [[0, 0], [1, 0], [0, 1]]}, method: levin-tsvd | a plane domain whose edges
            {ball: {center: [0, 0], radius: 1}}, method: adaptive-gauss | finite interval, or a plane domain whose edges
            """)
    void refusesWhatAMethodDoesNotTake(String keys, String message) {
        assertThatThrownBy(() -> file("domain: " + keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
