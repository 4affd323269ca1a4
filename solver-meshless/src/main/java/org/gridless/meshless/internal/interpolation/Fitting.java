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
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.NodeGenerator;
import org.gridless.numerics.geometry.PointFunction;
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
    private @Nullable Nodes generated;

    private Fitting(Interpolation problem, Run run, boolean adaptive) {
        this.problem = problem;
        this.run = run;
        this.adaptive = adaptive;
        smooths = smooths(problem);
    }

    /** Solves with the points as they are, unless the problem asks for scales. */
    static Interpolant plain(Interpolation problem, Run run, Function<Sites, Surface> method) {
        return new Fitting(problem, run, false).solve(method);
    }

    /** Solves in the span of the points, and scales the axes unless the problem says how. */
    static Interpolant adaptive(Interpolation problem, Run run, Function<Sites, Surface> method) {
        return new Fitting(problem, run, true).solve(method);
    }

    static boolean smooths(Interpolation problem) {
        return problem.smoothing().orElse(1) > 0;
    }

    static void refuseSmoothing(Interpolation problem, String method) {
        if (smooths(problem)) {
            throw new InputException("smoothing", method + " takes none; use the default method, global or pu");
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
        if (problem.surface().isPresent()) {
            return SurfaceFits.chordal(problem, run, inSpace -> new Fitting(inSpace, run, adaptive).solve(method));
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
        Frame frame = adaptive ? scaled.spanning(points, run) : scaled;
        double[][] axes = frame.apply(points);
        Duplicates groups = Duplicates.of(axes);
        Arrays.setAll(axes, a -> Statistics.pick(axes[a], groups.members()));
        List<Fitted.Column> columns = new ArrayList<>();
        for (int c = 0; c < data.components(); c++) {
            columns.add(column(frame, axes, groups, data.values(c), method));
        }
        return new Fitted(data, skipped, smooths ? 0 : data.count() - groups.members().length, columns, run.warnings());
    }

    private Fitted.Column column(
            Frame frame, double[][] distinct, Duplicates groups, double[] values, Function<Sites, Surface> method) {
        double largest = Vectors.largest(values, 0, values.length);
        double unit = largest == 0 ? 1 : Math.scalb(1.0, Math.min(Math.getExponent(largest) + 1, Double.MAX_EXPONENT));
        Arrays.setAll(values, p -> values[p] / unit);
        double[] means = groups.means(values);
        double[] scatter = groups.scatter(values, means);
        double[] counts = groups.counts();
        if (!smooths) {
            long differing = Arrays.stream(scatter).filter(s -> s > 1e-28).count();
            if (differing > 0) {
                run.warn("duplicate points have different values in " + differing
                        + (differing == 1 ? " place" : " places")
                        + ", and their mean is used; for noisy data try smoothing: auto");
            }
            Arrays.fill(counts, 1);
            Arrays.fill(scatter, 0);
        }
        boolean automatic = problem.scaling() == Interpolation.Scaling.AUTO
                || (adaptive && problem.scaling() == Interpolation.Scaling.DEFAULT);
        Optional<double[]> ranges = automatic ? AxisScales.choose(distinct, means) : Optional.empty();
        double[][] axes = distinct.clone();
        ranges.ifPresent(by -> {
            Arrays.setAll(
                    axes, a -> Arrays.stream(distinct[a]).map(x -> x / by[a]).toArray());
            run.warn("the axes seem to be in different units, and were scaled by their ranges " + PointFunction.show(by)
                    + "; scale: none turns that off");
        });
        Frame working = ranges.map(frame::over).orElse(frame);
        run.checkpoint("sorting the points", Double.NaN);
        KdTree tree = new KdTree(axes, means.length);
        int[] order = IntStream.range(0, means.length).map(tree::inOrder).toArray();
        Arrays.setAll(axes, a -> Statistics.pick(axes[a], order));
        Bounds box = Bounds.of(axes, order.length);
        Nodes source = working.isIdentity() ? generated : null;
        Nodes nodes = Nodes.of(source == null ? box.domain() : source.domain(), Points.of(axes));
        Sites sites = new Sites(
                source == null
                        ? nodes
                        : source.spacing().map(nodes::withSpacing).orElse(nodes),
                axes,
                tree.renumbered(),
                box,
                Statistics.pick(means, order),
                Statistics.pick(counts, order),
                Statistics.pick(scatter, order));
        Surface surface = method.apply(sites);
        if (surface.poles() > 0) {
            run.warn("beside a pole the error grows like 1/distance^2, far beyond cross_validation");
        }
        return new Fitted.Column(working, unit, surface);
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
