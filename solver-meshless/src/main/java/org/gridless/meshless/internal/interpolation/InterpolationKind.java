package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.api.surface.SurfaceField;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.report.Derivative;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.surface.SurfaceKeys;
import org.gridless.numerics.surface.SurfaceView;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** Problem files of the kind {@code interpolation}. */
@Part(
        name = InterpolationKind.NAME,
        doc = "A smooth function through scattered data in 1 to 3 dimensions, or near them if they are noisy, with its"
                + " derivatives and a leave-one-out error.")
public record InterpolationKind() implements Kind<Interpolation, Interpolant> {
    public static final String NAME = "interpolation";

    private static final int[] DEFAULT_GRID = {200, 100, 30};

    @Override
    public Class<Interpolation> problemType() {
        return Interpolation.class;
    }

    @Override
    public List<Key> keys() {
        return List.of(
                Key.of(
                        "data",
                        "A file whose last column is the value; {file, coordinates, values, decimal, missing}; or {points, values}."),
                Key.of(
                        "function",
                        "In place of data: a formula, or a list of them, to sample at the nodes of the domain."),
                Key.of(
                        "domain",
                        "Needed with function. With data it places the grid of evaluate, or is the closed surface that they lie on."),
                Key.of("nodes", "With function: {count}, {spacing}, {grid}, {halton} or {file}."),
                FieldReport.evaluateKey("a grid of 200, 100^2 or 30^3 points"),
                FieldReport.EXACT,
                Key.of("derivatives", "Up to second order, such as [x, y, xx, xy, laplacian]."),
                new Key(
                        "smoothing",
                        "0 interpolates; auto suits noisy data; a number is added to the kernel's diagonal.",
                        "0"),
                new Key("scale", "auto, none, or one divisor an axis.", "auto with adaptive-pu, else none"));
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
                Key.of("cross_validation", "The root mean square leave-one-out error; a list for several columns."),
                Key.of("noise", "With smoothing: auto, the estimated deviation of the noise."),
                Key.of("poles", "The patches whose rational fit has a denominator that changes sign."),
                Key.of(
                        "holdout_rms",
                        "The root mean square error against the values in the file of evaluate, if it has them.")));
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
                # method: adaptive-pu             # see: gridless describe interpolation
                """;
    }

    @Override
    public String defaultMethod(Interpolation problem) {
        return problem.surface().isPresent() && !Fitting.smooths(problem) ? SurfaceFits.NAME : AdaptivePu.NAME;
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
        if (!evaluatesFile(file)) {
            FieldReport.of(file, domain).anywhere().check();
        }
        return problem;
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

    private static List<Derivative> derivatives(Entry file, int dimension) {
        return Derivative.read(file.get("derivatives"), List.of(PointFunction.coordinates(dimension)));
    }

    private static Domain domain(Entry file, Bounds data) {
        return file.get("domain").optional().map(Entry::domain).orElseGet(data::domain);
    }

    private static boolean evaluatesFile(Entry file) {
        return file.get("evaluate").isMap() && file.get("evaluate").get("file").isPresent();
    }

    @Override
    public Results report(Interpolation problem, Interpolant solution, Entry file) {
        Samples data = solution.data();
        if (problem.surface().isPresent() && solution instanceof SurfaceField field) {
            Results results = SurfaceKeys.results(file, problem.surface().get(), field, OptionalDouble.empty())
                    .with("unknowns", data.count())
                    .with("skipped", solution.skipped())
                    .with("duplicates", solution.duplicates());
            return perColumn(
                    perColumn(results, "cross_validation", data.components(), solution::crossValidation),
                    "noise",
                    data.components(),
                    solution::noise);
        }
        Bounds box = Bounds.of(data.points());
        Domain domain = domain(file, box);
        FieldReport report = FieldReport.of(file, domain)
                .anywhere()
                .derivatives(derivatives(file, data.dimension()))
                .nodes(data::points)
                .byDefault(() -> defaultGrid(
                        Shape.of(domain),
                        file.get("domain").isPresent() ? Shape.of(domain).bounds() : box));
        if (file.get("function").isList()) {
            report.asLists();
        }
        Samples held =
                evaluatesFile(file) ? file.get("evaluate").points(data.coordinateNames(), data.valueNames()) : null;
        Points points = held == null ? report.points() : held.points();
        Results results = report.results(solution, points);
        Values values =
                Values.copyOf((List<?>) Objects.requireNonNull(results.entries().get("values")));
        long outside = IntStream.range(0, points.count())
                .filter(p -> isOutside(box, points.point(p)))
                .count();
        if (outside > 0) {
            file.warn(outside + (outside == 1 ? " point lies" : " points lie")
                    + " outside the data, where the result is extrapolated");
        }
        Table table = Table.field(results).orElseThrow();
        if (table.columns().stream()
                .flatMap(column -> column.split().stream())
                .anyMatch(column -> !Arrays.stream(column.values().re(0)).allMatch(Double::isFinite))) {
            file.warn("some results are not finite: their points lie on a pole, or too far out");
        }
        results = results.with("unknowns", data.count() - solution.duplicates())
                .with("skipped", solution.skipped())
                .with("duplicates", solution.duplicates())
                .with("outside", outside);
        results = perColumn(results, "cross_validation", data.components(), solution::crossValidation);
        results =
                perColumn(results, "noise", data.components(), solution::noise).with("poles", solution.poles());
        return held == null
                ? results
                : perColumn(results, "holdout_rms", held.components(), c -> holdout(held.values(c), values.re(c)));
    }

    private static Points defaultGrid(Shape shape, Bounds box) {
        List<Integer> counts = IntStream.range(0, box.dimension())
                .mapToObj(a -> box.side(a) > 0 ? DEFAULT_GRID[box.dimension() - 1] : 1)
                .toList();
        return Lattices.grid(box, counts, shape::contains, "evaluate");
    }

    private static boolean isOutside(Bounds box, double[] point) {
        return IntStream.range(0, point.length)
                .anyMatch(a -> Math.max(box.min(a) - point[a], point[a] - box.max(a))
                        > (box.side(a) > 0 ? box.tolerance(a) : 2 * box.tolerance()));
    }

    private static OptionalDouble holdout(double[] known, double[] found) {
        double[] errors = IntStream.range(0, known.length)
                .filter(p -> Double.isFinite(known[p]))
                .mapToDouble(p -> found[p] - known[p])
                .toArray();
        return errors.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(FieldReport.rms(errors));
    }

    /** Adds a figure that each column has: a number for one column, a list for several. */
    private static Results perColumn(Results results, String name, int columns, IntFunction<OptionalDouble> figure) {
        double[] all = IntStream.range(0, columns)
                .mapToObj(figure)
                .flatMapToDouble(OptionalDouble::stream)
                .toArray();
        if (columns == 0 || all.length < columns) {
            return results;
        }
        return columns == 1 ? results.with(name, all[0]) : results.with(name, Values.of(all));
    }

    /** The columns keep the names that they have in the data. */
    @Override
    public List<Table> tables(Interpolation problem, Interpolant solution, Entry file, Results results) {
        Table plain = Table.field(results).orElseThrow();
        Samples data = solution.data();
        List<Table.Column> columns = new ArrayList<>(plain.columns().subList(0, data.dimension()));
        for (Table.Column column :
                plain.columns().subList(data.dimension(), plain.columns().size())) {
            for (int c = 0; c < data.components(); c++) {
                String name = data.valueNames().get(c) + column.name().substring("u".length());
                columns.add(new Table.Column(name, column.values().component(c)));
            }
        }
        return List.of(new Table(data.dimension(), columns)
                .named(data.coordinateNames().toArray(String[]::new)));
    }

    @Override
    public Optional<Figure> figure(Interpolation problem, Interpolant solution, Entry file, Results results) {
        if (solution instanceof SurfaceField field) {
            return Optional.of(
                    SurfaceView.of(field, 0, solution.data().valueNames().get(0)));
        }
        return Optional.of(Pictures.of(
                solution, Shape.of(domain(file, Bounds.of(solution.data().points())))));
    }
}
