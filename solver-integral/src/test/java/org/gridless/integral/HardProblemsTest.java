package org.gridless.integral;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Equations with closed-form or manufactured solutions, each built to catch one way of being silently wrong. */
class HardProblemsTest {
    static Stream<Arguments> roughFormulas() {
        return Stream.of(
                Arguments.of(
                        "a peak of width 1e-5 in the source",
                        1e-13,
                        "domain: {interval: [0, 1]}, manufacture: 1+exp(-((x-0.37)/1e-5)^2), terms: [{kernel: "
                                + "x*xi}]"),
                Arguments.of(
                        "a moving peak of width 1e-7 in the kernel",
                        1e-9,
                        "domain: {interval: [0, 1]}, source: 1, terms: [{kernel: "
                                + "0.5*exp(-((xi-x/2-0.2)/1e-7)^2)/1e-7/sqrt(pi)}], exact: 2"),
                Arguments.of(
                        "a seed far below the tolerance, which ignites",
                        2e-3,
                        "domain: {interval: [0, 1e5]}, source: 1 + 1e-6, terms: [{integrand: (u - 1)*(2 - u), to: x}], tolerance: 1e-3, evaluate: {at: [1e5]}, exact: 2"),
                Arguments.of(
                        "a peak that rounding blurs",
                        3e-3,
                        "domain: {interval: [0, 1]}, source: 1, terms: [{kernel: sqrt(3e9*pi/8)*sin(pi*xi)^3e9}], tolerance: 3e-3, exact: 2"),
                Arguments.of(
                        "a tail behind a jump, in the plane",
                        3e-3,
                        "domain: {box: [[0, 1], [0, 1]]}, source: 1, terms: [{kernel: 'where(xi > 0.2, 5e3*exp(-1e4*(xi - 0.2)), 0)'}], tolerance: 1e-3, evaluate: {at: [[0.01, 0.01]]}, exact: 2"),
                Arguments.of(
                        "a layer at the end of the kernel",
                        1e-13,
                        "domain: {interval: [0, 1]}, source: 1, terms: [{kernel: 0.5*1e7*exp(-1e7*xi)}], exact: 2"),
                Arguments.of(
                        "a jump behind the last node",
                        1e-13,
                        "domain: {interval: [0, 1]}, source: 'where(x<0.4999,1,0)', terms: [{kernel: 0.5}], "
                                + "exact: 'where(x<0.4999,1,0)+0.4999'"),
                Arguments.of(
                        "a narrow moving window",
                        1e-11,
                        "domain: {interval: [0, 1]}, source: 1, terms: [{kernel: '250*((xi-x/2-0.2)^2<1e-6)'}], "
                                + "exact: 2"),
                Arguments.of(
                        "a difference of squares",
                        1e-13,
                        "domain: {interval: [0, 1]}, source: 1-pi/4, terms: [{kernel: 0.5/sqrt(x^2-xi^2), to: "
                                + "x}], exact: 1"),
                Arguments.of(
                        "a singularity that subtraction hides",
                        1e-10,
                        "domain: {interval: [0.5,1]}, source: 1-0.2*sqrt(sin(x)-sin(0.5)), terms: [{kernel: "
                                + "0.1*cos(xi)/sqrt(sin(x)-sin(xi)), to: x}], exact: 1"),
                Arguments.of(
                        "singular ends of the kernel",
                        1e-10,
                        "domain: {interval: [-1,1]}, source: 1, terms: [{kernel: 0.5/pi/sqrt(1-xi^2)}], exact: 2"),
                Arguments.of(
                        "the power -0.97",
                        1e-13,
                        "domain: {interval: [0, 1]}, source: 1+x^0.03/0.03*0.01, terms: [{kernel: "
                                + "-0.01*(x-xi)^(-0.97), to: x}], exact: 1"),
                Arguments.of(
                        "an unbounded Volterra solution",
                        1e-11,
                        "domain: {interval: [0, 1]}, source: 1/sqrt(x)+2*sqrt(x), terms: [{kernel: -1, to: x}], "
                                + "exact: 1/sqrt(x), evaluate: {at: [1e-4,0.5,1]}"),
                Arguments.of(
                        "x log x at its end",
                        1e-13,
                        "domain: {interval: [0, 1]}, source: x*log(x)+1/8, terms: [{kernel: 0.5}], exact: "
                                + "'where(x>0,x*log(x),0)'"),
                Arguments.of(
                        "a periodic logarithm",
                        1e-12,
                        "domain: {interval: [0,2*pi]}, source: cos(x)*(1+0.2*pi), terms: [{kernel: "
                                + "0.1*log(2-2*cos(x-xi))}], exact: cos(x)"),
                Arguments.of(
                        "an unstable equation",
                        1e-8,
                        "domain: {interval: [0,15]}, source: 2*exp(-x)-1, terms: [{kernel: 1, to: x}], exact: "
                                + "exp(-x)"),
                Arguments.of(
                        "a stiff equation",
                        1e-13,
                        "domain: {interval: [0, 1]}, source: 1, terms: [{kernel: -1e6, to: x}], exact: "
                                + "exp(-1e6*x), evaluate: {at: [0,1e-6,1e-5,0.1,1]}"));
    }

