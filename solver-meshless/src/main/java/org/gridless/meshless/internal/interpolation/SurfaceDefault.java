package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.basis.Rbf;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.Stencils;
import org.gridless.numerics.surface.SurfaceData;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.SurfaceNodes;
import org.jspecify.annotations.Nullable;

/**
 * The default method on a surface. As in the plane, the data are kriged unless splines of high order win a {@link Contest};
 * here those are the stencils of {@code rbf-fd}. Even then kriging takes over where a stencil would amplify the error that
 * it makes among the data: in their gaps, and beyond them. Safe to use from several threads.
 */
final class SurfaceDefault implements OnSurface.Fit {
    private static final Rbf BASIS = new Rbf(Optional.empty(), OptionalDouble.empty(), OptionalInt.of(6), OptionalInt.empty());

    /** A stencil is not tried farther from the data than their nearest is from its neighbor of this rank. */
    private static final int REACH = 40;

    /** The sum of the sizes of a stencil's weights that is usual where a node is left out. */
    private static final double USUAL = 5;

    /** Kriging starts to take over where that sum exceeds this, and has done so at ten times as much. */
    private static final double AMPLIFYING = 100;

    /** The deviation of a stencil comes from the errors at so many left-out nodes. */
    private static final int NEIGHBORS = 12;

    private final Stenciled stenciled;
    private final KdTree held;
    private final Supplier<Interpolant> kriging;
    private final Run afterwards;
    private OnSurface.@Nullable Chordal kriged;

    /** For some points: the stencils' values, their share in the result, and the sums of the sizes of their weights. */
    private record Shares(double[][] values, double[] share, double[] amplification) {
        int[] kriged() {
            return IntStream.range(0, share.length).filter(p -> share[p] < 1).toArray();
        }
    }

    private SurfaceDefault(Stenciled stenciled, Supplier<Interpolant> kriging, Run afterwards) {
        this.stenciled = stenciled;
        this.kriging = kriging;
        this.afterwards = afterwards;
        held = new KdTree(stenciled.held().x(), stenciled.held().count());
    }

    /** Solves a problem, given the default method's way with data that lie on a surface, taken as points in space. */
    static Interpolant solve(Interpolation problem, Run run, BiFunction<Interpolation, Run, Interpolant> inSpace) {
        Placed placed = Placed.of(problem, run);
        Run stenciling = new Detached(run);
        Optional<Stenciled> stenciled = Fitting.smooths(problem) ? Optional.empty() : stencils(placed, stenciling);
        if (stenciled.isEmpty()) {
            return new OnSurface(placed, new OnSurface.Chordal(inSpace.apply(placed.inSpace(), run)), run);
        }
        Run afterwards = new Detached(run.executor());
        Supplier<Interpolant> kriging = () -> inSpace.apply(placed.inSpace(), afterwards);
        SurfaceData data = stenciled.get().data();
        Run trying = new Detached(run);
        Interpolant rival = null;
        for (int c = 0; c < data.columns().length; c++) {
            int[] trials = telling(stenciled.get(), data.columns()[c]);
            double[] errors = Statistics.pick(stenciled.get().errors()[c], trials);
            if (!Contest.isResolved(errors, data.columns()[c])) {
                Interpolant made = rival == null ? inSpace.apply(placed.inSpace(), trying) : rival;
                rival = made;
                kriging = () -> made;
                if (!Contest.splinesWin(errors, ((Fitted) made).leftOut(c, stenciled.get().held().pick(trials).points()))) {
                    trying.warnings().forEach(run::warn);
                    return new OnSurface(placed, new OnSurface.Chordal(made), run);
                }
            }
        }
        stenciling.warnings().forEach(run::warn);
        return new OnSurface(placed, new SurfaceDefault(stenciled.get(), kriging, afterwards), run);
    }

    /** The stencils, unless the data are too few or too uneven for them. */
    private static Optional<Stenciled> stencils(Placed placed, Run run) {
        try {
            return Optional.of(Stenciled.of(placed, BASIS, run)).filter(made -> made.errors().length > 0);
        } catch (InputException tooFew) {
            return Optional.empty();
        }
    }

    private static int[] telling(Stenciled stenciled, double[] values) {
        KdTree.Search search = stenciled.data().nodes().tree().search();
        return Arrays.stream(ShapeSearch.spread(stenciled.held().count(), 4 * Contest.TRIALS))
                .filter(k -> Contest.isTelling(search, stenciled.held().point(k), values))
                .toArray();
    }

    private synchronized OnSurface.Chordal kriged() {
        if (kriged == null) {
            kriged = new OnSurface.Chordal(kriging.get());
        }
        return kriged;
    }

