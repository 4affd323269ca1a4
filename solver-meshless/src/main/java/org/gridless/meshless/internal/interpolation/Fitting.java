package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.data.Samples;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Anisotropy;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.NodeGenerator;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.UnseenFeatures;
import org.gridless.spi.output.Values;
import org.jspecify.annotations.Nullable;

/** What every method does around its fit: it samples, skips, merges and scales, and fits each column by itself. */
final class Fitting {
    private static final double MAX_RANGE = 1e30;

    private final Interpolation problem;
    private final Run run;
    private final boolean adaptive;
    private final boolean smooths;
    private final boolean weighs;
    private @Nullable Nodes generated;

    private Fitting(Interpolation problem, Run run, boolean adaptive, boolean weighs) {
        this.weighs = weighs;
        this.problem = problem;
        this.run = run;
        this.adaptive = adaptive;
        smooths = smooths(problem);
    }

    /** Solves with the points as they are, unless the problem asks for scales. */
    static Interpolant plain(Interpolation problem, Run run, Function<Sites, Surface> method) {
        return plain(problem, run, false, method);
    }

    /** The same, for a method that may weigh the data by their errors. */
    static Interpolant plain(Interpolation problem, Run run, boolean weighs, Function<Sites, Surface> method) {
        return new Fitting(problem, run, false, weighs).solve(method);
    }

    /** Solves in the span of the points, and scales the axes unless the problem says how. */
    static Interpolant adaptive(Interpolation problem, Run run, Function<Sites, Surface> method) {
        return new Fitting(problem, run, true, true).solve(method);
    }

    static boolean smooths(Interpolation problem) {
        return problem.smoothing().orElse(1) > 0;
    }

    static void refuseSmoothing(Interpolation problem, String method) {
        if (problem.data().filter(Samples::hasErrors).isPresent()) {
            throw new InputException(
                    "data.errors", method + " cannot weigh data by their errors; use the default method or kriging");
        }
        if (smooths(problem)) {
            throw new InputException(
                    "smoothing", method + " takes none; use the default method, kriging, global or pu");
        }
    }

    static void requireOrder(Interpolation problem, int order, String advice) {
        if (problem.derivatives() > order) {
            throw new InputException(
                    "derivatives",
                    "this basis has derivatives up to order " + order + ", not " + problem.derivatives() + "; "
                            + advice);
        }
    }

    private Interpolant solve(Function<Sites, Surface> method) {
        if (!weighs && problem.data().filter(Samples::hasErrors).isPresent()) {
            throw new InputException("data.errors", "only the default method and kriging weigh data by their errors");
        }
        if (problem.surface().isPresent()) {
            return SurfaceFits.chordal(
                    problem, run, inSpace -> new Fitting(inSpace, run, adaptive, weighs).solve(method));
        }
        Samples given = problem.data().orElseGet(this::sample);
        Samples data = given.complete();
        int skipped = given.count() - data.count();
        String key = generated == null ? "data" : "function";
        if (data.count() == 0 || data.count() > NodeSet.MAX_COUNT) {
            throw new InputException(
                    key, "needs 1 to " + NodeSet.MAX_COUNT + " points with finite values, not " + data.count());
        }
        if (skipped > 0) {
            run.warn(skipped + (generated == null ? " row" : " node") + (skipped == 1 ? "" : "s") + " skipped: "
                    + (generated == null ? "an entry is missing" : "the function is not finite there"));
        }
        Points points = data.points();
        Frame scaled = Frame.dividing(problem.divisors());
        double size = Bounds.of(scaled.apply(points), points.count()).size();
        if (size != 0 && !(size > 1 / MAX_RANGE && size < MAX_RANGE)) {
            throw new InputException(key, "the points must span between 1e-30 and 1e30; divide them with scale: [...]");
        }
        requireBounds(problem, data, run);
        Frame spanned = adaptive ? scaled.spanning(points, run) : scaled;
        Frame frame = problem.anisotropy()
                .map(stated -> spanned.measuring(
                        Metric.product(Metric.of(stated, data.dimension()), Metric.compass(data.coordinateNames()))))
                .orElse(spanned);
        double[][] axes = frame.apply(points);
        run.checkpoint("merging duplicates", 0);
        Duplicates groups = Duplicates.of(axes);
        run.checkpoint("merging duplicates", 1);
        Arrays.setAll(axes, a -> Statistics.pick(axes[a], groups.members()));
        List<Fitted.Column> columns = new ArrayList<>();
        for (int c = 0; c < data.components(); c++) {
            columns.add(column(frame, axes, merge(groups, data, c), data.coordinateNames(), method));
        }
        return new Fitted(problem, data, skipped, smooths ? 0 : data.count() - groups.members().length, columns, run);
    }

