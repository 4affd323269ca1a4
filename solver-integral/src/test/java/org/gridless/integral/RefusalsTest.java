package org.gridless.integral;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RefusalsTest {
    static Stream<Arguments> saysWhyThereIsNoAnswer() {
        return Stream.of(
                Arguments.of(
                        "a Cauchy kernel",
                        "not integrable",
                        "domain: {interval: [0, 1]}, source: 1, terms: [{kernel: 1/(x-xi)}]"),
                Arguments.of(
                        "a pole",
                        "not integrable",
                        "domain: {interval: [0, 1]}, source: 1, terms: [{kernel: 1/(xi-0.3)^2}]"),
                Arguments.of(
                        "a pole that no formula shows",
                        "not integrable",
                        "domain: {interval: [0, 1]}, source: 1, terms: [{kernel: tan(3*xi)}]"),
                Arguments.of(
                        "a pole in the plane",
                        "not integrable",
                        "domain: {box: [[0,1],[0,1]]}, source: 1, terms: [{kernel: -0.2/((x-xi)^2+(y-eta)^2)}]"),
                Arguments.of(
                        "a high eigenvalue and no source",
                        "eigenvalue",
                        "domain: {interval: [0, 1]}, terms: [{kernel: '(11*pi/2)^2*min(x,xi)'}]"),
                Arguments.of(
                        "an eigenvalue in the plane",
                        "eigenvalue",
                        "domain: {box: [[0,1],[0,1]]}, source: 1, terms: [{kernel: 1}]"),
                Arguments.of(
                        "a kernel with a slanted jump",
                        "jumps or kinks along a curve",
                        "domain: {box: [[0,1],[0,1]]}, source: 1, terms: [{kernel: 'where(xi+eta<x+y,0.5,0)'}]"),
                Arguments.of(
                        "the first kind",
                        "first kind",
                        "domain: {interval: [0, 1]}, left: 0, source: 1, terms: [{kernel: 1/(1 + x + xi)}]"),
                Arguments.of(
                        "a blow-up",
                        "blows up near x = 1.0",
                        "domain: {interval: [0, 2]}, source: 1, terms: [{integrand: u^2, to: x}]"),
                Arguments.of(
                        "a blow-up at a loose tolerance",
                        "blows up",
                        "domain: {interval: [0, 2]}, source: 1, terms: [{integrand: u^2, to: x}], tolerance: 1e-10"),
                Arguments.of(
                        "no real solution",
                        "Newton did not converge",
                        "domain: {interval: [0, 1]}, source: 1, terms: [{integrand: u^2}]"),
                Arguments.of(
                        "an instability",
                        "grow along",
                        "domain: {interval: [0,40]}, source: 2*exp(-x)-1, terms: [{kernel: 1, to: x}], exact: "
                                + "exp(-x)"),
                Arguments.of(
                        "an instability in time",
                        "grow with time",
                        "domain: {interval: [0, 1]}, time: {to: 30}, source: 2*exp(-t)-1, terms: [{kernel: 1}], "
                                + "exact: exp(-t)"),
                Arguments.of(
                        "a spike for a solution",
                        "not resolved",
                        "domain: {interval: [0, 1]}, left: 0, source: -1, terms: [{kernel: 1, to: x}]"),
                Arguments.of(
                        "too many waves",
                        "too fast",
                        "domain: {interval: [0, 1]}, source: x, terms: [{kernel: 1, phase: 1e8*x*xi, integrand: "
                                + "u^2}]"),
                Arguments.of(
                        "the spectrum of a Volterra operator",
                        "Volterra",
                        "domain: {interval: [0, 1]}, terms: [{kernel: 1, to: x}], eigenvalues: 2"),
                Arguments.of(
                        "a tolerance below rounding",
                        "rounding",
                        "domain: {interval: [0, 1]}, source: 1, terms: [{kernel: 0.999999}], tolerance: 1e-14"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void saysWhyThereIsNoAnswer(String title, String cause, String keys) {
        assertThatThrownBy(() -> Solved.of(keys))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining(cause);
    }

    static Stream<Arguments> namesTheMistake() {
        return Stream.of(
                Arguments.of(
                        "NaN in the source",
                        "source: it or left is not finite",
                        "domain: {interval: [0, 1]}, source: log(x-0.5), terms: [{kernel: 1/2}]"),
                Arguments.of(
                        "NaN in the kernel",
                        "terms.0: is not finite",
                        "domain: {interval: [0, 1]}, source: 1, terms: [{kernel: sqrt(x-xi)}]"),
                Arguments.of(
                        "the unknown in the kernel", "integrand", "domain: {interval: [0, 1]}, terms: [{kernel: x*u}]"),
                Arguments.of(
                        "xi in the source",
                        "source: unknown name",
                        "domain: {interval: [0, 1]}, terms: [{kernel: x}], source: xi"),
                Arguments.of(
                        "too few conditions",
                        "conditions",
                        "domain: {interval: [0, 1]}, terms: [{kernel: x}], left: ux"),
                Arguments.of(
                        "source and manufacture",
                        "manufacture",
                        "domain: {interval: [0, 1]}, terms: [{kernel: x}], source: 1, manufacture: x"),
                Arguments.of("no nodes", "nodes", "domain: {interval: [0, 1]}, terms: [{kernel: x}], method: mldg"),
                Arguments.of(
                        "an Urysohn term for kumar-sloan",
                        "Hammerstein",
                        "domain: {interval: [0, 1]}, terms: [{integrand: sin(x*u)}], nodes: {grid: [9]}, method: "
                                + "kumar-sloan"),
                Arguments.of("a limit outside", "outside", "domain: {interval: [0, 1]}, terms: [{to: 2*x}]"),
                Arguments.of(
                        "limits on a disk",
                        "interval or a box",
                        "domain: {ball: {center: [0, 0], radius: 1}}, terms: [{to: [x, y]}]"),
                Arguments.of(
                        "a named term that is not used",
                        "uses it",
                        "domain: {interval: [0, 1]}, terms: [{name: total}]"),
                Arguments.of(
                        "eigenvalues of a nonlinear term",
                        "linear",
                        "domain: {interval: [0, 1]}, terms: [{integrand: u^2}], eigenvalues: 2"),
                Arguments.of("a misspelt variable", "over", "domain: {interval: [0, 1]}, terms: [{over: [tau]}]"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource
    void namesTheMistake(String title, String cause, String keys) {
        assertThatThrownBy(() -> Solved.of(keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }
}