    static Stream<Arguments> otherForms() {
        return Stream.of(
                Arguments.of(
                        "a singular start away from 0",
                        1e-12,
                        "domain: {interval: [1, 2]}, source: 1, exact: exp(x - 1)*erfc(sqrt(x - 1)),"
                                + " terms: [{kernel: -1/sqrt(pi*(x - xi)), to: x}]"),
                Arguments.of(
                        "a peak whose formula overflows",
                        1e-9,
                        "domain: {interval: [0, 1]}, source: 1, exact: 2,"
                                + " terms: [{kernel: 1e6/cosh((xi - 0.377)*1e6)^2/4}]"),
                Arguments.of(
                        "0/0 at an end",
                        1e-13,
                        "domain: {interval: [0, 1]}, terms: [{kernel: sin(x*xi)/x}], manufacture: 1 + x"),
                Arguments.of(
                        "a lower limit that moves",
                        1e-13,
                        "domain: {interval: [0, 1]}, source: 1, terms: [{kernel: 1, from: x}], exact: exp(1-x)"),
                Arguments.of(
                        "a proportional delay",
                        1e-13,
                        "domain: {interval: [0, 1]}, left: ux, terms: [{kernel: 0.5, to: x/2}], conditions: [{at:"
                                + " 0, value: 1}], manufacture: exp(x)"),
                Arguments.of(
                        "the first kind",
                        1e-12,
                        "domain: {interval: [0,10]}, left: 0, source: -sin(x), terms: [{kernel: 1, to: x}], "
                                + "exact: cos(x)"),
                Arguments.of(
                        "an Urysohn term",
                        1e-13,
                        "domain: {interval: [0, 1]}, manufacture: exp(x), terms: [{integrand: sin(x*u+xi)/3}]"),
                Arguments.of(
                        "an Urysohn term with a kink",
                        1e-13,
                        "domain: {interval: [0, 1]}, manufacture: exp(x), terms: [{integrand: "
                                + "1/sqrt(abs(x-xi)+u^2)}], guess: 1"),
                Arguments.of(
                        "an Urysohn term with a root",
                        1e-13,
                        "domain: {interval: [0, 1]}, manufacture: 1+x, terms: [{integrand: sin(sqrt(x-xi)*u), to:"
                                + " x}]"),
                Arguments.of(
                        "a kink that the solution causes",
                        1e-13,
                        "domain: {interval: [0, 1]}, manufacture: x-0.4999, terms: [{kernel: x+xi, integrand: "
                                + "abs(u)/3}]"),
                Arguments.of(
                        "a logarithm of the unknown",
                        1e-13,
                        "domain: {interval: [0, 1]}, manufacture: 2+x, terms: [{kernel: x, integrand: log(u)}]"),
                Arguments.of(
                        "a complex nonlinear equation",
                        1e-13,
                        "domain: {interval: [0, 1]}, manufacture: exp(3*i*x), terms: [{kernel: "
                                + "'hankel1(0,5*abs(x-xi))*i/4'},{kernel: 0.2, integrand: abs(u)^2*u}]"),
                Arguments.of(
                        "fourth order with an inner condition",
                        1e-13,
                        "domain: {interval: [0, 1]}, left: uxxxx, manufacture: sin(3*x), terms: [{kernel: x*xi, "
                                + "integrand: u*uxx}], conditions: [{at: 0},{at: 0, of: ux, value: 3},{at: 1, value: "
                                + "sin(3)},{at: 0.5, of: uxx, value: -9*sin(1.5)}]"),
                Arguments.of(
                        "a fractional derivative",
                        1e-13,
                        "domain: {interval: [0, 1]}, left: u, source: 1+x+2*sqrt(x), terms: [{kernel: "
                                + "-1/sqrt(x-xi), integrand: ux, to: x}], conditions: [{at: 0, value: 1}], exact: 1+x"),
                Arguments.of(
                        "a Wiener-Hopf equation",
                        1e-12,
                        "domain: {interval: [0,inf]}, source: 1, terms: [{kernel: 0.375*exp(-abs(x-xi))}], exact:"
                                + " 4-2*exp(-x/2), evaluate: {at: [0,1,10,1e4]}"),
                Arguments.of(
                        "a kernel that does not decay",
                        1e-13,
                        "domain: {interval: [0,inf]}, source: exp(-x), terms: [{kernel: exp(-x)/2}], exact: "
                                + "2*exp(-x), evaluate: {at: [0,1,10]}"),
                Arguments.of(
                        "tiny units",
                        1e-33,
                        "domain: {interval: [0,1e-9]}, source: 1e-20, terms: [{kernel: 1e9, to: x}], exact: "
                                + "1e-20*exp(1e9*x)"),
                Arguments.of(
                        "switches of both points",
                        1e-13,
                        "domain: {interval: [0,5]}, manufacture: floor(x), terms: [{kernel: "
                                + "0.02*floor(3*(x-xi))}]"),
                Arguments.of(
                        "a system",
                        1e-13,
                        "domain: {interval: [0, 1]}, fields: [u, v], equations: [{terms: [{integrand: u*v, to: "
                                + "x}]}, {left: vx - v, terms: [{kernel: -x*xi, integrand: u}]}], conditions: [{at: 0, of: "
                                + "v, value: 1}], manufacture: [sin(x), exp(x)], guess: [x, 1 + x]"));
    }

