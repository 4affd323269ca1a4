package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.interpolation.Anisotropy;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.api.surface.SurfaceField;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.report.Derivative;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.saved.Archive;
import org.gridless.numerics.saved.Savable;
import org.gridless.numerics.surface.LonLatGrid;
import org.gridless.numerics.surface.SurfaceKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Scene;
import org.gridless.spi.output.Table;

/** Problem files of the kind {@code interpolation}. */
@Part(
        name = InterpolationKind.NAME,
        doc = "A smooth function through scattered data in 1 to 3 dimensions, or near them if they are noisy, with its"
                + " derivatives, its standard deviation and a cross-validated error.")
public record InterpolationKind() implements Kind<Interpolation, Interpolant>, Savable.Reader {
    public static final String NAME = "interpolation";

    @Override
    public Class<Interpolation> problemType() {
        return Interpolation.class;
    }

    @Override
    public List<Key> keys() {
        return List.of(
                Key.of(
                        "data",
                        "A file whose last column is the value; {file, coordinates, values, errors, decimal, missing}; or {points, values, errors}. errors is the deviation of each measurement."),
                Key.of(
                        "function",
                        "In place of data: a formula, or a list of them, to sample at the nodes of the domain."),
                Key.of(
                        "domain",
                        "Needed with function. With data it places the grid of evaluate, or is the closed surface that they lie on."),
                Key.of("nodes", "With function: {count}, {spacing}, {grid}, {halton} or {file}."),
                new Key(
                        "evaluate",
                        "Where to report: {at: [...]}, {grid: [...]}, {file: points.csv}, or nodes; on the sphere also {lonlat: [...]}, {fibonacci: n} or {grid, lon, lat}.",
                        "a grid of 200, 100^2 or 30^3 points; on a surface, nodes"),
                FieldReport.EXACT,
                Key.of("derivatives", "Up to second order, such as [x, y, xx, xy, laplacian]."),
                new Key(
                        "smoothing",
                        "0 interpolates; auto suits noisy data; a number is added to the kernel's diagonal.",
                        "0; auto with errors"),
                new Key("scale", "auto, none, or one divisor an axis.", "auto with adaptive-pu, else none"),
                Key.of(
                        "anisotropy",
                        "In place of scale: auto, or {azimuth, ratio}, the long axis in degrees east of north (y) and the short range over the long; in space also dip, roll and vertical-ratio."),
                Key.of("bounds", "The least and the greatest value of the result, such as [0, inf]."));
    }

    @Override
    public List<Key> results() {
        List<Key> results = new ArrayList<>(FieldReport.resultKeys());
        results.addAll(List.of(
                Key.of("derivatives", "Each derivative that was asked for, at each point."),
                Key.of("unknowns", "The number of points used."),
                Key.of("skipped", "The rows with a missing entry, or the nodes where the function is not finite."),
                Key.of("duplicates", "The rows merged into another at the same point."),
                Key.of("outside", "The reported points beyond the bounding box of the data."),
                Key.of(
                        "deviation",
                        "With the default method and kriging: the standard deviation of a new measurement at each point."),
                Key.of(
                        "cross_validation",
                        "The root mean square error at data that are held out: in blocks as wide as the reported points are far from the data, or by the other methods one at a time. A list for several columns."),
                Key.of("variogram", "With kriging: its name, sill, range and nugget."),
                Key.of(
                        "anisotropy",
                        "With that key: the azimuth and the ratio, and in space dip, roll and vertical_ratio."),
                Key.of("noise", "With smoothing: auto, the estimated deviation of the noise."),
                Key.of("poles", "The patches whose rational fit has a denominator that changes sign."),
                Key.of(
                        "holdout_rms",
                        "The root mean square error against the values in the file of evaluate, if it has them."),
                Key.of("holdout_coverage", "The share of those values that lie within 1.96 deviations.")));
        return results;
    }

    @Override
    public String template() {
        return """
                # A smooth function through scattered data. Try: --plot map.png --out grid.csv
                problem: interpolation
                data:                             # or your own file, with the value last: data: survey.csv
                  points: [[0, 0], [1, 0], [0, 1], [1, 1], [0.5, 0.4], [0.2, 0.7], [0.8, 0.6]]
                  values: [1.5, 2.5, 3.0, 4.2, 2.0, 2.9, 3.3]
                # data: {file: survey.csv, coordinates: [east, north], values: depth}
                evaluate: {grid: [50, 50]}        # or {at: [[0.3, 0.3]]}, or {file: points.csv}
                # derivatives: [x, y, laplacian]
                # smoothing: auto                 # for noisy data
                # bounds: [0, inf]                # for what cannot be negative
                # anisotropy: auto                # or {azimuth: 30, ratio: 0.5}
                # method: kriging                 # see: gridless describe interpolation
                """;
    }

    @Override
    public String defaultMethod(Interpolation problem) {
        return AdaptivePu.NAME;
    }

    @Override
    public Field load(Archive in, int dimension) {
        return SavedFit.load(in, dimension);
    }

