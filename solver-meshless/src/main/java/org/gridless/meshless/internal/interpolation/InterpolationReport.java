package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.data.Samples;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Anisotropy;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.api.interpolation.Variogram;
import org.gridless.api.surface.SurfaceField;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.kernel.MaternFamily;
import org.gridless.numerics.report.Derivative;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.surface.LonLatGrid;
import org.gridless.numerics.surface.SurfaceKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** The results and the table of an interpolant, which are the same in the plane, in space and on a surface. */
record InterpolationReport(Interpolation problem, Interpolant solution, Entry file) {
    private static final int[] DEFAULT_GRID = {200, 100, 30};

    /** A normal variable lies within so many deviations of its mean with a probability of 95%. */
    static final double BAND = 1.96;

    /** The deviation is in doubt if cross-validation gives so many times more, and this share of the spread of the values. */
    private static final double DISAGREES = 5;

    private static final double NOTABLE = 0.1;

    static boolean evaluatesFile(Entry file) {
        return file.get("evaluate").isMap() && file.get("evaluate").get("file").isPresent();
    }

    Results results() {
        Samples data = solution.data();
        Optional<Samples> held = evaluatesFile(file) ? Optional.of(held()) : Optional.empty();
        Results results = solution instanceof SurfaceField field
                ? SurfaceKeys.results(file, problem.surface().orElseThrow(), field, OptionalDouble.empty())
                : inSpace(held);
        Values coordinates = list(results, "points");
        Points points = Points.of(
                IntStream.range(0, data.dimension()).mapToObj(coordinates::re).toArray(double[][]::new));
        Values values = list(results, "values");
        if (Table.field(results).orElseThrow().columns().stream()
                .flatMap(column -> column.split().stream())
                .anyMatch(column -> !Arrays.stream(column.values().re(0)).allMatch(Double::isFinite))) {
            file.warn("some results are not finite: their points lie on a pole, or too far out");
        }
        Optional<Values> deviation = solution.deviation()
                .map(field -> FieldReport.sample(field, points))
                .map(found -> values.isVector() && !found.isVector() ? Values.vectors(found.re(0)) : found);
        results = deviation.isPresent() ? results.with("deviation", deviation.get()) : results;
        results = results.with("unknowns", data.count() - solution.duplicates())
                .with("skipped", solution.skipped())
                .with("duplicates", solution.duplicates())
                .with("outside", outside(points));
        results = perColumn(results, "cross_validation", c -> {
            OptionalDouble error = solution.crossValidation(c, points);
            deviation.ifPresent(found -> compare(error.orElse(0), found.re(c), data.values(c)));
            return error;
        });
        results = models(perColumn(results, "noise", solution::noise).with("poles", solution.poles()));
        if (held.isEmpty() || held.get().components() == 0) {
            return results;
        }
        results = perColumn(results, "holdout_rms", c -> {
            double[] errors = misses(held.get().values(c), values.re(c), (p, miss) -> miss);
            return errors.length == 0 ? OptionalDouble.empty() : OptionalDouble.of(FieldReport.rms(errors));
        });
        return deviation.isEmpty()
                ? results
                : perColumn(
                        results,
                        "holdout_coverage",
                        c -> Arrays.stream(misses(
                                        held.get().values(c),
                                        values.re(c),
                                        (p, miss) ->
                                                isCovered(miss, deviation.get().re(c)[p], values.re(c)[p]) ? 1.0 : 0.0))
                                .average());
    }

    /** The values and derivatives of a fit that was loaded, which knows no more of its own errors. */
    Results ofSaved(Points byDefault) {
        List<Derivative> derivatives = InterpolationKind.derivatives(file, solution.dimension());
        if (derivatives.stream().anyMatch(derivative -> derivative.order() > solution.order())) {
            throw file.get("derivatives")
                    .error("this fit has derivatives up to order " + solution.order()
                            + "; list them under derivatives in its problem file, and save it again");
        }
        FieldReport report = FieldReport.of(
                        file, Bounds.of(solution.data().points()).domain())
                .anywhere()
                .derivatives(derivatives)
                .byDefault(() -> byDefault);
        Points points = evaluatesFile(file) ? held().points() : report.points();
        outside(points);
        return report.results(solution, points);
    }

    /** A deviation takes the field for isotropic, which lines of data cannot disprove along themselves. */
    private void compare(double crossValidation, double[] deviations, double[] values) {
        if (crossValidation
                > Math.max(DISAGREES * FieldReport.rms(deviations), NOTABLE * Statistics.deviation(values))) {
            file.warn(
                    "held-out data are predicted far worse than deviation says, so between the data it may be too small; see cross_validation");
        }
    }

    private static boolean isCovered(double miss, double deviation, double value) {
        return Math.abs(miss) <= BAND * deviation + 1e-12 * Math.abs(value);
    }

    private static Values list(Results results, String name) {
        return Values.copyOf((List<?>) Objects.requireNonNull(results.entries().get(name)));
    }

    /** The file of {@code evaluate}, with the columns of values if it has them. */
    private Samples held() {
        Samples data = solution.data();
        return problem.surface()
                .map(surface -> SurfaceKeys.samples(file.get("evaluate"), surface, data.valueNames()))
                .orElseGet(() -> file.get("evaluate").points(data.coordinateNames(), data.valueNames()));
    }