    private Shares shares(Oriented points) {
        SurfaceNodes nodes = stenciled.data().nodes();
        double[][] columns = stenciled.data().columns();
        int n = points.count();
        Shares shares = new Shares(new double[columns.length][n], new double[n], new double[n]);
        KdTree.Search search = nodes.tree().search();
        IntStream.Builder near = IntStream.builder();
        for (int p = 0; p < n; p++) {
            search.nearest(points.point(p), 2);
            int node = search.index(0);
            double distance = search.distance(0);
            if (distance <= 1e-12 * search.distance(1)) {
                shares.share()[p] = 1;
                for (int c = 0; c < columns.length; c++) {
                    shares.values()[c][p] = columns[c][node];
                }
            } else if (!search.holdsMore(nodes.sites().point(node), distance, REACH)) {
                near.add(p);
            }
        }
        apply(points, near.build().toArray(), shares);
        return shares;
    }

    /** Fills in the stencils of some points; one that has none is left to kriging. */
    private void apply(Oriented points, int[] some, Shares shares) {
        Csr weights;
        try {
            weights = stenciled.stencils().at(points.pick(some), List.of(Stencils.Functional.VALUE), new Detached(afterwards))[0];
        } catch (InputException tooFew) {
            if (some.length > 1) {
                apply(points, Arrays.copyOf(some, some.length / 2), shares);
                apply(points, Arrays.copyOfRange(some, some.length / 2, some.length), shares);
            }
            return;
        }
        for (int k = 0; k < some.length; k++) {
            double sum = Vectors.sumAbs(weights.values(), weights.start(k), weights.start(k + 1));
            if (sum < 10 * AMPLIFYING) {
                shares.share()[some[k]] = Math.min(1, 1 - Math.log10(sum / AMPLIFYING));
                shares.amplification()[some[k]] = sum;
                for (int c = 0; c < shares.values().length; c++) {
                    shares.values()[c][some[k]] = weights.dot(k, stenciled.data().columns()[c]);
                }
            }
        }
    }

    /** Blends what kriging gives into what the stencils give. */
    private double[][] blend(double[][] ours, Shares shares, Oriented points, Function<OnSurface.Chordal, SurfaceFunction.Sampler> rule) {
        int[] rest = shares.kriged();
        double[][] theirs = rest.length == 0 ? ours : rule.apply(kriged()).at(points.pick(rest), afterwards);
        for (int c = 0; c < ours.length; c++) {
            for (int k = 0; k < rest.length; k++) {
                ours[c][rest[k]] += (1 - shares.share()[rest[k]]) * (theirs[c][k] - ours[c][rest[k]]);
            }
        }
        return ours;
    }

    @Override
    public double[][] at(Oriented points, Run run) {
        Shares shares = shares(points);
        return blend(shares.values(), shares, points, chordal -> chordal);
    }

    @Override
    public Optional<SurfaceFunction.Sampler> deviation() {
        return Optional.of((points, run) -> {
            Shares shares = shares(points);
            return blend(deviations(points, shares), shares, points, chordal -> chordal.deviation().orElseThrow());
        });
    }

    /** The errors at the nearest left-out nodes, and as much more as a stencil's weights are larger than theirs. */
    private double[][] deviations(Oriented points, Shares shares) {
        KdTree.Search search = held.search();
        double[][] deviations = new double[stenciled.errors().length][points.count()];
        for (int p = 0; p < points.count(); p++) {
            search.nearest(points.point(p), NEIGHBORS);
            double factor = shares.amplification()[p] == 0 ? 0 : Math.max(1, shares.amplification()[p] / USUAL);
            for (int c = 0; c < deviations.length; c++) {
                deviations[c][p] = factor * FieldReport.rms(Statistics.pick(stenciled.errors()[c], search.indices()));
            }
        }
        return deviations;
    }

    @Override
    public int duplicates() {
        return stenciled.duplicates();
    }

    @Override
    public OptionalDouble crossValidation(int component) {
        return stenciled.crossValidation(component);
    }

    /** Points among the data count with the stencils' deviation, and those in gaps with the blocks of kriging. */
    @Override
    public OptionalDouble crossValidation(int component, Oriented wanted) {
        Oriented points = wanted.pick(ShapeSearch.spread(wanted.count(), 2000));
        Shares shares = shares(points);
        int[] rest = shares.kriged();
        double[] errors = Vectors.times(shares.share(), deviations(points, shares)[component]);
        double inGaps = rest.length == 0 ? 0 : kriged().crossValidation(component, points.pick(rest)).orElse(0);
        Arrays.stream(rest).forEach(p -> errors[p] += (1 - shares.share()[p]) * inGaps);
        return OptionalDouble.of(Math.max(FieldReport.rms(errors), crossValidation(component).orElse(0)));
    }
}
