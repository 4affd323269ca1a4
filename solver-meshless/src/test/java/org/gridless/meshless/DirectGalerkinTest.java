package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gridless.meshless.PdeFiles.GRIDLESS;
import static org.gridless.meshless.PdeFiles.SQUARE;
import static org.gridless.meshless.PdeFiles.error;
import static org.gridless.meshless.PdeFiles.number;
import static org.gridless.meshless.PdeFiles.solve;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.runtime.Report;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The default method for PDEs, on manufactured solutions and closed forms. */
class DirectGalerkinTest {
    private static final String WAVE =
            "define: {f: exp(x)*sin(3*y)}, source: 8*f, boundary: [{side: xmin, value: f}, {flux: nx*f + 3*ny*exp(x)*cos(3*y)}], ";

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void convergesAtOrderDegreePlusOne(int degree) {
        IntFunction<Double> rms = n -> number(
                solve(SQUARE + WAVE + "exact: f, evaluate: {grid: [30, 30]}, nodes: {count: " + n
                        + "}, method: {degree: " + degree + "}"),
                "error_rms");

        assertThat(Math.log(rms.apply(200) / rms.apply(800)) / Math.log(2)).isGreaterThan(degree + 0.5);
    }

    /** A polynomial is reproduced exactly only if cells, faces and walls fit together. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # domain | nodes | its measure
            {union: [{box: [[0, 2], [0, 1]]}, {box: [[1, 3], [0, 2]]}]} | {grid: [13, 9]} | 5
            {difference: [{box: [[0, 1], [0, 1]]}, {box: [[0.25, 2], [0.4999, 0.5001]]}]} | {count: 200} | 0.99985
            {difference: [{box: [[0, 1], [0, 1]]}, {box: [[0.25, 0.75], [0.25, 0.75]]}]} | {grid: [11, 11]} | 0.75
            {intersection: [{ball: {center: [0, 0], radius: 1}}, {box: [[0, 2], [0, 2]]}]} | {halton: 150} | 0.785398
            {between: {x: [0, 1], y: [x^2, sqrt(x)]}} | {spacing: 0.04 + 0.04*x} | 0.333333
            """)
    void reproducesAPolynomialOnAnyShape(String domain, String nodes, double area) {
        String keys = "domain: " + domain + ", nodes: " + nodes + ", ";

        assertThat(
                        error(
                                keys
                                        + "define: {f: x^3 - x*y}, source: -6*x, boundary: [{where: ny < 0, value: f}, {flux: nx*(3*x^2 - y) - ny*x}]"))
                .isLessThan(1e-6);
        assertThat(number(solve(keys + "boundary: [{value: 1}]"), "integral")).isCloseTo(area, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {difference: [{box: [[0, 1], [0, 1], [0, 1]]}, {box: [[0.5, 1], [0.5, 1], [0.5, 2]]}]} | 0.875
            {difference: [{box: [[0, 1], [0, 1], [0, 1]]}, {ball: {center: [1, 1, 1], radius: 0.5}}]} | 0.93455
            {extrude: {base: {polygon: [[0, 0], [1, 0], [0.5, 0.4], [0, 1]]}, z: [0, 1]}} | 0.45
            """)
    void reproducesAPolynomialInASolid(String domain, double volume) {
        String keys = "domain: " + domain + ", nodes: {count: 120}, ";

        assertThat(
                        error(
                                keys
                                        + "define: {f: x*y + z^2}, source: -2, boundary: [{side: zmin, value: f}, {flux: nx*y + ny*x + 2*nz*z}]"))
                .isLessThan(1e-6);
        assertThat(number(solve(keys + "boundary: [{value: 1}]"), "integral")).isCloseTo(volume, within(1e-3));
    }

    @Test
    void aCrackFarThinnerThanTheSpacingStillSeparatesItsSides() {
        String crack =
                "domain: {difference: [{box: [[-1, 1], [-1, 1]]}, {box: [[0, 2], [-1e-4, 1e-4]]}, {ball: {center: [0, 0], radius: 0.3}}]}, ";

        assertThat(error(crack
                        + "define: {f: \"atan2(y, -x)\"}, nodes: {count: 900}, evaluate: {at: [[0.63, 2e-4], [0.81, -2e-4]]},"
                        + " boundary: [{side: [xmin, xmax, ymin, ymax], value: f}, {flux: (y*nx - x*ny)/(x^2 + y^2)}]"))
                .isLessThan(1e-3);
    }

    /** With a reaction -u, the integral of u is the total inflow. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [[0, 1], [0, 1]] | abs(x - 0.37) < 1e-4 | 2e-4 | 1e-8
            [[0, 1], [0, 1], [0, 1]] | (x - 0.37)^2 + (z - 0.6)^2 < 1e-4 | 3.14159e-4 | 1e-2
            """)
    void aLoadPatchSmallerThanACellKeepsItsTotal(String box, String patch, double total, double relative) {
        Report report = solve("domain: {box: " + box
                + "}, reaction: -u, nodes: {count: 100}, boundary: [{side: ymax, where: " + patch + ", flux: 1}]");

        assertThat(number(report, "integral")).isCloseTo(total, within(relative * total));
    }

    /** The fourth power of the spacing is 1e-5; the bounds scale it by the solution's fourth derivatives. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            define: {f: log(1 + 5*x + 4*x*y)}, diffusion: exp(u), boundary: [{value: f}] | 2e-2
            define: {f: sqrt(1 + x + y)}, diffusion: u, boundary: [{value: f}] | 1e-5
            define: {f: 1 + x}, boundary: [{side: xmin, value: 1}, {side: xmax, flux: 17 - u^4}] | 1e-8
            define: {f: x*y}, diffusion: [[2, x], [x, 3]], velocity: [y, 1], source: y^2 - 2*x, boundary: [{value: f}] | 1e-8
            define: {f: cos(pi*x) + 3}, source: pi^2*cos(pi*x), mean: 3 | 1e-4
            define: {f: sin(x - y)}, diffusion: 0, velocity: [1, 1], boundary: [{side: [xmin, ymin], value: f}] | 1e-5
            define: {f: exp(-pi^2*t)*cos(pi*x)}, initial: f, time: {to: 0.1} | 3e-5
            define: {f: sin(t + x)}, diffusion: 1 + t, reaction: f^3 - u^3, source: cos(t + x) + (1 + t)*f, initial: f, boundary: [{value: f}], time: {to: 0.5} | 1e-5
            """)
    void solvesEachKindOfTerm(String keys, double bound) {
        assertThat(error(SQUARE + "nodes: {count: 300}, " + keys)).isLessThan(bound);
    }

    @Test
    void refinesACornerUntilItsEstimateCoversTheError() {
        Report report = solve(
                "domain: {polygon: [[0, -1], [1, -1], [1, 1], [-1, 1], [-1, 0], [0, 0]]}, boundary: [{value: f}], exact: f,"
                        + " define: {f: \"(x^2 + y^2)^(1/3)*sin(2/3*(atan2(y - x, x + y) + 3*pi/4))\"}, tolerance: 3e-4, evaluate: {at: [[0.05, 0.05], [0.5, -0.5]]}");

        assertThat(number(report, "error_max"))
                .isLessThan(number(report, "error_estimate"))
                .isLessThan(3e-4);
        assertThat(number(report, "unknowns")).isLessThan(5000);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "domain: {box: [[0, 1], [0, 1]]}, source: 1e8/pi*exp(-((x - 0.31)/1e-4)^2)*exp(-((y - 0.27)/1e-4)^2), reaction: -u",
                "domain: {box: [[0, 1], [0, 1]]}, boundary: [{side: ymin, flux: 1e4/sqrt(pi)*exp(-((x - 0.31)/1e-4)^2)}], reaction: -u",
                "domain: {interval: [0, 1]}, initial: 1e4/sqrt(pi)*exp(-((x - 0.31)/1e-4)^2), time: {to: 1}",
                "domain: {interval: [0, 1]}, initial: 0, source: 1e4/sqrt(pi)*exp(-((t - 0.31)/1e-4)^2), time: {to: 1}"
            })
    void aSpikeOfUnitMassBetweenTheNodesOrTheStepsIsFound(String keys) {
        assertThat(number(solve(keys + ", tolerance: 1e-2"), "integral")).isCloseTo(1, within(1e-2));
    }

    @Test
    void aSmallHeaterIsFoundThoughALineOfTheSearchOnlyTouchesIt() {
        Report report = solve("""
                parameters: {L: 1.6402472614143326, a: 1.2721864560577648e-4, c: -0.38664649578729493, s: 0.9222280017953289},
                define: {p: x - 0.2961397806386781, q: y - 0.6231506158308118, X: (c*p + s*q)/L, Y: (-s*p + c*q)/L},
                domain: {ball: {center: [0.2961397806386781, 0.6231506158308118], radius: L}},
                source: (X^2 + Y^2 < a^2)*4/(L^4*a^2*pi), boundary: [{value: 0}], tolerance: 2e-2""");

        assertThat(number(report, "integral")).isCloseTo(1, within(2e-2));
    }

    @Test
    void aBoxPulseIsSummedToTheTolerance() {
        assertThat(
                        error(
                                "define: {f: 2}, domain: {interval: [0, 1]}, initial: 1, source: 1e3*(0.4 <= t <= 0.401), time: {to: 1}, nodes: {count: 20}"))
                .isLessThan(2e-6);
    }

    @Test
    void aSpikeBetweenGivenNodesWarns() {
        assertThat(solve(SQUARE + "source: (x - 0.31)^2 + (y - 0.27)^2 < 1e-8, reaction: -u, nodes: {count: 100}")
                        .warnings())
                .singleElement()
                .asString()
                .contains("near (0.31, 0.27)");
    }

    @Test
    void multigridTakesFewIterations() {
        Report report = solve(SQUARE + WAVE + "exact: f, nodes: {count: 4000}, method: {solver: multigrid}");

        assertThat(number(report, "linear_iterations")).isBetween(1.0, 30.0);
        assertThat(number(report, "error_max")).isLessThan(2e-6);
    }

    @Test
    void aProgramGetsAFieldAndItsHistoryWhateverTheThreads() {
        Pde problem = Pde.on(Domain.interval(0, 1))
                .source(Field.of(x -> 2 * x))
                .time(TimeSpan.of(0, 2).withStep(0.3).keeping(0, 1))
                .nodes(NodeSet.count(40))
                .build();

        PdeSolution solution = GRIDLESS.solve(problem);

        assertThat(solution.history()).extracting(PdeSolution.Snapshot::time).containsExactly(0.0, 1.0);
        assertThat(solution.history().get(1).integral()).isCloseTo(1, within(1e-10));
        assertThat(solution.steps()).isEqualTo(8);
        assertThat(GRIDLESS.withExecutor(Runnable::run).solve(problem).at(0.3)).isEqualTo(solution.at(0.3));
    }

    @Test
    void readsBothFormsOfStlAndRefusesAnOpenSurface(@TempDir Path folder) throws IOException {
        int[][] corners = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
        ByteBuffer binary = ByteBuffer.allocate(84 + 4 * 50)
                .order(java.nio.ByteOrder.LITTLE_ENDIAN)
                .put("solid".getBytes(StandardCharsets.UTF_8))
                .putInt(80, 4);
        List<String> facets = new ArrayList<>();
        for (int t = 0; t < 4; t++) {
            StringBuilder facet = new StringBuilder("facet normal 0 0 0\nouter loop\n");
            for (int v = 0; v < 3; v++) {
                int[] c = corners[(t + v) % 4];
                facet.append("vertex %d %d %d\n".formatted(c[0], c[1], c[2]));
                binary.position(96 + 50 * t + 12 * v)
                        .putFloat((float) c[0])
                        .putFloat((float) c[1])
                        .putFloat((float) c[2]);
            }
            facets.add(facet + "endloop\nendfacet\n");
        }
        Function<Path, Report> solved =
                file -> solve("domain: {stl: '" + file + "'}, boundary: [{value: 6}], nodes: {count: 60}");
        Path open = Files.writeString(folder.resolve("open.stl"), String.join("", facets.subList(0, 3)));

        assertThat(number(solved.apply(Files.write(folder.resolve("b.stl"), binary.array())), "integral"))
                .isCloseTo(1, within(1e-7));
        assertThat(number(
                        solved.apply(Files.writeString(folder.resolve("a.stl"), String.join("", facets))), "integral"))
                .isCloseTo(1, within(1e-7));
        assertThatThrownBy(() -> solved.apply(open))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("not closed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            boundary: [{where: x > 2, value: 1}] | boundary.0: matches no part
            boundary: [{value: 0}, {side: xmin, flux: 1}] | an earlier entry
            boundary: [{value: 0, flux: 1}] | not both
            boundary: [{side: zmin, value: 0}] | no such axis
            boundary: [{value: 0}], diffusion: x - 0.5 | diffusion: is negative
            boundary: [{value: 0}], diffusion: [[1, 2], [2, 1]] | negative in some direction
            boundary: [{value: 0}], diffusion: [[1, x], [0, 1]] | not symmetric
            boundary: [{value: 0}], source: log(x - 0.5) | source: is not finite at
            boundary: [{value: 0}], mean: 0 | mean: is only for
            velocity: [1] | needs 2 components
            initial: x | needs the key time
            boundary: [{value: 0}], evaluate: {at: [[2, 2]]} | outside the domain
            """)
    void refusesWrongInput(String keys, String message) {
        assertThatThrownBy(() -> solve(SQUARE + "nodes: {count: 100}, " + keys))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nodes: {count: 100}, source: cos(pi*x) | Add mean: 0
            nodes: {count: 100}, source: 1, mean: 0 | out of balance
            nodes: {count: 600}, source: 1, reaction: 2*pi^2*u, boundary: [{value: 0}] | resonance
            nodes: {count: 100}, reaction: 9*exp(u), boundary: [{value: 0}] | Newton
            nodes: {count: 40}, reaction: u^2, initial: 1, time: {to: 2}, tolerance: 1e-3 | blows up
            nodes: {grid: [30, 2]}, boundary: [{value: 0}], method: {degree: 5} | cannot determine
            """)
    void refusesWhatHasNoUniqueSolution(String keys, String message) {
        assertThatThrownBy(() -> solve(SQUARE + keys))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining(message);
    }

    @Test
    void transportNeedsAValueWhereItFlowsIn() {
        assertThatThrownBy(() -> solve(SQUARE
                        + "diffusion: 0, velocity: [1, 0], boundary: [{side: xmax, value: 0}], nodes: {count: 100}"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("flows in at (0,");
    }

    @Test
    void anUnresolvedLayerIsFlaggedWhereItIsLookedAt() {
        String layer = SQUARE
                + "diffusion: 1e-7, velocity: [1, 0], boundary: [{side: xmin, value: 1}, {side: xmax, value: 0}], evaluate: ";

        assertThat(solve(layer + "{at: [[0.9999999, 0.5]]}, nodes: {count: 200}")
                        .warnings())
                .singleElement()
                .asString()
                .contains("is not met");
        assertThat(solve(layer + "{at: [[0.3, 0.5]]}, nodes: {count: 200}").warnings())
                .isEmpty();
    }

    @Test
    void aSeparatePartWithoutAValueIsNamed() {
        assertThatThrownBy(
                        () -> solve(
                                "domain: {union: [{interval: [0, 1]}, {interval: [2, 3]}]}, boundary: [{side: xmin, value: 0}], nodes: {grid: [61]}"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("separate part of the domain around (2");
    }

    /** Bratu's problem with a factor of 2 has u(1/2) = 2 log cosh(θ/4), for θ = 2 cosh(θ/4) = 2.35755105. */
    @Test
    void aLaterRoundStartsNewtonsMethodFromTheSolutionBefore() {
        Report report = solve("domain: {interval: [0, 1]}, reaction: 2*exp(u), boundary: [{value: 0}], "
                + "evaluate: {at: [0.5]}, exact: 2*log(cosh(2.35755105/4))");

        assertThat(number(report, "error_max")).isLessThan(1e-6);
        assertThat(number(report, "iterations")).isLessThanOrEqualTo(2);
    }
}
