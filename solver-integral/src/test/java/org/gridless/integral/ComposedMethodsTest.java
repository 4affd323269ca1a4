package org.gridless.integral;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.gridless.api.Choice;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.geometry.NodeGenerator;
import org.gridless.numerics.parallel.PostSolveRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The bounds for published examples are three times their tables' entries. */
class ComposedMethodsTest {
    private static final String LINE = "domain: {interval: [0, 1]}, ";
    private static final String HAMMERSTEIN =
            LINE + "manufacture: exp(x), terms: [{kernel: x*xi, integrand: sin(u)}], ";
    private static final String SQUARE =
            "domain: {box: [[0, 1], [0, 1]]}, manufacture: exp(x + y), terms: [{kernel: x*eta}], ";

    /** The order is the degree and one, and more where Galerkin's method or the iteration gains. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "collocation; 3",
                "galerkin; 3",
                "kumar-sloan; 3",
                "mldg; 3",
                "mls-discrete-collocation; 3",
                "mls-gauss; 2",
                "imls-collocation; 3",
                "mls-collocation; 3",
                "{name: mls-collocation, basis: {degree: 3}}; 4",
                "{name: collocation, overtest: 3}; 3",
                "{name: collocation, quadrature: graded-gauss}; 3",
                "{name: collocation, basis: rbf}; 2",
                "{name: galerkin, basis: imls, iterate: true}; 4"
            })
    void convergesWithItsOrder(String method, double order) {
        double coarse = Solved.of(HAMMERSTEIN + "evaluate: {grid: 301}, nodes: {grid: [11]}, method: " + method)
                .error();
        double fine = Solved.of(HAMMERSTEIN + "evaluate: {grid: 301}, nodes: {grid: [41]}, method: " + method)
                .error();

        assertThat(Math.log(coarse / fine) / Math.log(4)).isGreaterThan(order - 0.4);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"collocation", "galerkin", "{name: collocation, overtest: 2}", "{name: collocation, basis: imls}"
            })
    void derivativesCostOneOrder(String method) {
        String keys = LINE
                + "left: ux, manufacture: exp(x), terms: [{kernel: x*xi}], conditions: [{at: 0, value: 1}], method: "
                + method;

        assertThat(Solved.of(keys + ", nodes: {grid: [41]}").error())
                .isLessThan(Solved.of(keys + ", nodes: {grid: [11]}").error() / 9);
    }

    /** Assari (2018), example 4.1; in double precision the error stalls at 3e-8. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"{grid: [18]}; 1e-11", "{halton: 18}; 1e-8", "{spacing: 0.05 + 0.02*x}; 1e-9"})
    void flatKernelsPassTheLimitOfDoublesOnAnyNodes(String nodes, double bound) {
        Solved solved =
                Solved.of("domain: {interval: [0, log(3)]}, manufacture: x/sqrt(1 + x^2), method: rbf-collocation,"
                        + " terms: [{kernel: log(1 + x^2 + xi^2)/(x^2*xi + pi), integrand: sinh(u + xi)/(xi^2*cosh(xi) + 1)}],"
                        + " nodes: " + nodes);

        assertThat(solved.error()).isLessThan(bound);
    }

    /** Assari and Dehghan, example 5.1, with the kernel that fits its source. */
    @Test
    void mldgMeetsItsTableWithALogarithmicKernel() {
        Solved solved = Solved.of(
                LINE + "manufacture: x/sqrt(1 + x), guess: x - 0.3*x^2, method: mldg, nodes: {grid: [33]},"
                        + " terms: [{kernel: -((xi + 1)/sqrt(1 + x)*log(abs(x - xi)) + (x^2 + 1)/(xi + 1)), integrand: u^2}]");

        assertThat(solved.error()).isLessThan(1.2e-5);
    }

