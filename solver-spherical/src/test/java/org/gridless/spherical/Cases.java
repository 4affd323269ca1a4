package org.gridless.spherical;

import java.nio.file.Path;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;

/** Solves problem files that are given as lines. */
final class Cases {
    static final Gridless GRIDLESS = Gridless.discover();
    static final String SPHERE = "domain: sphere";
    static final String TORUS =
            "domain: {surface: (0.7 - sqrt(x^2 + y^2))^2 + z^2 - 0.09, box: [[-1.1, 1.1], [-1.1, 1.1], [-0.4, 0.4]]}";

    private Cases() {}

    static Report solve(Path folder, String kind, String... lines) {
        return GRIDLESS.solve(ProblemFile.parse(
                "problem: " + kind + "\n" + String.join("\n", lines) + "\n", folder.resolve("case.yaml")));
    }

    static Report solve(String kind, String... lines) {
        return solve(Path.of("."), kind, lines);
    }

    static Report pde(String... lines) {
        return solve("surface-pde", lines);
    }

    static double number(Report report, String name) {
        return ((Number) report.results().entries().get(name)).doubleValue();
    }

    static double error(Report report) {
        return number(report, "error_max");
    }

    static String nodes(int count) {
        return "nodes: {count: " + count + "}";
    }
}
