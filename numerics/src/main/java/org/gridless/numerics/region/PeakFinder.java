package org.gridless.numerics.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.RegionProblem;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.time.Pulses;

/**
 * The spikes of a problem's formulas that are far narrower than the nodes' spacing, and nodes that resolve them. Two
 * rounds of refinement that both miss one would agree on a wrong answer.
 */
public final class PeakFinder {
    private static final double SLOPE = 0.25;

    /** The times of the search, as shares of the span. */
    private static final List<Double> SHARES = List.of(0.0, 0.31, 0.67, 1.0);

    private static final int MAX_PULSES = 40;

    private static final String CROWD =
            "a formula has hundreds of narrow features in a row, and their effect may be missed; put their mean in their place";

    /** The spacing at a point heeds this many spikes. */
    private static final int NEAREST = 6;

    /** In two and three dimensions, the nodes that a steady problem spends on ridges. */
    private static final int[] MAX_RIDGE_NODES = {150_000, 40_000};

    /** A march in time can afford this share of those nodes. */
    private static final double IN_TIME = 0.2;

    private final NodeLayout layout;
    private final int d;
    private final double tolerance;
    private final Optional<TimeSpan> span;
    private final CurvatureRefinement bends;
    private final List<Spiked> spiked = new ArrayList<>();
    private boolean crowded;
    private Optional<String> unproved = Optional.empty();

    /** The spikes of one formula; if that is a stiffness, they may have no effect. */
    private record Spiked(PeakProbe probe, List<Peak> spikes, boolean stiff) {}

    /**
     * How to meet the spikes.
     *
     * @param nodes that resolve them, if there are any
     * @param doubt of those that would take too many
     */
    record Plan(Optional<NodeSet> nodes, Optional<ResolutionWarning> doubt) {}

    /**
     * Searches some formulas on the volume, and the outline's data on its boundary, at a few times.
     *
     * @param stiffnesses those whose reciprocals count too: the core of a barrier is far narrower there
     */
    public PeakFinder(
            NodeLayout layout,
            List<Expr> inside,
            List<Expr> stiffnesses,
            RegionProblem problem,
            CurvatureRefinement bends) {
        this.layout = layout;
        tolerance = problem.tolerance();
        span = problem.time();
        this.bends = bends;
        d = layout.boundary().dimension();
        inside.stream().distinct().forEach(formula -> search(formula, -1, false, stiffnesses.contains(formula)));
        stiffnesses.stream()
                .distinct()
                .forEach(formula -> search(formula.graph().constant(1).over(formula), -1, true, false));
        List<Expr> data = layout.outline().data();
        for (int k = 0; k < data.size() && d > 1; k++) {
            search(data.get(k), k / layout.outline().variables().components(), false, false);
        }
    }

    private void search(Expr formula, int label, boolean resists, boolean stiff) {
        for (double time : formula.arguments().isEmpty() ? new double[0] : times(formula, layout, span)) {
            PeakCandidates marks = new PeakCandidates(layout, formula, time, tolerance);
            PeakProbe probe = new PeakProbe(formula, marks, label, resists, tolerance);
            List<Peak> spikes = Peak.distinct(
                    probe.within(new double[3], IntStream.range(0, d).boxed().toList()));
            crowded |= label < 0 && marks.isCrowded();
            unproved = unproved.or(marks::unproved);
            if (!spikes.isEmpty()) {
                spiked.add(new Spiked(probe, spikes, stiff));
            }
        }
    }

