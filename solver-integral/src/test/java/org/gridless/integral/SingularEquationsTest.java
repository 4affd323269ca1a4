package org.gridless.integral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.gridless.api.domain.BoundaryCurve;
import org.gridless.api.domain.Domain;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.api.integral.IntegralTerm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Poles, boundary curves and the first kind. The solutions are closed forms, unless a source is named. */
class SingularEquationsTest {
    private static final String DOUBLE_LAYER = "-((xi - x)*nxi + (eta - y)*neta)/(pi*((xi - x)^2 + (eta - y)^2))";
    private static final String SINGLE_LAYER = "log((xi - x)^2 + (eta - y)^2)/2";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 | [{at: 1}] | 1 | 1/(pi*(xi - x)), principal-value: true | sqrt((1 - x)/(1 + x))
            0 | [{at: 0, value: 1}] | 0 | 1/(xi - x), principal-value: true | 1/sqrt(1 - x^2)
            u | [{at: 1}] | sqrt(2) | 1/(pi*(xi - x)), principal-value: true | ((1 - x)/(1 + x))^0.25
            u/sqrt(1 - x^2) | [{at: 1}, {at: -1}] | 1 | 1/(pi*(xi - x)), integrand: ux, principal-value: true | sqrt(1 - x^2)/2
            0 | [{at: 1}, {at: -1}] | 1 + 4*x | 1/(pi*(xi - x)^2), finite-part: true | sqrt(1 - x^2)*(1 + 2*x)
            0 | [{at: 1}, {at: -1}] | pi*sqrt(2) | abs(xi - x)^-1.5, finite-part: true | (1 - x^2)^0.25
            0 | [] | pi*log(2) | log(abs(x - xi)) | 1/sqrt(1 - x^2)
            0 | [] | -pi*sqrt(2) | abs(x - xi)^-0.5 | (1 - x^2)^-0.25
            0 | [] | -pi | 1/sqrt(xi - x), from: x | 1/sqrt(1 - x)
            u | [] | 2*cos(3*pi*x) | 0.5/tan(pi*(xi - x)/2), principal-value: true | cos(3*pi*x) - sin(3*pi*x)
            0 | [] | cos(2*pi*x) | log(abs(sin(pi*(x - xi)/2))) | 2*cos(2*pi*x)
            """)
    void findsTheBehaviorAtTheEnds(String left, String conditions, String source, String term, String exact) {
        assertHonest(
                "domain: {interval: [-1, 1]}, left: " + left + ", conditions: " + conditions + ", source: " + source
                        + ", terms: [{kernel: " + term + "}], evaluate: {at: [-0.999, -0.3, 0.1, 0.9]}, exact: "
                        + exact,
                1e-8);
    }

    /** The opening at the mouth of an edge crack is 1.4543 times that of Griffith's (Tada, Paris and Irwin, 2000). */
    @Test
    void takesASecondPoleAtAnEnd() {
        Solved crack = Solved.of(
                "domain: {interval: [0, 1]}, left: 0, conditions: [{at: 1}], source: 1, terms: [{kernel:"
                        + " (1/(xi - x) - 1/(xi + x) + 6*x/(xi + x)^2 - 4*x^2/(xi + x)^3)/pi, integrand: ux, principal-value: true}]");

        assertThat(crack.solution().value(0)).isCloseTo(1.4543, within(1e-4));
    }

    /** Glauert's solution for a flap. */
    @Test
    void takesAJumpOfTheSourceUnderAPole() {
        assertHonest(
                "domain: {interval: [-1, 1]}, left: 0, source: x > 0.6, conditions: [{at: 1}], tolerance: 1e-5,"
                        + " terms: [{kernel: 1/(pi*(xi - x)), principal-value: true}], evaluate: {at: [0.1, 0.9]},"
                        + " define: {t: acos(x), h: acos(0.6)}, exact: (h*tan(t/2) + log(abs(sin((t + h)/2)/sin((t - h)/2))))/pi",
                1e-3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {curve: {x: 2*cos(s), y: -sin(s), s: [0, 2*pi]}} | source: x, terms: [{kernel: DOUBLE}] | 0.75*x
            {polygon: [[0, 0], [2, 0], [1, 1], [0, 3]]} | source: 2, terms: [{kernel: DOUBLE}] | 1
            {union: [{ball: {center: [0, 0], radius: 1}}, {ball: {center: [1, 0], radius: 1}}]} | source: 2, terms: [{kernel: DOUBLE}] | 1
            {ball: {center: [0, 0], radius: 2}} | left: 0, source: 1 + x, terms: [{kernel: SINGLE}] | x/(2*pi) - 1/(4*pi*log(2))
            {ball: {center: [0, 0], radius: 1}} | source: nx, terms: [{kernel: 1/(pi*((x - xi)^2 + (y - eta)^2)), finite-part: true}] | x/2
            {ball: {center: [0, 0], radius: 1}} | source: 3 + x, guess: 1, terms: [{kernel: -1/(2*pi), integrand: u^2}] | x + (sqrt(11) - 1)/2
            """)
    void solvesOnABoundary(String region, String keys, String exact) {
        assertHonest(
                "domain: {boundary: " + region + "}, "
                        + keys.replace("DOUBLE", DOUBLE_LAYER).replace("SINGLE", SINGLE_LAYER)
                        + ", evaluate: nodes, exact: " + exact,
                1e-11);
    }

    /** A unit square has the capacity Γ(1/4)²/(4 π^1.5), and its charge is unbounded at the corners. */
    @Test
    void findsTheCapacityOfASquareFromJava() {
        IntegralSolution charge = Solved.GRIDLESS.solve(IntegralEquation.on(new BoundaryCurve(Domain.box(0, 1, 0, 1)))
                .left("0")
                .source("1")
                .term(IntegralTerm.of(SINGLE_LAYER))
                .tolerance(1e-7)
                .build());

        assertThat(Math.exp(-1 / charge.integrals().get(0).re())).isCloseTo(0.5901702995080481, within(1e-10));
        assertThatThrownBy(() -> charge.at(0, 0)).hasMessageContaining("not finite");
        assertThatThrownBy(() -> charge.at(0.5, 0.5)).hasMessageContaining("outside");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            source: -1 | 1/sqrt(x - xi) | 1/(pi*sqrt(x))
            source: u, conditions: [{at: 0, value: 1}] | (x - xi)^-0.5/gamma(0.5), integrand: ux | erfcx(sqrt(x))
            source: -gamma(1.1), conditions: [{at: 0}] | (x - xi)^-0.1/gamma(0.9), integrand: ux | x^0.1
            source: -2*sqrt(1 - exp(-x)) | exp(xi - x)/sqrt(1 - exp(xi - x)) | 1
            source: -2*sqrt(sin(x/10)) | cos(xi/10)/10/sqrt(sin(x/10) - sin(xi/10)) | 1
            """)
    void marchesTheFirstKindFromASingularStart(String keys, String term, String exact) {
        assertHonest(
                "domain: {interval: [0, 10]}, left: 0, tolerance: 1e-8, " + keys + ", terms: [{kernel: " + term
                        + ", to: x}], evaluate: {at: [2e-5, 0.1, 10]}, exact: " + exact,
                1e-6);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {interval: [0, 1]} | -(exp(x + 1) - 1)/(x + 1) | exp(x*xi) | 1e-5
            {interval: [0, 1]} | -(exp(x + 1) - 1)/(x + 1) + 1e-4*sin(1e5*x^2) | exp(x*xi) | 0.1
            {box: [[0, 1], [0, 1]]} | -(exp(x + 1) - 1)/(x + 1)*(exp(y) - 1)/y | exp(x*xi + y*eta) | 1e-4
            """)
    void regularizesASmoothKernelAsFarAsTheDataAllow(String domain, String source, String kernel, double estimate) {
        Solved solved = assertHonest(
                "domain: " + domain + ", left: 0, regularization: auto, source: " + source + ", terms: [{kernel: "
                        + kernel + "}], exact: exp(x)",
                estimate);

        assertThat(solved.number("regularization")).isPositive();
        assertThat(solved.solution().warnings()).singleElement().asString().contains("ill-posed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            left: 0, terms: [{kernel: 1/(xi - x), principal-value: true}] | no unique solution
            left: 0, terms: [{kernel: log(abs(x - xi)*2)}] | no unique solution
            left: 0, terms: [{kernel: 1/(xi - x)}] | principal-value: true
            terms: [{kernel: 1/(xi - x)^2, principal-value: true}] | finite-part: true
            left: 0, conditions: [{at: 1}], terms: [{kernel: 1/abs(xi - x), principal-value: true}] | pole that is odd
            left: 0, conditions: [{at: 1, value: 2}], terms: [{kernel: 1/(xi - x), principal-value: true}] | give value 0
            left: 0, terms: [{kernel: exp(x*xi)}] | regularization: auto
            left: 0, terms: [{to: x}] | no bounded solution
            regularization: auto, terms: [{kernel: x}] | first kind
            left: 0, regularization: auto, tolerance: 1e-12, terms: [{kernel: exp(x*xi)}] | ill-posed
            method: collocation, nodes: {grid: [9]}, terms: [{kernel: 1/(xi - x), principal-value: true}] | only adaptive
            """)
    void refusesWithTheCause(String keys, String message) {
        assertThatThrownBy(() -> Solved.of("domain: {interval: [-1, 1]}, source: 1, " + keys))
                .hasMessageContaining(message);
    }

    private static Solved assertHonest(String keys, double estimate) {
        Solved solved = Solved.of(keys);

        assertThat(solved.error()).isLessThanOrEqualTo(solved.number("error_estimate"));
        assertThat(solved.number("error_estimate")).isLessThan(estimate);
        return solved;
    }

    /** The coordinate x is an eigenfunction of the double layer on an ellipse, whose eigenvalue is nearly that of a constant. */
    @Test
    void estimateCoversTheRoundingOfADoubleLayerOnAThinEllipse() {
        Solved solved = Solved.of("domain: {boundary: {curve: {x: cos(s), y: 0.005*sin(s), s: [0, 2*pi]}}}, source: x,"
                + " terms: [{kernel: 0.999*((xi - x)*nxi + (eta - y)*neta)/(pi*((x - xi)^2 + (y - eta)^2))}],"
                + " exact: x/(1 - 0.999*0.995/1.005), evaluate: nodes");

        assertThat(solved.error()).isLessThanOrEqualTo(solved.number("error_estimate"));
    }

    @Test
    void flatKernelOfTheFirstKindIsCalledIllPosed() {
        assertThatThrownBy(() -> Solved.of("domain: {interval: [0, 4]}, left: 0, source: -exp(-1/(2*x))/sqrt(x),"
                        + " terms: [{kernel: exp(-0.125/(x - xi))/sqrt(x - xi), to: x}]"))
                .hasMessageContaining("ill-posed")
                .hasMessageNotContaining("eigenvalues");
    }

    /** Carleman's equation, whose solution is a pure power at each end. */
    @Test
    void endMayBeNearlyNotIntegrable() {
        Solved solved = Solved.of("domain: {interval: [-1, 1]}, parameters: {a: 0.82}, left: cos(pi*a)*u, source: 1,"
                + " terms: [{kernel: sin(pi*a)/(pi*(xi - x)), principal-value: true}], conditions: [{at: 1}],"
                + " tolerance: 1e-7, evaluate: {at: [-0.99, 0, 0.9]}, exact: ((1 - x)/(1 + x))^a");

        assertThat(solved.error()).isLessThan(1e-9);
    }
}