    @Override
    public Interpolation read(Entry file) {
        Interpolation.Builder builder = source(file);
        Entry smoothing = file.get("smoothing");
        if (smoothing.isPresent() && smoothing.text().equals("auto")) {
            builder.autoSmoothing();
        } else {
            smoothing.optional().map(Entry::number).ifPresent(builder::smoothing);
        }
        Entry scale = file.get("scale");
        if (scale.isList()) {
            builder.scale(scale.numbers());
        } else if (scale.isPresent()) {
            switch (scale.text()) {
                case "auto" -> builder.autoScale();
                case "none" -> builder.scale();
                default -> throw scale.error("must be auto, none, or a list with one divisor an axis");
            }
        }
        anisotropy(file.get("anisotropy"), builder);
        file.get("bounds")
                .optional()
                .map(bounds -> bounds.items(2))
                .ifPresent(
                        ends -> builder.bounds(ends.get(0).number(), ends.get(1).number()));
        Optional<ClosedSurface> surface = builder.build().surface();
        if (surface.isPresent()) {
            SurfaceKeys.check(file, surface.get(), false);
            return builder.derivatives(file.get("derivatives").isPresent() ? 1 : 0)
                    .build();
        }
        int d = builder.build().dimension();
        Interpolation problem = builder.derivatives(derivatives(file, d).stream()
                        .mapToInt(Derivative::order)
                        .max()
                        .orElse(0))
                .build();
        Domain domain = domain(
                file,
                new Bounds(
                        new double[d], DoubleStream.generate(() -> 1).limit(d).toArray()));
        if (domain.dimension() != d) {
            throw file.get("domain")
                    .error("has " + domain.dimension() + " dimensions, and the data have " + d + " coordinates");
        }
        if (!InterpolationReport.evaluatesFile(file)) {
            FieldReport.of(file, domain).anywhere().check();
        }
        return problem;
    }

    private static void anisotropy(Entry entry, Interpolation.Builder builder) {
        if (entry.isMap()) {
            entry.allow("azimuth", "ratio", "dip", "roll", "vertical-ratio");
            builder.anisotropy(new Anisotropy(
                    entry.get("azimuth").number(),
                    entry.get("ratio").number(),
                    entry.get("dip").optional().map(Entry::number).orElse(0.0),
                    entry.get("roll").optional().map(Entry::number).orElse(0.0),
                    entry.get("vertical-ratio").optional().map(Entry::number).orElse(1.0)));
        } else if (entry.isPresent()) {
            if (entry.isList() || !entry.text().equals("auto")) {
                throw entry.error(
                        "must be auto, or {azimuth: degrees east of north, ratio: the short range over the long}");
            }
            builder.autoAnisotropy();
        }
    }

    private static Interpolation.Builder source(Entry file) {
        Entry function = file.get("function");
        if (function.isPresent() == file.get("data").isPresent()) {
            throw function.isPresent()
                    ? function.error("give either data or function, not both")
                    : file.get("data")
                            .error("this key is missing; give a file, or else a function with domain and nodes");
        }
        if (function.isPresent()) {
            List<Formula> formulas = function.isList() ? function.formulas() : List.of(function.formula());
            Domain domain = file.get("domain").domain();
            NodeSet nodes = domain instanceof ClosedSurface.Cloud cloud
                            && !file.get("nodes").isPresent()
                    ? NodeSet.at(cloud.points())
                    : file.get("nodes").nodes();
            return Interpolation.from(domain, nodes, formulas.toArray(Formula[]::new));
        }
        if (file.get("nodes").isPresent()) {
            throw file.get("nodes").error("goes with function; data bring their own points");
        }
        if (file.get("domain").isPresent() && file.get("domain").domain() instanceof ClosedSurface surface) {
            return Interpolation.from(SurfaceKeys.data(file.get("data"), surface, false))
                    .on(surface);
        }
        return Interpolation.from(file.get("data").data());
    }

    static List<Derivative> derivatives(Entry file, int dimension) {
        return Derivative.read(file.get("derivatives"), List.of(PointFunction.coordinates(dimension)));
    }

    static Domain domain(Entry file, Bounds data) {
        return file.get("domain").optional().map(Entry::domain).orElseGet(data::domain);
    }

    @Override
    public Results report(Interpolation problem, Interpolant solution, Entry file) {
        return new InterpolationReport(problem, solution, file).results();
    }

    @Override
    public Map<String, Field> fields(Interpolation problem, Interpolant solution, Entry file) {
        Map<String, Field> fields = new LinkedHashMap<>(Map.of("values", solution));
        solution.deviation().ifPresent(deviation -> fields.put("deviation", deviation));
        return fields;
    }

    @Override
    public List<Table> tables(Interpolation problem, Interpolant solution, Entry file, Results results) {
        return List.of(new InterpolationReport(problem, solution, file).table(results));
    }

    @Override
    public Optional<Scene> scene(Interpolation problem, Interpolant solution, Entry file) {
        String[] names = solution.data().valueNames().toArray(String[]::new);
        Scene.State values = names.length == solution.components()
                ? Scene.State.named("").with("", solution, names)
                : Scene.State.named("").with("values", solution);
        Scene.State state = solution.deviation()
                .map(deviation -> values.with("deviation", deviation))
                .orElse(values);
        return Optional.of(solution)
                .filter(fit -> fit.dimension() == 2 || fit.dimension() == 3)
                .map(fit -> new Scene(domain(file, Bounds.of(fit.data().points())), List.of(state)));
    }

    @Override
    public Optional<Figure> figure(Interpolation problem, Interpolant solution, Entry file, Results results) {
        if (solution instanceof SurfaceField field) {
            return Optional.of(LonLatGrid.of(file.get("evaluate"))
                    .map(grid -> Pictures.of(solution, grid))
                    .orElseGet(() -> Pictures.of(solution, field)));
        }
        return Optional.of(Pictures.of(
                solution, Shape.of(domain(file, Bounds.of(solution.data().points())))));
    }
}