    private Results inSpace(Optional<Samples> held) {
        Samples data = solution.data();
        Bounds box = Bounds.of(data.points());
        Domain domain = InterpolationKind.domain(file, box);
        FieldReport report = FieldReport.of(file, domain)
                .anywhere()
                .derivatives(InterpolationKind.derivatives(file, data.dimension()))
                .nodes(data::points)
                .byDefault(() -> defaultGrid(
                        Shape.of(domain),
                        file.get("domain").isPresent() ? Shape.of(domain).bounds() : box));
        if (file.get("function").isList()) {
            report.asLists();
        }
        return report.results(solution, held.map(Samples::points).orElseGet(report::points));
    }

    private static Points defaultGrid(Shape shape, Bounds box) {
        List<Integer> counts = IntStream.range(0, box.dimension())
                .mapToObj(a -> box.side(a) > 0 ? DEFAULT_GRID[box.dimension() - 1] : 1)
                .toList();
        return Lattices.grid(box, counts, shape::contains, "evaluate");
    }

    /** Counts the points beyond the data's bounding box, and warns of them. */
    private long outside(Points points) {
        Points sites = solution.data().points();
        Bounds box = Bounds.of(sites);
        // Between its data a surface bulges out of their box, by less than they are apart.
        double bulge = problem.surface().isEmpty() ? 0 : 2 * ShapeSearch.meanSpacing(sites.axes(), new KdTree(sites));
        long outside = IntStream.range(0, points.count())
                .filter(p -> IntStream.range(0, box.dimension())
                        .anyMatch(a -> Math.max(box.min(a) - points.axis(a)[p], points.axis(a)[p] - box.max(a))
                                > bulge + (box.side(a) > 0 ? box.tolerance(a) : 2 * box.tolerance())))
                .count();
        if (outside > 0) {
            file.warn(outside + (outside == 1 ? " point lies" : " points lie")
                    + " outside the data, where the result is extrapolated");
        }
        return outside;
    }

    /** A measure of the miss at each point whose value is known. */
    private static double[] misses(double[] known, double[] found, BiFunction<Integer, Double, Double> measure) {
        return IntStream.range(0, known.length)
                .filter(p -> Double.isFinite(known[p]))
                .mapToDouble(p -> measure.apply(p, found[p] - known[p]))
                .toArray();
    }

    private Results models(Results results) {
        Results all = results;
        if (solution.variogram(0).isPresent()) {
            List<RadialKernel> kernels = IntStream.range(0, solution.components())
                    .mapToObj(c -> solution.variogram(c).orElseThrow().model())
                    .toList();
            List<String> names = kernels.stream()
                    .map(kernel -> Optional.ofNullable(kernel.getClass().getAnnotation(Part.class))
                            .map(Part::name)
                            .orElse(kernel.getClass().getSimpleName()))
                    .toList();
            Results group =
                    names.size() == 1 ? Results.EMPTY.with("name", names.get(0)) : Results.EMPTY.with("name", names);
            if (kernels.stream().anyMatch(MaternFamily.class::isInstance)) {
                // Beside Matérn's model the only one that is ever chosen is the exponential, which is that of order
                // 1/2.
                group = perColumn(
                        group,
                        "order",
                        c -> OptionalDouble.of(kernels.get(c) instanceof MaternFamily matern ? matern.order() : 0.5));
            }
            group = figure(group, "sill", solution::variogram, Variogram::sill);
            group = figure(group, "range", solution::variogram, Variogram::range);
            all = all.with("variogram", figure(group, "nugget", solution::variogram, Variogram::nugget));
        }
        if (solution.anisotropy(0).isPresent()) {
            Results group = figure(Results.EMPTY, "azimuth", solution::anisotropy, Anisotropy::azimuth);
            group = figure(group, "ratio", solution::anisotropy, Anisotropy::ratio);
            if (solution.dimension() == 3) {
                group = figure(group, "dip", solution::anisotropy, Anisotropy::dip);
                group = figure(group, "roll", solution::anisotropy, Anisotropy::roll);
                group = figure(group, "vertical_ratio", solution::anisotropy, Anisotropy::verticalRatio);
            }
            all = all.with("anisotropy", group);
        }
        return all;
    }

    private <M> Results figure(
            Results results, String name, IntFunction<Optional<M>> model, ToDoubleFunction<M> figure) {
        return perColumn(
                results, name, c -> model.apply(c).stream().mapToDouble(figure).findFirst());
    }

    /** Adds a figure that each column has: a number for one column, a list for several. */
    private Results perColumn(Results results, String name, IntFunction<OptionalDouble> figure) {
        int columns = solution.components();
        double[] all = IntStream.range(0, columns)
                .mapToObj(figure)
                .flatMapToDouble(OptionalDouble::stream)
                .toArray();
        if (all.length < columns) {
            return results;
        }
        return columns == 1 ? results.with(name, all[0]) : results.with(name, Values.of(all));
    }

    /** The columns keep the names that they have in the data. A grid on the sphere adds its longitudes and latitudes. */
    Table table(Results results) {
        Table plain = Table.field(results, "deviation").orElseThrow();
        Samples data = solution.data();
        List<Table.Column> columns = new ArrayList<>(plain.columns().subList(0, data.dimension()));
        for (Table.Column column :
                plain.columns().subList(data.dimension(), plain.columns().size())) {
            String suffix = column.name().equals("deviation")
                    ? "_deviation"
                    : column.name().substring("u".length());
            for (int c = 0; c < data.components(); c++) {
                columns.add(new Table.Column(
                        data.valueNames().get(c) + suffix, column.values().component(c)));
            }
        }
        Table table = new Table(data.dimension(), columns)
                .named(data.coordinateNames().toArray(String[]::new));
        return problem.surface().isEmpty()
                ? table
                : LonLatGrid.of(file.get("evaluate"))
                        .map(grid -> grid.addTo(table))
                        .orElse(table);
    }
}
