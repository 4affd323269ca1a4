package org.gridless.meshless.internal.interpolation;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.saved.Archive;

/** An interpolant as data: its rows, its bounds, and the {@link PatchFit} of each column. */
final class SavedFit {
    private static final int MAX_COLUMNS = 100_000;

    private SavedFit() {}

    static void save(Interpolation problem, Samples data, List<Fitted.Column> columns, Archive out) {
        out.put("form", "radial-fits")
                .putIntegers("components", columns.size())
                .put("nodes", data.points())
                .put("data", IntStream.range(0, columns.size()).mapToObj(data::values))
                .put("bounds", problem.lowerBound(), problem.upperBound());
        List<String> names = Stream.concat(data.coordinateNames().stream(), data.valueNames().stream())
                .toList();
        IntStream.range(0, names.size()).forEach(k -> out.put("name." + k, names.get(k)));
        for (int c = 0; c < columns.size(); c++) {
            Fitted.Column column = columns.get(c);
            if (!(column.surface().probes() instanceof PatchFit fit)) {
                throw new InputException(
                        "",
                        "only radial fits of two or more points by adaptive-pu, kriging, global and rational are saved");
            }
            Archive own = out.at("column").at(c);
            own.put("origin", column.frame().origin())
                    .put("matrix", Stream.of(column.frame().matrix()))
                    .put("unit", column.unit())
                    .putIntegers("order", column.surface().order())
                    .put("cross_validation", column.surface().crossValidation());
            save(fit, own);
        }
    }

    private static void save(PatchFit fit, Archive out) {
        out.put("sites", Stream.of(fit.sites().axes()));
        if (fit.reach() >= 0) {
            out.put("reach", fit.reach()).put("values", fit.sites().values());
        }
        fit.trend().ifPresent(plane -> out.put("trend", Stream.of(plane.origin(), plane.slope())));
        fit.cover().ifPresent(cover -> cover.save(out));
        List<LocalFit> all = Stream.concat(
                        Stream.of(fit.fits()), fit.beyond().stream().map(Supplier::get))
                .toList();
        Map<List<Object>, Integer> spaces = new HashMap<>();
        int[] numbers = new int[all.size()];
        for (int k = 0; k < numbers.length; k++) {
            RadialSpace space = all.get(k).space();
            numbers[k] = spaces.computeIfAbsent(
                    List.of(space.kernel(), space.shape(), space.monomials().degree()), fresh -> {
                        SavedKernels.save(space, out.at("space").at(spaces.size()));
                        return spaces.size();
                    });
        }
        int d = fit.sites().dimension();
        out.putIntegers("spaces", numbers)
                .put("centers", all.stream().map(own -> Arrays.copyOf(own.center(), d)))
                .put("radii", all.stream().mapToDouble(LocalFit::radius).toArray())
                .putIntegers(
                        "sizes",
                        all.stream().mapToInt(own -> own.members().length).toArray())
                .putIntegers(
                        "members",
                        all.stream()
                                .flatMapToInt(own -> Arrays.stream(own.members()))
                                .toArray())
                .putIntegers(
                        "rational",
                        all.stream().mapToInt(own -> own.isRational() ? 1 : 0).toArray())
                .put("coefficients", all.stream().flatMap(own -> Stream.of(own.numerator(), own.denominator())));
    }

    static Interpolant load(Archive in, int dimension) {
        in.require(in.text("form").equals("radial-fits"), "form");
        int components = in.integer("components", 1, MAX_COLUMNS);
        Points points = in.points("nodes", dimension);
        Samples plain = Samples.of(points, in.rows("data", components, points.count()));
        Samples data = in.has("name.0")
                ? plain.named(IntStream.range(0, dimension + components)
                        .mapToObj(k -> in.text("name." + k))
                        .toList())
                : plain;
        double[] bounds = in.anyReals("bounds");
        in.require(bounds.length == 2, "bounds");
        List<Fitted.Column> columns = IntStream.range(0, components)
                .mapToObj(c -> column(in.at("column").at(c), dimension))
                .toList();
        return new Fitted(
                Interpolation.from(data).bounds(bounds[0], bounds[1]).build(), data, 0, 0, columns, new Detached());
    }

