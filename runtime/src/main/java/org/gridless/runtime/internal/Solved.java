package org.gridless.runtime.internal;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.domain.RegionProblem;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.RegionKeys;
import org.gridless.runtime.Report;
import org.gridless.spi.Kind;
import org.gridless.spi.Results;
import org.gridless.spi.output.Values;
import org.jspecify.annotations.Nullable;

/**
 * A problem file with its solution.
 *
 * @param seconds the time of the solve, with those of its inner problems
 * @param extended the results with what further solves have added; null if there were none
 */
record Solved<P extends Problem<S>, S extends Solution>(
        String name,
        Kind<P, S> kind,
        P problem,
        String method,
        S solution,
        NodeEntry file,
        double seconds,
        @Nullable Results extended) {
    private static final Pattern POWER_OF_TEN = Pattern.compile("1e-\\d+");
    private static final double USUAL_TOLERANCE = 1e-6;
    private static final List<String> ANSWERS = List.of("value", "eigenvalue", "eigenvalues", "frequencies", "values");

    Results results() {
        return extended != null ? extended : kind.report(problem, solution, file);
    }

    /** The same with other results. */
    Solved<P, S> with(Results results) {
        return new Solved<>(name, kind, problem, method, solution, file, seconds, results);
    }

    /** The same after another time. */
    Solved<P, S> taking(double time) {
        return new Solved<>(name, kind, problem, method, solution, file, time, extended);
    }

    /** The same with an amount added to the estimates of its answer. */
    Solved<P, S> lessCertainBy(double amount) {
        Results results = results().with("error_estimate", error().orElseThrow() + amount);
        String answer = answerName().orElseThrow();
        if (results.entries().get("errors") instanceof Results errors
                && errors.entries().get(answer) instanceof List<?> list) {
            Values each = Values.copyOf(list);
            double[][] more = new double[each.components()][];
            Arrays.setAll(
                    more,
                    c -> Arrays.stream(each.re(c)).map(own -> own + amount).toArray());
            results = results.with(
                    "errors", errors.with(answer, each.isVector() ? Values.vectors(more) : Values.of(more[0])));
        }
        return with(results);
    }

    private Optional<String> answerName() {
        return ANSWERS.stream().filter(results().entries()::containsKey).findFirst();
    }

    /** The numbers that {@link #error()} refers to. */
    Optional<Values> answer() {
        Solved<P, S> known = with(results());
        return known.answerName()
                .map(known.results().entries()::get)
                .<List<?>>map(found -> found instanceof List<?> list ? list : List.of(found))
                .filter(list -> !list.isEmpty() && Solved.isTable(list))
                .map(Values::copyOf);
    }

    private static boolean isTable(List<?> list) {
        return list instanceof Values
                || !(list.get(0) instanceof List<?> row && !row.isEmpty() && row.get(0) instanceof List);
    }

    /**
     * The answer, to be compared with that of another variant of its file. Points that the file lists follow its
     * parameters; any others stay where that variant has them.
     */
    Values answerLike(Solved<?, ?> other) {
        Field field = fields().get("values");
        if (field != null
                && !RegionKeys.listsPoints(file)
                && other.answerName().equals(Optional.of("values"))
                && other.results().entries().get("points") instanceof Values places) {
            Points points = new Points(places.components());
            points.resize(places.size());
            for (int a = 0; a < places.components(); a++) {
                System.arraycopy(places.re(a), 0, points.axis(a), 0, places.size());
            }
            return FieldReport.sample(field, points);
        }
        return answer().orElseThrow(() -> new InputException("", "this problem reports neither value nor values"));
    }

    /** The estimate of its error. */
    OptionalDouble error() {
        return extended != null && extended.entries().get("error_estimate") instanceof Double estimate
                ? OptionalDouble.of(estimate)
                : solution.errorEstimate();
    }

    Map<String, Field> fields() {
        return kind.fields(problem, solution, file);
    }

    /** The tolerance of the file, or else the default that its kind documents. */
    double tolerance() {
        if (problem instanceof RegionProblem region) {
            return region.tolerance();
        }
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
                        () -> registry.guard(() -> kind.mesh(problem, solution, file)),
                        () -> registry.guard(() -> kind.scene(problem, solution, file))));
    }
}
