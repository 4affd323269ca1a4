package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.meshless.PdeFiles.SQUARE;
import static org.gridless.meshless.PdeFiles.error;
import static org.gridless.meshless.PdeFiles.number;
import static org.gridless.meshless.PdeFiles.solve;

import java.util.List;
import java.util.function.IntFunction;
import org.gridless.api.Choice;
import org.gridless.api.InputException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Formula;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The Petrov-Galerkin methods and finite differences, on manufactured solutions. */
class LocalMethodsTest {
    private static final String MIXED = SQUARE + "define: {f: exp(x)*sin(2*y)}, source: 3*f, exact: f,"
            + " boundary: [{side: [xmin, ymin], value: f}, {flux: nx*f + 2*ny*exp(x)*cos(2*y) + f - u}], ";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dmlpg1 | 1.5
            dmlpg1, subdomain: ball | 1.5
            dmlpg2 | 1.5
            dmlpg4 | 1.5
            dmlpg5 | 1.5
            dmlpg5, basis: {degree: 4, width: 0.8} | 3.3
            dmlpg5, overtest: 2 | 1.3
            dmlpg5, basis: {name: rbf, degree: 2} | 1.5
            mlpg1 | 1.3
            mlpg2 | 1.5
            mlpg4 | 1.3
            mlpg5 | 1.3
            rbf-fd | 2.8
            """)
    void convergesWithFluxConditions(String method, double order) {
        IntFunction<Double> rms = n -> number(
                solve(MIXED + "nodes: {grid: [" + n + ", " + n + "]}, method: {name: " + method + "}"), "error_rms");

        assertThat(Math.log(rms.apply(9) / rms.apply(17)) / Math.log(2)).isGreaterThan(order);
    }

    /** The problem of Mirzaei and Schaback (2013), table 3, at a spacing of 0.1. */
    @Test
    void solvesFrankesProblemAsPublished() {
        String franke =
                "0.75*exp(-((9*x-2)^2 + (9*y-2)^2)/4) + 0.75*exp(-(9*x+1)^2/49 - (9*y+1)^2/10) + 0.5*exp(-((9*x-7)^2 + (9*y-3)^2)/4) - 0.2*exp(-(9*x-4)^2 - (9*y-7)^2)";
        Graph graph = new Graph("x", "y");
        Expr f = graph.parse(Formula.of(franke), "f");
        Expr laplacian = graph.variables().values().stream()
                .map(v -> f.derivative(v).orElseThrow().derivative(v).orElseThrow())
                .reduce(Expr::plus)
                .orElseThrow();
        Pde problem = Pde.on(Domain.box(0, 1, 0, 1))
                .source(new FormulaField(List.of(laplacian.times(-1)), 0))
                .boundary(BoundaryCondition.value(franke))
                .nodes(NodeSet.grid(11, 11))
                .build();

        PdeSolution solution = PdeFiles.GRIDLESS.solve(
                problem,
                Choice.of("dmlpg5")
                        .with("basis", Choice.defaults().with("degree", 4).with("width", 0.8)));

        // The method's own discrete values, from an independent NumPy implementation.
        assertThat(solution.at(0.4, 0.9).re()).isCloseTo(-0.0343, within(1e-3));
        assertThat(solution.at(0.6, 0.9).re()).isCloseTo(0.00095, within(1e-3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dmlpg1", "dmlpg2", "dmlpg4", "dmlpg5", "rbf-fd"})
    void reproducesAQuadraticThroughAllTermsInTimeAndInASolid(String method) {
        String terms =
                "define: {f: x*y + t}, diffusion: 1 + x, velocity: [1, 0], reaction: f^2 - u^2, source: 1, initial: f, time: {to: 0.2, step: 0.1},"
                        + " boundary: [{where: x < 0.5, value: f}, {flux: (1 + x)*(nx*y + ny*x)}], ";
        String solid =
                "domain: {box: [[0, 1], [0, 1], [0, 1]]}, define: {f: x*y + z^2}, source: -2, nodes: {grid: [5, 5, 5]},"
                        + " boundary: [{side: [zmin, xmin], value: f}, {flux: nx*y + ny*x + 2*nz*z}], ";
        String chosen = "method: {name: " + method + ", basis: {degree: 2}}";

        assertThat(error("domain: {ball: {center: [0, 0], radius: 1}}, nodes: {count: 60}, " + terms + chosen))
                .isLessThan(1e-6);
        assertThat(error(solid + chosen)).isLessThan(1e-6);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dmlpg5, basis: {degree: 1} | at least 2
            dmlpg4, subdomain: box | needs a ball
            mlpg5, overtest: 0.5 | from 1 to 10
            dmlpg1, solver: cg | needs a symmetric matrix
            """)
    void refusesAnUnsoundCombination(String method, String message) {
        assertThatThrownBy(() -> solve(MIXED + "nodes: {grid: [7, 7]}, method: {name: " + method + "}"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
