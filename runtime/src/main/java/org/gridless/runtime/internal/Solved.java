package org.gridless.runtime.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.field.Field;
import org.gridless.runtime.Report;
import org.gridless.spi.Kind;
import org.gridless.spi.Results;

/**
 * A problem file with its solution.
 *
 * @param seconds the time of the solve, with those of its inner problems
 */
record Solved<P extends Problem<S>, S extends Solution>(
        String name, Kind<P, S> kind, P problem, String method, S solution, NodeEntry file, double seconds) {
    private static final Pattern POWER_OF_TEN = Pattern.compile("1e-\\d+");
    private static final double USUAL_TOLERANCE = 1e-6;

    Results results() {
        return kind.report(problem, solution, file);
    }

    Map<String, Field> fields() {
        return kind.fields(problem, solution, file);
    }

    /** The tolerance of the file, or else the default that its kind documents. */
    double tolerance() {
        if (file.get("tolerance").isPresent()) {
            return file.get("tolerance").number();
        }
        return kind.keys().stream()
                .filter(key -> key.name().equals("tolerance"))
                .flatMap(key -> POWER_OF_TEN.matcher(key.byDefault()).results())
                .mapToDouble(match -> Double.parseDouble(match.group()))
                .findFirst()
                .orElse(USUAL_TOLERANCE);
    }

    List<String> warnings(Run run) {
        Set<String> warnings = new LinkedHashSet<>(run.warnings());
        warnings.addAll(solution.warnings());
        return List.copyOf(warnings);
    }

    Report report(Run run, Registry registry) {
        Results results = results();
        return new Report(
                file.get("title").node() instanceof Node.Text text ? text.text() : "",
                name,
                method,
                solution,
                results,
                seconds,
                warnings(run),
                () -> registry.guard(() -> kind.tables(problem, solution, file, results)),
                new Views(
                        () -> registry.guard(() -> kind.figure(problem, solution, file, results)),
                        () -> registry.guard(() -> kind.mesh(problem, solution, file))));
    }
}