    /** Assari, Adibi and Dehghan (2013), example 5.4. */
    @Test
    void discreteCollocationMeetsItsTableForAVolterraEquation() {
        Solved solved =
                Solved.of("domain: {box: [[0, 1], [0, 1]]}, source: x^2*exp(y) + x^7/14 - x^7*exp(2*y)/14 - x^5*y/5,"
                        + " terms: [{kernel: xi^2 + exp(-2*eta), integrand: u^2, to: [x, y]}], exact: x^2*exp(y),"
                        + " method: mls-discrete-collocation, nodes: {grid: [5, 5]}");

        assertThat(solved.error()).isLessThan(8.4e-3);
    }

    /** El Jid (2019), example 3, and Asgari, Mesforush and Nazemi (2021), example 5.2, both at the nodes. */
    @Test
    void singleGaussRulesMeetTheirTables() {
        Solved linear =
                Solved.of(LINE + "source: exp(2*x + 1/3), terms: [{kernel: -exp(2*x - 5*xi/3)/3}], exact: exp(2*x),"
                        + " method: mls-gauss, nodes: {grid: [10]}, evaluate: nodes");
        Solved mixed = Solved.of(LINE + "source: exp(x) - 1 - x, terms: [{to: x}, {kernel: x}], exact: x*exp(x),"
                + " method: imls-collocation, nodes: {grid: [101]}, evaluate: nodes");

        assertThat(linear.error()).isLessThan(1e-3);
        assertThat(mixed.error()).isLessThan(7.3e-7);
    }

    @Test
    void mlsCollocationConvergesOnARegionWithAHole() {
        String keys =
                "domain: {difference: [{polygon: [[0, 0], [1, 0], [0.8, 1], [0, 1]]}, {ball: {center: [0.4, 0.5], radius: 0.2}}]},"
                        + " manufacture: sin(x + 2*y), terms: [{kernel: x*eta - y}], method: mls-collocation, evaluate: {grid: 21}, nodes: ";

        assertThat(Solved.of(keys + "{spacing: 0.05}").error())
                .isLessThan(Solved.of(keys + "{spacing: 0.2}").error() / 25);
    }

    @Test
    void rectangularSupportsConvergeAndReachTheirCorners() {
        String keys = SQUARE + "method: {name: mls-gauss, basis: product-mls}, evaluate: {grid: 31}, nodes: ";
        Nodes nodes = NodeGenerator.generate(Domain.box(0, 4, 0, 4), NodeSet.grid(5, 5), PostSolveRun.SERIAL);
        Basis basis = Solved.GRIDLESS
                .part(Basis.Factory.class, Choice.of("product-mls"))
                .on(nodes);
        double[] shapes = new PatchDiscretization(2, basis, new Collocation(nodes))
                .sample(Points.ofRows(new double[] {1.8, 1.8}), Partial.VALUE)
                .toArray()[0];

        assertThat(Solved.of(keys + "{grid: [17, 17]}").error())
                .isLessThan(Solved.of(keys + "{grid: [5, 5]}").error() / 10);
        // The node (0, 0) is 2.5 spacings away, outside a round support of 2.
        assertThat(shapes[0]).isNotZero();
    }

    @Test
    void monteCarloGainsWithTheRootOfItsCount() {
        double[] rms = IntStream.of(100, 6400)
                .mapToDouble(count -> Math.sqrt(IntStream.rangeClosed(1, 8)
                        .mapToDouble(seed -> Solved.of(
                                        "domain: {ball: {center: [0, 0], radius: 1}}, source: 1 - pi/8, exact: 1,"
                                                + " terms: [{kernel: xi^2/2}], nodes: {count: 12}, method: {name: collocation,"
                                                + " basis: {degree: 1}, quadrature: {name: monte-carlo, count: " + count
                                                + ", seed: " + seed + "}}")
                                .error())
                        .map(error -> error * error)
                        .sum()))
                .toArray();

        assertThat(rms[0] / rms[1]).isBetween(3.0, 24.0);
    }

    @Test
    void oneChebyshevPolynomialNeedsNoNodes() {
        assertThat(Solved.of(HAMMERSTEIN + "method: {name: collocation, basis: chebyshev}")
                        .error())
                .isLessThan(1e-13);
        assertThat(Solved.of(SQUARE + "method: {name: galerkin, basis: {name: chebyshev, degree: 7}}")
                        .error())
                .isLessThan(1e-7);
    }
}
