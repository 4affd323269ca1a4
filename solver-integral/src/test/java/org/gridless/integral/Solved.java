package org.gridless.integral;

import java.nio.file.Path;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;

/** The results of a problem file, given by its keys on one line. */
record Solved(Report report) {
    static final Gridless GRIDLESS = Gridless.discover().withExecutor(Runnable::run);

    static Solved of(String keys) {
        String evaluate =
                keys.contains("evaluate") ? "" : ", evaluate: {grid: " + (keys.contains("interval") ? 41 : 6) + "}";
        return new Solved(GRIDLESS.solve(
                ProblemFile.parse("{problem: integral-equation, " + keys + evaluate + "}", Path.of("test.yaml"))));
    }

    double number(String result) {
        return ((Number) report.results().entries().get(result)).doubleValue();
    }

    double error() {
        return number("error_max");
    }

    IntegralSolution solution() {
        return (IntegralSolution) report.solution();
    }
}
