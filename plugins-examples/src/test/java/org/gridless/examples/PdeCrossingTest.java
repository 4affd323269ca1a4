package org.gridless.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.runtime.ProblemFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every basis on nodes, test and quadrature on the class path, crossed in the kinds {@code pde} and {@code elasticity}. */
class PdeCrossingTest {
    /** Each takes a value on one side and fluxes elsewhere; %d is the number of nodes along an axis. */
    private static final Map<String, String> PROBLEMS = Map.of(
            "rod",
            "problem: pde, domain: {interval: [0, 1]}, nodes: {grid: [%d]}, diffusion: 1 + x, source: -(2 + x)*exp(x),"
                    + " boundary: [{side: xmin, value: 1}, {flux: 2*e}], exact: exp(x)",
            "plate",
            "problem: pde, domain: {box: [[0, 1], [0, 1]]}, nodes: {grid: [%1$d, %1$d]}, define: {f: exp(x)*cos(y)},"
                    + " boundary: [{side: xmax, flux: f}, {value: f}], exact: f",
            "solid",
            "problem: elasticity, domain: {box: [[0, 1], [0, 1]]}, nodes: {grid: [%1$d, %1$d]}, plane: strain,"
                    + " material: {young: 1, poisson: 0.3}, define: {f: exp(x)*cos(y), g: -exp(x)*sin(y)},"
                    + " boundary: [{displacement: [f, g]}], exact: [f, g]");

    /** These fit anew at every point, which takes seconds in the plane; there one test stands for all. */
    private static final List<String> SLOW = List.of("imls", "product-mls", "pu");

    static Stream<Arguments> combinations() {
        List<String> bases = new ArrayList<>(CrossingTest.names("basis"));
        bases.removeAll(CutCellCrossingTest.BASES);
        bases.addAll(List.of(
                "{name: rbf, kernel: gaussian}", "{name: rbf, kernel: quintic, degree: 3}", "{name: mls, degree: 1}"));
        return bases.stream()
                .flatMap(basis -> CrossingTest.names("test").stream()
                        .flatMap(test -> Stream.concat(
                                CrossingTest.names("quadrature").stream()
                                        .map(rule -> Arguments.of("rod", basis, test, rule)),
                                Stream.of("plate", "solid")
                                        .filter(name -> !SLOW.contains(basis)
                                                || (name.equals("plate") && test.equals("flux-balance")))
                                        .map(name -> Arguments.of(name, basis, test, "gauss-legendre")))));
    }

    @ParameterizedTest
    @MethodSource("combinations")
    void itConvergesOrIsRefusedWithItsReason(String problem, String basis, String test, String rule) {
        String method = "{name: direct-galerkin, basis: " + basis + ", test: " + test + ", quadrature: " + rule + "}";
        double coarse;
        try {
            coarse = error(problem, method, problem.equals("rod") ? 9 : 5);
        } catch (InputException refusal) {
            assertThat(refusal.key()).startsWith("method.");
            assertThat(isSound(basis, test, rule)).as(refusal.getMessage()).isFalse();
            return;
        }

        // The slowest combinations near order 1 from below.
        assertThat(error(problem, method, problem.equals("rod") ? 33 : 9))
                .isLessThan((problem.equals("rod") ? 0.4 : 0.8) * coarse)
                .isLessThan(0.05);
    }

    /** These must not be refused. */
    private static boolean isSound(String basis, String test, String rule) {
        return (basis.equals("mls") || basis.equals("reconstruction") || basis.contains("quintic"))
                && !List.of("caps", "subdomain").contains(test)
                && List.of("gauss-legendre", "clenshaw-curtis", "fejer").contains(rule);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{name: dmlpg5, basis: {name: rbf, kernel: gaussian}} | does not reproduce the polynomials of degree 2",
                "{name: mlpg2, basis: chebyshev} | needs one function for each node"
            })
    void aBasisThatCannotCarryTheMethodIsRefused(String method, String reason) {
        assertThatThrownBy(() -> error("plate", method, 9))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(reason);
    }

    private static double error(String problem, String method, int side) {
        String keys = String.format(Locale.ROOT, PROBLEMS.get(problem), side);
        return Problems.error(ProblemFile.parse("{" + keys + ", method: " + method + "}", Path.of("crossing.yaml")));
    }
}