    private static Fitted.Column column(Archive in, int dimension) {
        double[][] matrix = in.rows("matrix", dimension);
        in.require(matrix.length >= 1 && matrix.length <= dimension, "matrix");
        double[] error = in.anyReals("cross_validation");
        in.require(error.length == 1, "cross_validation");
        return new Fitted.Column(
                new Frame(in.reals("origin", dimension), matrix),
                in.real("unit"),
                new Surface(patchFit(in, matrix.length), in.integer("order", 0, 2), error[0], Double.NaN, 0),
                Optional.empty());
    }

    private static PatchFit patchFit(Archive in, int d) {
        int n = in.anyReals("sites").length / d;
        in.require(n > 0, "sites");
        in.coordinates("sites", (long) d * n);
        double[][] axes = in.rows("sites", d, n);
        Bounds box = Bounds.of(axes, n);
        double[] none = {};
        double[] values = in.has("reach") ? in.reals("values", n) : new double[n];
        Sites sites = new Sites(
                Nodes.of(Domain.interval(0, 1), Points.of(axes)),
                axes,
                new KdTree(axes, n),
                box,
                1,
                values,
                none,
                none,
                none);
        Optional<CellCover> cover = in.has("splits") ? Optional.of(new CellCover(in, d)) : Optional.empty();
        int count = cover.map(own -> own.leaves().size()).orElse(1);
        LocalFit[] all = fits(in, d, n);
        in.require(all.length == count || (all.length == count + 1 && cover.isPresent()), "spaces");
        return new PatchFit(
                sites,
                cover,
                Arrays.copyOf(all, count),
                all.length > count ? Optional.of(() -> all[count]) : Optional.empty(),
                in.has("reach") ? in.real("reach") : -1,
                in.has("trend")
                        ? Optional.of(new Trend(in.rows("trend", 2, d)[0], in.rows("trend", 2, d)[1]))
                        : Optional.empty());
    }

    private static LocalFit[] fits(Archive in, int d, int sites) {
        Map<Integer, RadialSpace> known = new HashMap<>();
        List<RadialSpace> spaces = Arrays.stream(in.integers("spaces", 0, Integer.MAX_VALUE))
                .mapToObj(number -> known.computeIfAbsent(
                        number, fresh -> SavedKernels.load(in.at("space").at(fresh), d)))
                .toList();
        int count = spaces.size();
        double[][] centers = in.rows("centers", count, d);
        double[] radii = in.reals("radii", count);
        int[] sizes = in.integers("sizes", count, 1, sites);
        int[] rational = in.integers("rational", count, 0, 1);
        IntUnaryOperator terms = k -> sizes[k] + spaces.get(k).monomials().size();
        int[] members =
                in.integers("members", Arrays.stream(sizes).asLongStream().sum(), 0, sites - 1);
        DoubleBuffer coefficients = DoubleBuffer.wrap(in.reals(
                "coefficients",
                IntStream.range(0, count)
                        .mapToLong(k -> (1L + rational[k]) * terms.applyAsInt(k))
                        .sum()));
        LocalFit[] fits = new LocalFit[count];
        for (int k = 0, from = 0; k < count; from += sizes[k++]) {
            double[] numerator = new double[terms.applyAsInt(k)];
            double[] denominator = new double[rational[k] * numerator.length];
            coefficients.get(numerator).get(denominator);
            int[] own = Arrays.copyOfRange(members, from, from + sizes[k]);
            fits[k] = new LocalFit(spaces.get(k), centers[k], radii[k], own, numerator, denominator, false);
        }
        return fits;
    }
}
