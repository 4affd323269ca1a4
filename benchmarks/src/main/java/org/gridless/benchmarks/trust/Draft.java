package org.gridless.benchmarks.trust;

import static org.gridless.benchmarks.trust.Generator.logUniform;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gridless.api.Complex;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.runtime.Report;
import org.jspecify.annotations.Nullable;

/**
 * A problem file in the making, which is stated in s = (x - c)/L: the length L and the size M of the answer lie between
 * 1e-9 and 1e9, and half of the origins c are up to 1000 L from 0. Its parameters also serve the known answer.
 */
final class Draft {
    private final SplittableRandom random;
    private final Map<String, Double> parameters = new LinkedHashMap<>();
    private final Map<String, String> definitions = new LinkedHashMap<>();
    private final List<String> lines = new ArrayList<>();

    Draft(String kind, SplittableRandom random) {
        this.random = random;
        lines.add("problem: " + kind);
        double length = set("L", random.nextInt(3) == 0 ? 1 : logUniform(random, 1e-9, 1e9));
        set("M", random.nextInt(3) == 0 ? 1 : logUniform(random, 1e-9, 1e9));
        set("c", random.nextBoolean() ? 0 : length * sign() * logUniform(random, 0.1, 1000));
    }

    /** Sets a parameter, and returns it. */
    double set(String name, double value) {
        parameters.put(name, value);
        return value;
    }

    double get(String name) {
        return Objects.requireNonNull(parameters.get(name));
    }

    /** Draws a parameter evenly from a range. */
    double uniform(String name, double least, double most) {
        return set(name, random.nextDouble(least, most));
    }

    /** Draws a parameter evenly in its logarithm. */
    double spread(String name, double least, double most) {
        return set(name, logUniform(random, least, most));
    }

    /** Draws a whole parameter from 0 to below a bound. */
    int whole(String name, int bound) {
        return (int) set(name, random.nextInt(bound));
    }

    int sign() {
        return random.nextBoolean() ? 1 : -1;
    }

    /** Draws a tolerance for half of the problems, and returns the one that holds. */
    double tolerance(double byDefault, double least, double most) {
        if (random.nextBoolean()) {
            return byDefault;
        }
        double tolerance = logUniform(random, least, most);
        key("tolerance", Double.toString(tolerance));
        return tolerance;
    }

    Draft define(String name, String formula) {
        definitions.put(name, formula);
        return this;
    }

    Draft key(String name, String value) {
        lines.add(name + ": " + value);
        return this;
    }

    /** The interval between two values of s. */
    Draft interval(String from, String to) {
        return key("domain", "{interval: [c + L*(" + from + "), c + L*(" + to + ")]}");
    }

    /** The value of a formula of the parameters and definitions. */
    Complex value(String formula) {
        return Graph.valueOf(Formula.of(formula).in(scope()), "truth");
    }

    /** The derivative by s of a formula, at a value of s, as a text. */
    String slope(String formula, double s) {
        Graph graph = new Graph("s");
        Expr slope = graph.parse(Formula.of(formula).in(scope().without("s")), "truth")
                .derivative(graph.variable(0))
                .orElseThrow();
        return "(" + new FormulaField(List.of(slope), 0).at(rounded(s)) + ")";
    }

    /** The value of a formula at a value of s, as a text. */
    String at(String formula, double s) {
        return "(" + Graph.valueOf(Formula.of(formula).in(scope().with("s", rounded(s))), "truth") + ")";
    }

    /** What a file that names the place c + L*s makes of s. */
    private double rounded(double s) {
        return (get("c") + get("L") * s - get("c")) / get("L");
    }

    private Scope scope() {
        Scope scope = Scope.EMPTY;
        for (Map.Entry<String, Double> parameter : parameters.entrySet()) {
            scope = scope.with(parameter.getKey(), parameter.getValue());
        }
        for (Map.Entry<String, String> definition : definitions.entrySet()) {
            scope = scope.with(definition.getKey(), Formula.of(definition.getValue()));
        }
        return scope;
    }

    /** The trial of a file with {@code exact}, whose tolerance is relative to the largest value. */
    Trial againstExact(double tolerance) {
        return judged(report -> outcome(
                report,
                (Double) Objects.requireNonNull(report.results().entries().get("error_max")),
                tolerance * largest(report.results().entries().get("values"))));
    }

    Trial judged(Function<Report, Trial.Outcome> judge) {
        return Trial.ofFile(
                String.join("\n", lines) + section("parameters", parameters) + section("define", definitions) + "\n",
                judge);
    }

    static Trial.Outcome outcome(Report report, double error, double allowed) {
        return new Trial.Outcome(
                error, allowed, report.solution().errorEstimate().orElse(0), report.warnings());
    }

    private static double largest(@Nullable Object value) {
        if (value instanceof List<?> list) {
            return list.stream().mapToDouble(Draft::largest).max().orElse(0);
        }
        return value instanceof Complex z ? z.abs() : Math.abs((Double) Objects.requireNonNull(value));
    }

    private static String section(String name, Map<String, ?> entries) {
        return entries.isEmpty()
                ? ""
                : entries.entrySet().stream()
                        .map(entry -> entry.getKey() + ": \"" + entry.getValue() + "\"")
                        .collect(Collectors.joining(", ", "\n" + name + ": {", "}"));
    }
}