    static Stream<Arguments> severalVariables() {
        return Stream.of(
                Arguments.of(
                        "a region with a hole that touches",
                        1e-13,
                        "domain: {difference: [{box: [[-1,1],[-1,1]]},{ball: {center: [0,0], radius: 1}}]}, "
                                + "source: 1, terms: [{kernel: 0.1}], exact: 1/(1-0.1*(4-pi))"),
                Arguments.of(
                        "graphs of y",
                        1e-12,
                        "domain: {between: {y: [0,1], x: [y^3, sqrt(y)]}}, source: 1, terms: [{kernel: 1}], "
                                + "exact: 1/(1-5/12)"),
                Arguments.of(
                        "a partial integral",
                        1e-11,
                        "domain: {box: [[0,1],[0,1]]}, manufacture: sin(x+2*y), terms: [{kernel: x*eta, over: "
                                + "[eta]},{kernel: 0.3, to: [1,y], integrand: u^2}]"),
                Arguments.of(
                        "kinks along both axes",
                        1e-11,
                        "domain: {box: [[0,1],[0,1]]}, manufacture: exp(x*y), terms: [{kernel: "
                                + "exp(-abs(x-xi)-abs(y-eta))}]"),
                Arguments.of(
                        "a jump along an axis",
                        1e-13,
                        "domain: {box: [[0,1],[0,1]]}, source: 'where(x<0.51,1,0)', terms: [{kernel: 0.5}], "
                                + "exact: 'where(x<0.51,1,0)+0.51'"),
                Arguments.of(
                        "a slanted band",
                        1e-13,
                        "domain: {box: [[0,1],[0,1]]}, source: 'where(abs(x-y)<0.2,1,0)', terms: [{kernel: 0.5}], exact: 'where(abs(x-y)<0.2,1,0)+0.36'"),
                Arguments.of(
                        "a jump along a hyperbola",
                        1e-10,
                        "domain: {box: [[0,1],[0,1]]}, source: 'where(x*y<0.1,1,0)', terms: [{kernel: 0.5}], exact: 'where(x*y<0.1,1,0)+0.1+0.1*log(10)'"),
                Arguments.of(
                        "a kernel that ends at an ellipse",
                        1e-10,
                        "domain: {box: [[0,1],[0,1]]}, source: 1, terms: [{kernel: 'where(xi^2+4*eta^2<0.25,1,0)'}], exact: '1/(1-pi/32)'"),
                Arguments.of(
                        "a jump along a chord",
                        1e-10,
                        "domain: {ball: {center: [0,0], radius: 1}}, source: 'where(y>0.5,1,0)', terms: [{kernel: 0.5/pi}], exact: 'where(y>0.5,1,0)+1/3-sqrt(3)/4/pi'"),
                Arguments.of(
                        "a Volterra equation on a square",
                        1e-12,
                        "domain: {box: [[0,1],[0,1]]}, manufacture: x^2*exp(y), terms: [{kernel: xi^2 + "
                                + "exp(-2*eta), integrand: u^2, to: [x, y]}]"),
                Arguments.of(
                        "oscillation in time",
                        1e-11,
                        "domain: {interval: [0, 1]}, time: {to: 10}, source: sin(3*x), terms: [{kernel: tau-t, "
                                + "over: [tau]}], exact: sin(3*x)*cos(t)"),
                Arguments.of(
                        "fractional relaxation",
                        1e-7,
                        "domain: {interval: [0, 1]}, time: {to: 1}, source: 1+x, terms: [{kernel: "
                                + "-1/sqrt(pi*(t-tau)), over: [tau]}], exact: (1+x)*exp(t)*erfc(sqrt(t))"),
                Arguments.of(
                        "a solid",
                        1e-11,
                        "domain: {extrude: {base: {polygon: [[0,0],[1,0],[0,1]]}, z: [0,1]}}, manufacture: "
                                + "exp(x+y*z), terms: [{kernel: cos(x*xi+z-zeta), integrand: sin(u)}]"),
                Arguments.of(
                        "a logarithm on the disk",
                        1e-6,
                        "domain: {ball: {center: [0, 0], radius: 1}}, source: 1, terms: [{kernel: -log((x - xi)^2"
                                + " + (y - eta)^2)/pi}], exact: 'besselj(0, 2*sqrt(x^2 + y^2))/besselj(0, 2)'"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"roughFormulas", "otherForms", "severalVariables"})
    void theEstimateCoversASmallError(String title, double bound, String keys) {
        Solved solved = Solved.of(keys);

        assertThat(solved.error()).isLessThan(bound).isLessThanOrEqualTo(solved.number("error_estimate"));
    }

    /** The first has rank two, with a spot off its diagonal. The second is a ridge of mass 1/2 that moves with the point. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1/4 + exp(-((x - 0.3)^2 + (xi - 0.7)^2)/1e-6)/(4e-6*pi) | 16/11
            1e4/cosh(1e4*(xi - 0.2 - x^2/2))/(2*pi) | 2
            """)
    void aNarrowFeatureOfBothPointsIsFound(String kernel, String exact) {
        assertThat(Solved.of("domain: {interval: [0, 1]}, source: 1, evaluate: {at: [0.5]}, exact: " + exact
                                + ", terms: [{kernel: " + kernel + "}]")
                        .error())
                .isLessThan(1e-9);
    }

    @Test
    void aNarrowBellThatFallsAsAPowerIsFoundInThePlane() {
        Solved solved = Solved.of(
                "domain: {box: [[0, 1], [0, 1]]}, source: 1, terms: [{kernel: sqrt(0.5)/pi/3e-4/(1 + ((xi - 0.69)/3e-4)^4)}], tolerance: 1e-3, exact: 2");

        assertThat(solved.error()).isLessThan(2e-3);
    }

    @Test
    void aSpikeInUThatTheSolutionSkipsIsRefused() {
        assertThatThrownBy(
                        () -> Solved.of(
                                "domain: {interval: [0, 2]}, source: 0, terms: [{kernel: 1, integrand: 1/(1 + 1e4*exp(-(1e4*(u - 0.3))^2)), to: x}]"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("passes it unseen");
    }

    @Test
    void aHalfLineNeedsNoUnitOfLength() {
        Solved solved = Solved.of(
                "domain: {interval: [0, inf]}, define: {s: 1e8*x}, source: 1.2*exp(-2*s) - 0.3*exp(-s), terms: [{kernel: 0.3e8*exp(-1e8*abs(x - xi))}], exact: exp(-2*s), evaluate: {at: [0, 1e-9, 1e-8]}");

        assertThat(solved.error()).isLessThan(1e-13);
    }

    @Test
    void aKernelTooNarrowForThePlaneIsRefusedBeforeAnySolve() {
        assertThatThrownBy(
                        () -> Solved.of(
                                "domain: {box: [[0, 1], [0, 1]]}, source: 1, terms: [{kernel: 1e4*exp(-((x - xi)^2 + (y - eta)^2)/1e-5)}]"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("too narrow");
    }
}