    /** No result can pass through data beyond its bounds; noise may take a measurement there. */
    static void requireBounds(Interpolation problem, Samples data, Run run) {
        for (int c = 0; c < data.components(); c++) {
            double[] beyond = Arrays.stream(data.values(c))
                    .filter(v -> v < problem.lowerBound() || v > problem.upperBound())
                    .toArray();
            if (beyond.length > 0) {
                String finding = beyond.length + " of the values of "
                        + data.valueNames().get(c) + ", such as " + beyond[0] + ", lie beyond the bounds";
                if (!smooths(problem)) {
                    throw new InputException(
                            "bounds", finding + "; widen these, or use smoothing: auto if that is noise");
                }
                run.warn(finding);
            }
        }
    }

    private Duplicates.Merged merge(Duplicates groups, Samples data, int component) {
        Duplicates.Merged rows = groups.merge(data.values(component), data.errors(component));
        if (!smooths) {
            long differing =
                    Arrays.stream(rows.scatter()).filter(s -> s > 1e-28).count();
            if (differing > 0) {
                run.warn("duplicate points have different values in " + differing
                        + (differing == 1 ? " place" : " places")
                        + ", and their mean is used; for noisy data try smoothing: auto");
            }
            Arrays.fill(rows.counts(), 1);
            Arrays.fill(rows.scatter(), 0);
        }
        return rows;
    }

    private Fitted.Column column(
            Frame frame,
            double[][] distinct,
            Duplicates.Merged rows,
            List<String> names,
            Function<Sites, Surface> method) {
        int d = distinct.length;
        boolean spans = frame.matrix().length == problem.dimension();
        boolean automatic = problem.findsAnisotropy()
                || problem.scaling() == Interpolation.Scaling.AUTO
                || (adaptive && problem.scaling() == Interpolation.Scaling.DEFAULT);
        Optional<double[]> ranges =
                automatic ? AxisScales.choose(distinct, rows.means(), spans ? names : List.of()) : Optional.empty();
        double[][] map = ranges.map(
                        by -> Frame.dividing(Arrays.stream(by).boxed().toList()).matrix())
                .orElseGet(() -> Metric.identity(d));
        Optional<Anisotropy> anisotropy = problem.anisotropy();
        Function<double[][], Sites> after = trial -> sites(Metric.product(trial, distinct), rows, null);
        if (problem.findsAnisotropy() && d > 1) {
            double[][] compass = spans ? Metric.compass(names) : Metric.identity(d);
            Anisotropy found = Metric.anisotropy(
                    Metric.product(Variograms.isotropic(map, after, run), Vectors.transposed(compass)));
            map = Metric.product(Metric.of(found, d), compass);
            anisotropy = Optional.of(found).filter(any -> spans);
        } else {
            ranges.ifPresent(by -> run.warn("the axes seem to be in different units, and were scaled by their ranges "
                    + PointFunction.show(by) + "; scale: none turns that off"));
            if (automatic
                    && adaptive
                    && problem.smoothing().isEmpty()
                    && d > 1
                    && rows.means().length <= Variograms.MANY) {
                map = Metric.product(Variograms.cautious(after.apply(map), run), map);
            }
        }

        boolean mapped = !Arrays.deepEquals(map, Metric.identity(d));
        Frame working = mapped ? frame.then(map) : frame;
        Surface surface = method.apply(sites(
                mapped ? Metric.product(map, distinct) : distinct, rows, working.isIdentity() ? generated : null));
        if (surface.poles() > 0) {
            run.warn("beside a pole the error grows like 1/distance^2, far beyond cross_validation");
        }
        return new Fitted.Column(working, rows.unit(), surface, anisotropy);
    }

    /** Sites at some points, which keep the domain and the spacing of the nodes that they came from. */
    private Sites sites(double[][] axes, Duplicates.Merged rows, @Nullable Nodes source) {
        run.checkpoint("sorting the points", Double.NaN);
        return Sites.sorted(
                axes,
                points -> {
                    Nodes nodes = Nodes.of(source == null ? Bounds.of(points).domain() : source.domain(), points);
                    return source == null
                            ? nodes
                            : source.spacing().map(nodes::withSpacing).orElse(nodes);
                },
                rows);
    }

    private Samples sample() {
        Interpolation.Sampling sampling = problem.sampling().orElseThrow();
        Graph graph = new Graph(PointFunction.coordinates(problem.dimension()));
        List<Expr> functions = new ArrayList<>();
        for (Formula formula : sampling.functions()) {
            String key = sampling.functions().size() == 1 ? "function" : "function." + functions.size();
            functions.add(graph.parse(formula, key));
            if (functions.get(functions.size() - 1).isComplex()) {
                throw new InputException(key, "must be real; interpolate [re(f), im(f)]");
            }
        }
        generated = NodeGenerator.generate(sampling.domain(), sampling.nodes(), run);
        Points points = generated.points();
        Values values = FieldReport.sample(new FormulaField(functions, 0), points);
        UnseenFeatures.warn(functions, sampling.domain(), points, run);
        return Samples.of(
                points,
                IntStream.range(0, functions.size()).mapToObj(values::re).toArray(double[][]::new));
    }
}
