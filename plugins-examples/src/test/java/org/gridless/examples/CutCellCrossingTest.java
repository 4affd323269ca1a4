package org.gridless.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.runtime.ProblemFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The parts of {@code hp-galerkin}, each replaced by every other on the class path. */
class CutCellCrossingTest {
    /** The bases that need no nodes. */
    static final List<String> BASES = List.of("trefftz", "cell-polynomials");

    private static final String SQUARE = "domain: {box: [[0, 1], [0, 1]]}, ";

    /** The solutions are near 1. */
    private static final Map<String, String> PROBLEMS = Map.of(
            "plate",
            "problem: pde, " + SQUARE + "define: {f: exp(x)*cos(2*y)}, source: 3*f, tolerance: 1e-6,"
                    + " boundary: [{side: xmax, flux: f}, {value: f}], exact: f",
            "solid",
            "problem: elasticity, " + SQUARE + "plane: strain, material: {young: 1, poisson: 0.3}, tolerance: 1e-6,"
                    + " define: {f: exp(x)*cos(y), g: -exp(x)*sin(y)}, boundary: [{displacement: [f, g]}], exact: [f, g]",
            "cube",
            "problem: pde, domain: {box: [[0, 1], [0, 1], [0, 1]]}, define: {f: exp(x)*cos(y + z)}, source: f,"
                    + " tolerance: 1e-3, boundary: [{value: f}], exact: f",
            "step",
            "problem: pde, " + SQUARE + "source: 'where(x < 0.5, 2, 0)', tolerance: 1e-6,"
                    + " define: {f: 'where(x < 0.5, 0.75 + x - x^2, 1)'}, boundary: [{value: f}], exact: f");

    private static final List<String> SOUND_RULES = List.of("gauss-legendre", "clenshaw-curtis", "fejer");

    static Stream<Arguments> combinations() {
        return Stream.of("plate", "solid")
                .flatMap(problem -> BASES.stream()
                        .flatMap(basis -> CrossingTest.names("test").stream()
                                .flatMap(test -> CrossingTest.names("quadrature").stream()
                                        .map(rule -> Arguments.of(problem, basis, test, rule)))));
    }

    @ParameterizedTest
    @MethodSource("combinations")
    void itMeetsTheToleranceOrIsRefusedWithItsReason(String problem, String basis, String test, String rule) {
        double error;
        try {
            error = Problems.error(file(
                    problem,
                    "{name: hp-galerkin, basis: " + basis + ", test: " + test + ", quadrature: " + rule + "}"));
        } catch (InputException refusal) {
            assertThat(refusal.key()).isIn("method.quadrature", "method.test");
            assertThat(test.equals("galerkin") && SOUND_RULES.contains(rule))
                    .as(refusal.getMessage())
                    .isFalse();
            return;
        }
        assertThat(test).isEqualTo("galerkin");
        assertThat(error).isLessThan(3e-6);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cube  | {name: hp-galerkin, basis: cell-polynomials, quadrature: fejer} | 3e-3
            step  | {name: hp-galerkin, quadrature: fejer}                          | 1e-9
            plate | {name: hp-galerkin, quadrature: {points: 20, panels: 2}}        | 3e-6
            plate | {name: hp-galerkin, solver: direct}                             | 3e-6
            """)
    void soDoOtherShapesAndOptions(String problem, String method, double bound) {
        assertThat(Problems.error(file(problem, method))).isLessThan(bound);
    }

    /** In the plane, 2p + 1 harmonic polynomials and x² + y² take the place of all (p + 1)(p + 2)/2. */
    @Test
    void theBasisSetsTheUnknownsOfACell() {
        ProblemFile harmonic =
                ProblemFile.parse("{problem: pde, " + SQUARE + "boundary: [{value: x*y}]}", Path.of("harmonic.yaml"));

        int few = unknowns(harmonic.with("method", "{name: hp-galerkin, degree: 5}"));
        int all = unknowns(harmonic.with("method", "{name: hp-galerkin, degree: 5, basis: cell-polynomials}"));

        assertThat(few % 12).isZero();
        assertThat(all).isEqualTo(few / 12 * 21);
    }

    @ParameterizedTest
    @ValueSource(strings = {"plate", "solid"})
    void theTwoGalerkinMethodsDifferInTheirBasisAlone(String problem) {
        ProblemFile onNodes = file(problem, "direct-galerkin").with("nodes", "{grid: [9, 9]}");

        assertThat(Problems.error(file(problem, "{name: direct-galerkin, basis: trefftz}")))
                .isEqualTo(Problems.error(file(problem, "hp-galerkin")));
        assertThat(Problems.error(onNodes.with("method", "{name: hp-galerkin, basis: reconstruction}")))
                .isEqualTo(Problems.error(onNodes))
                .isLessThan(1e-2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            plate | {name: hp-galerkin, quadrature: {points: 5}}                | must be exact to degree 23
            cube  | {name: hp-galerkin, quadrature: {points: 40}}               | the limit on these cells is 32
            step  | {name: hp-galerkin, quadrature: clenshaw-curtis}            | where these formulas jump
            plate | {name: hp-galerkin, solver: multigrid}                      | must be direct
            plate | {name: hp-galerkin, basis: mls, degree: 3}                  | give it on the basis
            plate | {name: dmlpg5, basis: trefftz}                              | must be galerkin
            plate | {name: dmlpg5, basis: trefftz, test: galerkin, overtest: 2} | must be 1
            """)
    void anUnsoundCombinationIsRefused(String problem, String method, String reason) {
        assertThatThrownBy(() -> Problems.error(file(problem, method)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    private static int unknowns(ProblemFile file) {
        return ((Number) Problems.GRIDLESS.solve(file).results().entries().get("unknowns")).intValue();
    }

    private static ProblemFile file(String problem, String method) {
        return ProblemFile.parse("{" + PROBLEMS.get(problem) + ", method: " + method + "}", Path.of("crossing.yaml"));
    }
}