    /** The times at which to look at a formula: some across the span, and some at which it switches or peaks. */
    public static double[] times(Expr formula, NodeLayout layout, Optional<TimeSpan> span) {
        Expr time = layout.outline().variables().time();
        if (span.isEmpty() || !formula.dependsOn(time)) {
            return new double[1];
        }
        TimeSpan known = span.get();
        List<Double> pulses =
                Pulses.of(List.of(formula), time, layout.userNodes().points(), known, warning -> {});
        return Stream.concat(
                        SHARES.stream().map(share -> known.from() + share * (known.to() - known.from())),
                        pulses.stream().limit(MAX_PULSES))
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    /** Those of all formulas. */
    public List<Peak> all() {
        return Peak.distinct(
                spiked.stream().flatMap(one -> one.spikes().stream()).toList());
    }

    /** Whether there is a spike, or a place where nothing could be proved. */
    public boolean findsAny() {
        return crowded || unproved.isPresent() || !spiked.isEmpty();
    }

    /** What to warn of, if there is a place where nothing could be proved. */
    Optional<String> unproved() {
        return crowded ? Optional.empty() : unproved;
    }

    /** Warns of the first, for nodes that the user chose. */
    public void warn(Run run) {
        warn("which the nodes do not resolve and may miss; grade them, or leave them out", run);
    }

    /** Warns of the first, with what follows from it. */
    public void warn(String consequence, Run run) {
        if (crowded) {
            run.warn(CROWD);
            return;
        }
        unproved.ifPresent(run::warn);
        spiked.stream()
                .findFirst()
                .ifPresent(one -> run.warn(
                        "a formula has a feature " + one.spikes().get(0).show(layout) + ", " + consequence));
    }

    /**
     * Follows the ridges too, as far as they matter and are affordable.
     *
     * @throws NotSolvedException for a crowd that matters and is out of reach: rounds of refinement would agree by chance only
     */
    Plan plan() {
        if (crowded) {
            if (spiked.stream().anyMatch(this::mattersBeyondReach)) {
                throw new NotSolvedException(
                        "a formula has hundreds of narrow features in a row, which change its mean and are too many to resolve",
                        "Put their mean in their place.");
            }
            return new Plan(Optional.empty(), Optional.of(new ResolutionWarning(CROWD, Double.POSITIVE_INFINITY)));
        }
        List<Peak> along = new ArrayList<>();
        for (Spiked one : spiked) {
            // A sheet is crossed by the planes that look for curves too, so it comes first.
            for (int extent = one.probe().support() - 1, before = along.size();
                    extent > 0 && along.size() == before;
                    extent--) {
                Ridges ridges = new Ridges(layout, one.probe(), extent, one.spikes(), tolerance);
                if (ridges.nodes()
                        > MAX_RIDGE_NODES[d - 2] * (layout.outline().variables().inTime() ? IN_TIME : 1)) {
                    return new Plan(Optional.empty(), ridges.doubt());
                }
                along.addAll(ridges.followed());
            }
        }
        along.addAll(bends.places());
        // A single spike is cheap, and gets twice as fine nodes as a ridge.
        all().stream()
                .filter(this::isResolvable)
                .forEach(spike -> along.add(new Peak(spike.center(), spike.width() / 2, spike.height())));
        return new Plan(
                along.isEmpty() ? Optional.empty() : Optional.of(toward(along)),
                spiked.stream().flatMap(one -> tooNarrow(one).stream()).findFirst());
    }

    /** Whether the spikes that refinement would not resolve add more than the tolerance to a formula's mean. */
    private boolean mattersBeyondReach(Spiked one) {
        double finest = layout.boundary().bounds().size() / (2 * ResolutionWarning.MAX_SEARCHING);
        return !one.stiff()
                && one.spikes().stream()
                                .filter(spike -> 4 * spike.width() < finest)
                                .mapToDouble(
                                        spike -> spike.mean(layout, one.probe().support()))
                                .sum()
                        > one.probe().negligible();
    }

    private Optional<ResolutionWarning> tooNarrow(Spiked one) {
        ToDoubleFunction<Peak> mean = spike -> spike.mean(layout, one.probe().support());
        double negligible = one.probe().negligible()
                + tolerance
                        * one.spikes().stream()
                                .filter(this::isResolvable)
                                .mapToDouble(mean)
                                .sum();
        return one.spikes().stream()
                .filter(spike -> !isResolvable(spike) && mean.applyAsDouble(spike) > negligible)
                .findFirst()
                .map(spike -> new ResolutionWarning(
                        "a formula has a feature " + spike.show(layout)
                                + ", too narrow for any nodes, and its effect may be missed",
                        Double.POSITIVE_INFINITY));
    }

    private boolean isResolvable(Peak spike) {
        return 3 * spike.width()
                > NodeRefinement.FINEST * layout.boundary().bounds().size();
    }

    /** The layout's nodes, graded to the width of each of some spikes. */
    private NodeSet toward(List<Peak> spikes) {
        KdTree tree = new KdTree(Points.ofRows(
                spikes.stream().map(spike -> Arrays.copyOf(spike.center(), d)).toArray(double[][]::new)));
        return NodeSet.spacing(Formula.of(layout.toUser(layout.field(point -> {
            KdTree.Search search = tree.search();
            double h = layout.spacing().applyAsDouble(point);
            for (int k = search.nearest(Arrays.copyOf(point, d), Math.min(spikes.size(), NEAREST)) - 1; k >= 0; k--) {
                h = Math.min(h, Math.max(spikes.get(search.index(k)).width(), SLOPE * search.distance(k)));
            }
            return h;
        }))));
    }
}
