package org.gridless.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.runtime.Description;
import org.gridless.runtime.ProblemFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every basis with every test and every quadrature, stock or example, on a Fredholm equation; with one rule in two dimensions too. */
class CrossingTest {
    static List<String> names(String type) {
        return Problems.GRIDLESS.catalog().stream()
                .filter(part -> part.type().equals(type))
                .map(Description::name)
                .toList();
    }

    static Stream<Arguments> combinations() {
        return Stream.concat(names("basis").stream(), Stream.of("{name: mls, derivatives: direct}"))
                .flatMap(basis -> names("test").stream()
                        .flatMap(test -> names("quadrature").stream()
                                .flatMap(rule -> (rule.equals("gauss-legendre") ? Stream.of(1, 2) : Stream.of(1))
                                        .map(dimension -> Arguments.of(basis, test, rule, dimension)))));
    }

    /** The reasons for which this combination may be refused; it must be if there is one, and must not be otherwise. */
    private static List<String> reasons(String basis, String test, String rule, int dimension) {
        List<String> reasons = new ArrayList<>();
        if (CutCellCrossingTest.BASES.contains(basis)) {
            reasons.add("cut cells");
        }
        if (test.equals("caps") || rule.equals("thin-plate")) {
            reasons.add("sphere");
        }
        if (List.of("local-weight", "fundamental-solution", "flux-balance").contains(test)) {
            reasons.add("differential equation");
        }
        if ((basis.contains("direct") || basis.equals("reconstruction")) && test.equals("galerkin")) {
            reasons.add("needs global shape functions");
        }
        if (dimension > 1 && (basis.equals("b-spline") || test.equals("subdomain"))) {
            reasons.add("interval");
        }
        return reasons;
    }

    @ParameterizedTest
    @MethodSource("combinations")
    void itConvergesOrIsRefusedWithItsReason(String basis, String test, String rule, int dimension) {
        List<String> reasons = reasons(basis, test, rule, dimension);
        if (!reasons.isEmpty()) {
            assertThatThrownBy(() -> error(basis, test, rule, dimension, 0))
                    .isInstanceOfSatisfying(InputException.class, refusal -> {
                        assertThat(refusal.key()).startsWith("method.");
                        assertThat(reasons).anyMatch(refusal.reason()::contains);
                    });
            return;
        }
        double coarse = error(basis, test, rule, dimension, 0);
        double fine = error(basis, test, rule, dimension, 1);

        // The spacing is halved, and the slowest part has order 1 at least.
        assertThat(fine).isLessThan(coarse / 2).isLessThan(0.05);
    }

    private static double error(String basis, String test, String rule, int dimension, int level) {
        // A subdomain holds a whole rule, which makes each of its nodes dear.
        int side = 1 + ((dimension > 1 ? 3 : test.equals("subdomain") ? 4 : 8) << level);
        // These two take their resolution from an option, not from the nodes.
        String trial = basis.equals("chebyshev") ? "{name: chebyshev, degree: " + (3 << level) + "}" : basis;
        String quadrature = rule.equals("monte-carlo")
                ? "{name: monte-carlo, count: " + (level == 0 ? 30 : 600) + ", seed: 2}"
                : rule;
        ProblemFile file = Problems.file(
                        "equation",
                        "{name: petrov-galerkin, basis: " + trial + ", test: " + test + ", quadrature: " + quadrature
                                + "}")
                .with("nodes.grid", Collections.nCopies(dimension, side).toString());
        return Problems.error(
                dimension == 1
                        ? file
                        : file.with("domain", "{box: [[0, 1], [0, 1]]}")
                                .with("terms", "[{kernel: x*eta/4}]")
                                .with("source", "exp(x - y) - x*(e - 1)*(1 - 2/e)/4")
                                .with("exact", "exp(x - y)")
                                .with("evaluate.grid", "[8, 8]"));
    }
}
