package org.gridless.meshless;

import java.nio.file.Path;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;

/** Solves a PDE from the keys of its file, given in one line. */
final class PdeFiles {
    static final Gridless GRIDLESS = Gridless.discover();
    static final String SQUARE = "domain: {box: [[0, 1], [0, 1]]}, ";

    private PdeFiles() {}

    static Report solve(String keys) {
        return GRIDLESS.solve(ProblemFile.parse("{problem: pde, " + keys + "}", Path.of("test.yaml")));
    }

    static double number(Report report, String result) {
        return ((Number) report.results().entries().get(result)).doubleValue();
    }

    /** The largest error, for keys that define the exact solution f. */
    static double error(String keys) {
        return number(solve("exact: f, " + keys), "error_max");
    }
}
