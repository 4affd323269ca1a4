package org.gridless.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The examples work by name in every family, none of which knows them. */
class ByNameTest {
    /** A problem that each stock kind with the option {@code quadrature} takes, and the error allowed in it. */
    private static final Map<String, Map.Entry<String, Double>> BY_KIND = Map.of(
            "oscillatory-integral",
            Map.entry("integral", 1e-12),
            "integral-equation",
            Map.entry("equation", 1e-3),
            "pde",
            Map.entry("pde", 5e-3),
            "elasticity",
            Map.entry("solid", 1e-2),
            "surface-pde",
            Map.entry("sphere", 1e-3));

    /** The result must change with the power, or the kernel was passed over. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            data         | {name: global, basis: {kernel: KERNEL}}                        | 1e-5
            data         | {name: pu, basis: {kernel: KERNEL}}                            | 1e-3
            data         | {name: rational, basis: {kernel: KERNEL}}                      | 1e-4
            data         | {name: rational-pu, basis: {kernel: KERNEL}}                   | 1e-3
            data         | {name: mls, basis: {weight: KERNEL}}                           | 1e-3
            data         | {name: kriging, variogram: KERNEL}                             | 1e-4
            equation     | {name: collocation, basis: {name: rbf, kernel: KERNEL}}        | 1e-4
            equation     | {name: galerkin, basis: {name: rbf, kernel: KERNEL}}           | 1e-4
            equation     | {name: rbf-collocation, basis: {kernel: KERNEL}}               | 1e-4
            pde          | {name: rbf-fd, basis: {kernel: KERNEL}}                        | 1e-3
            pde          | {name: dmlpg5, basis: {weight: KERNEL}}                        | 5e-3
            sphere       | {name: rbf-fd, basis: {kernel: KERNEL}}                        | 1e-2
            sphere       | {name: collocation, basis: {kernel: KERNEL, shape: 1}}         | 1e-4
            sphere       | {name: petrov-galerkin, basis: {kernel: KERNEL, shape: 1}}     | 1e-4
            sphere       | {name: galerkin, basis: {kernel: KERNEL, shape: 2}}            | 1e-3
            sphere       | {name: rbf-projection, basis: {kernel: KERNEL, shape: 1}}      | 1e-4
            sphere-data  | {name: rbf-fd, basis: {kernel: KERNEL}}                        | 1e-3
            sphere-slope | {name: rbf-fd, basis: {kernel: KERNEL}}                        | 5e-2
            """)
    void theKernelServesEveryFamily(String problem, String method, double bound) {
        double plain = Problems.error(Problems.file(problem, method.replace("KERNEL", "cauchy")));
        double other = Problems.error(Problems.file(problem, method.replace("KERNEL", "{name: cauchy, beta: 2.5}")));

        assertThat(plain).isLessThan(bound).isNotEqualTo(other);
        assertThat(other).isLessThan(bound);
    }

    /** But for hp-galerkin, which takes no nodes and has a crossing of its own. */
    static Stream<Arguments> methodsWithAQuadrature() {
        return Problems.GRIDLESS.catalog().stream()
                .filter(part -> part.type().equals("method")
                        && !part.name().equals("hp-galerkin")
                        && part.keys().stream().anyMatch(key -> key.name().equals("quadrature")))
                .map(method -> Arguments.of(method.kind(), method.name()));
    }

    @ParameterizedTest
    @MethodSource("methodsWithAQuadrature")
    void theQuadratureServesWhereverOneIsTaken(String kind, String method) {
        assertThat(BY_KIND).as("the kinds that have a problem here").containsKey(kind);
        Map.Entry<String, Double> problem = BY_KIND.get(kind);

        // Collocation on the sphere integrates nothing, unless its test is replaced.
        String test = kind.equals("surface-pde") && method.equals("collocation") ? ", test: caps" : "";

        double error =
                Problems.error(Problems.file(problem.getKey(), "{name: " + method + test + ", quadrature: fejer}"));

        assertThat(error).isLessThan(problem.getValue());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            heat        | {stepper: tr-bdf2}                                           | 1e-4
            heat        | {name: dmlpg5, stepper: tr-bdf2}                             | 1e-3
            sphere-heat | {name: rbf-fd, stepper: tr-bdf2}                             | 2e-3
            data        | {name: global, basis: {name: pu, basis: {kernel: cauchy}}}   | 1e-3
            equation    | {name: collocation, basis: {name: b-spline, degree: 5}}      | 1e-6
            integral    | {name: levin-tsvd, basis: {name: b-spline, degree: 9}}       | 1e-10
            integral    | {name: levin-tsvd, test: subdomain}                          | 1e-12
            """)
    void soDoTheOtherParts(String problem, String method, double bound) {
        assertThat(Problems.error(Problems.file(problem, method))).isLessThan(bound);
    }
}
