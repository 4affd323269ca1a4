package org.gridless.numerics.region;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.RegionProblem;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.geometry.Grading;
import org.gridless.numerics.report.Change;

/**
 * Solves on ever finer nodes, until the answer stops changing.
 *
 * @param solver the problem, on some nodes
 * @param comparison of a coarser and a finer answer
 * @param finisher an answer with its error estimate
 * @param historyRounds how long it goes on for the sake of earlier times alone
 * @param suspicion asked once two rounds agree
 */
public record NodeRefinement<S extends Solution>(
        Function<NodeSet, Round<S>> solver,
        BiFunction<S, S, Change> comparison,
        BiFunction<S, Double, S> finisher,
        int historyRounds,
        Suspicion<S> suspicion) {
    /** The least spacing, as a share of the domain's size. */
    static final double FINEST = 1e-7;

    private static final int[] FIRST_NODES = {50, 500, 1000};
    private static final int[] MAX_NODES = {100_000, 2_000_000, 300_000};

    private static final int MAX_FIRST_GROWTH = 64;

    /** It gives up after this many rounds without a new least change. */
    private static final int PATIENCE = 4;

    /** Graded rounds below this many nodes are cheap, and get three times the patience. */
    private static final int CHEAP = 5000;

    /**
     * An answer on one layout.
     *
     * @param doubt what these nodes are known to miss
     * @param factors for each node, by how much its spacing should shrink; empty for twice the nodes
     */
    public record Round<S>(
            S answer, NodeLayout layout, Optional<ResolutionWarning> doubt, Supplier<Optional<double[]>> factors) {
        Round<S> with(S other) {
            return new Round<>(other, layout, doubt, factors);
        }
    }

    /** Looks at two rounds beyond the points that are watched. */
    public interface Suspicion<S> {
        /** Why they might both be wrong, given a change that does not matter, and the spikes of the data. */
        Optional<ResolutionWarning> of(Round<S> coarse, S fine, double negligible, PeakFinder spots);
    }

    /** The largest change of a field at some points, and the finer one's largest value at its nodes. */
    public static Change change(Field coarse, Field fine, Points watched, Points nodes) {
        double[] difference = values(fine, watched);
        Vectors.add(-1, values(coarse, watched), difference);
        return new Change(Vectors.largest(difference), Vectors.largest(values(fine, nodes)));
    }

    private static double[] values(Field field, Points points) {
        Jets jets = new Jets();
        field.evaluate(points, 0, jets);
        return Arrays.copyOf(jets.re(Partial.VALUE), field.components() * points.count());
    }

    /**
     * The last round, with its answer finished.
     *
     * @throws NotSolvedException if the tolerance is not reached
     */
    public Round<S> until(double tolerance, int dimension, Function<NodeLayout, PeakFinder> search, Run run) {
        Round<S> coarse = first(FIRST_NODES[dimension - 1], MAX_FIRST_GROWTH * FIRST_NODES[dimension - 1]);
        PeakFinder spots = search.apply(coarse.layout());
        PeakFinder.Plan plan = spots.plan();
        if (plan.doubt().isEmpty()) {
            spots.unproved().ifPresent(run::warn);
        }
        coarse = plan.nodes().map(solver).orElse(coarse);
        double least = Double.POSITIVE_INFINITY;
        int spare = historyRounds;
        double before = 0;
        for (int stalled = 0; ; ) {
            Optional<double[]> local = coarse.factors().get();
            Round<S> fine = solver.apply(
                    local.isPresent()
                            ? graded(coarse.layout(), local.get())
                            : doubled(coarse.layout(), plan.nodes().isPresent()));
            Change change = comparison.apply(coarse.answer(), fine.answer());

            int nodes = fine.layout().cloud().count();
            boolean settled = change.isWithin(tolerance) && !isCreeping(change, before, tolerance * change.size());
            before = change.amount();
            Optional<ResolutionWarning> doubt = plan.doubt().or(fine::doubt);
            if (settled && doubt.isEmpty()) {
                doubt = suspicion.of(coarse, fine.answer(), 3 * tolerance * change.size(), spots);
            }
            boolean searching =
                    doubt.filter(found -> found.isWithinReach(nodes)).isPresent()
                            || (settled
                                    && change.earlier() > tolerance
                                    && nodes < ResolutionWarning.MAX_SEARCHING
                                    && spare-- > 0);
            if (settled && !searching) {
                doubt.map(ResolutionWarning::reason).ifPresent(run::warn);
                change.warnOfHistory(tolerance, run);
                return fine.with(finisher.apply(fine.answer(), change.amount()));
            }
            stalled = searching || change.amount() < 0.9 * least ? 0 : stalled + 1;
            least = searching ? Double.POSITIVE_INFINITY : Math.min(least, change.amount());
            if (stalled >= (local.isPresent() && nodes < CHEAP ? 3 : 1) * PATIENCE
                    || 2 * nodes
                            > (plan.doubt().isPresent()
                                    ? 2 * ResolutionWarning.MAX_SEARCHING
                                    : MAX_NODES[dimension - 1])) {
                throw new NotSolvedException(
                        String.format(
                                Locale.ROOT,
                                "the tolerance was not reached: with %d nodes the solution still changes by %.1e of its size%s",
                                nodes,
                                change.amount() / change.size(),
                                doubt.map(found -> "; " + found.reason()).orElse("")),
                        "Loosen it, raise the degree, or evaluate away from singular points and jumps of the boundary values.",
                        finisher.apply(fine.answer(), change.amount()));
            }
            coarse = fine;
        }
    }

    /** Whether a change has only just fallen within a bound, so slowly that those to come would add up to three times that. */
    private static boolean isCreeping(Change change, double before, double bound) {
        return before > bound && change.amount() * change.amount() > 3 * bound * (before - change.amount());
    }

    /** The places in a history at which refinement measures the error. */
    public static IntStream watchedTimes(RegionProblem problem) {
        return problem.time().stream()
                .filter(span -> problem.isWatchedThroughout())
                .flatMapToInt(Change::laterTimes);
    }

    /** A thin part needs more nodes than the usual start has. */
    private Round<S> first(int count, int most) {
        try {
            return solver.apply(NodeSet.count(count));
        } catch (NotSolvedException e) {
            if (count >= most || !e.advice().startsWith(NodeLayout.MORE_NODES)) {
                throw e;
            }
            return first(4 * count, most);
        }
    }

    private static NodeSet doubled(NodeLayout layout, boolean keepsGrading) {
        int count = layout.cloud().count();
        if (!keepsGrading) {
            return NodeSet.count(2 * count);
        }
        double[] factors = new double[count];
        Arrays.fill(factors, Math.pow(2, -1.0 / layout.boundary().dimension()));
        return graded(layout, factors);
    }

    private static NodeSet graded(NodeLayout layout, double[] factors) {
        Cloud cloud = layout.cloud();
        double finest = FINEST * layout.boundary().bounds().size();
        double[] wanted = new double[cloud.count()];
        Arrays.setAll(
                wanted, i -> Math.max(finest, factors[i] * layout.spacing().applyAsDouble(cloud.at(i))));
        return NodeSet.spacing(Formula.of(layout.toUser(new Grading(cloud.tree, wanted))));
    }
}
