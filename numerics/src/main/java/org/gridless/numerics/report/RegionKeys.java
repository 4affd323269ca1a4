package org.gridless.numerics.report;

import java.util.Collections;
import java.util.Optional;
import java.util.function.Function;
import org.gridless.api.domain.Maximum;
import org.gridless.api.domain.RegionProblem;
import org.gridless.api.field.Points;
import org.gridless.numerics.time.TimeKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Results;
import org.gridless.spi.output.Values;

/** The keys and results that the kinds {@code pde} and {@code elasticity} share. */
public final class RegionKeys {
    public static final Kind.Key NODES = nodes("refined to the tolerance");
    public static final Kind.Key UNKNOWNS = Kind.Key.of("unknowns", "The size of the discrete problem.");
    public static final Kind.Key LINEAR_ITERATIONS =
            Kind.Key.of("linear_iterations", "The most in one linear solve; 0 if it is direct.");
    public static final Kind.Key STEPS = Kind.Key.of("steps", "Time steps.");
    public static final Kind.Key ESTIMATE = Kind.Key.of(
            "error_estimate",
            "Of the largest absolute error of values, frequencies or eigenvalues; unless nodes are given.");

    public static final Kind.Key MAXIMUM =
            Kind.Key.of("maximum", "value and at: the greatest value that was asked for, and its place.");
    public static final Kind.Key ERRORS = Kind.Key.of(
            "errors",
            "The estimate of each result's absolute error, under its name and shaped as it is; unless nodes are given.");

    private RegionKeys() {}

    /** Adds the result {@code maximum}, if there is one, and the group {@code errors} with its estimate. */
    public static Results withErrors(Results results, Optional<Maximum.Found> maximum, Optional<Results> errors) {
        Results found = maximum.map(peak -> results.with(
                        "maximum", Results.EMPTY.with("value", peak.value()).with("at", peak.at())))
                .orElse(results);
        return errors.map(own -> maximum.map(peak -> own.with("maximum", Results.EMPTY.with("value", peak.error())))
                        .orElse(own))
                .map(own -> found.with("errors", own))
                .orElse(found);
    }

    /** One bound at each point, as that of each of some components. */
    public static Values forEach(double[] bounds, int components) {
        return Values.vectors(Collections.nCopies(components, bounds).toArray(double[][]::new));
    }

    /** The key {@code nodes}, with a kind's own default. */
    public static Kind.Key nodes(String byDefault) {
        return new Kind.Key("nodes", "{count}, {spacing}, {grid}, {halton} or {file}.", byDefault);
    }

    /** Adds {@code time}, {@code tolerance} and the points of {@code evaluate} to a builder that has all else, and builds. */
    public static <B extends RegionProblem.Settings<B>, P extends RegionProblem> P finish(
            Entry file, B builder, Function<B, P> build) {
        TimeKeys.read(file).ifPresent(builder::time);
        file.get("maximum").optional().ifPresent(maximum -> {
            maximum.allow("of", "where");
            builder.maximum(new Maximum(
                    maximum.get("of").text(), maximum.get("where").optional().map(Entry::formula)));
        });
        file.get("tolerance").optional().map(Entry::number).ifPresent(builder::tolerance);
        P unwatched = build.apply(builder);
        FieldReport report = report(unwatched, file).check();
        if (listsPoints(file)) {
            Points points = report.points();
            return build.apply(builder.watchThroughout(points).historyAt(points));
        }
        builder.historyAt(new Points(unwatched.domain().dimension()));
        return build.apply(file.get("evaluate").isMap() ? builder.watch(report.points()) : builder);
    }

    /** The report at the end of the problem's time. */
    public static FieldReport report(RegionProblem problem, Entry file) {
        FieldReport report = FieldReport.of(file, problem.domain());
        problem.time().ifPresent(span -> report.atTime(span.to()));
        return report;
    }

    /** Whether the file lists its points. Only then does a history hold values: those of a grid would swamp it. */
    public static boolean listsPoints(Entry file) {
        return file.get("evaluate").isMap() && file.get("evaluate").get("at").isPresent();
    }
}
