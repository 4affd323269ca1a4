package org.gridless.phase;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;
import org.gridless.spi.output.Values;

/** Solves problem files whose lines are joined by semicolons. */
final class Problems {
    static final Gridless GRIDLESS = Gridless.discover();

    private Problems() {}

    static Report solve(String kind, String lines) {
        return GRIDLESS.solve(
                ProblemFile.parse("problem: " + kind + "\n" + lines.replaceAll(";\\s*", "\n"), Path.of("test.yaml")));
    }

    static double number(Report report, String name) {
        return ((Number) report.results().entries().get(name)).doubleValue();
    }

    static Values values(Report report, String name) {
        return Values.copyOf((List<?>) report.results().entries().get(name));
    }

    /** The largest distance between two lists of results. */
    static double distance(Values a, Values b) {
        return IntStream.range(0, a.components() * a.size())
                .mapToDouble(e -> Math.hypot(
                        a.re(e / a.size())[e % a.size()] - b.re(e / a.size())[e % a.size()],
                        a.im(e / a.size())[e % a.size()] - b.im(e / a.size())[e % a.size()]))
                .max()
                .orElseThrow();
    }
}
