package org.gridless.numerics.region;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Formula;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.form.BoundaryEntries;
import org.gridless.numerics.geometry.Grading;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.sparse.Memory;

/**
 * The levels of refinement in a bounded domain: first nodes that resolve the narrow features of the data, and then more,
 * where an error indicator asks for them or else everywhere. Belongs to one solve.
 *
 * @param <S> an answer on one set of nodes
 */
public abstract class NodeRefinement<S> implements AdaptiveLoop.Levels<NodeRefinement.Round<S>> {
    /** The least spacing, as a share of the domain's size. */
    static final double FINEST = 1e-7;

    private static final int[] FIRST_NODES = {50, 500, 1000};
    private static final int[] MAX_NODES = {100_000, 2_000_000, 300_000};
    private static final int MAX_FIRST_GROWTH = 64;

    /** It gives up after this many rounds in which the change has not fallen below this share of the least so far. */
    private static final int PATIENCE = 4;

    private static final double PROGRESS = 0.9;

    /** Graded rounds below this many nodes are cheap, and get three times the patience. */
    private static final int CHEAP = 5000;

    /** The run of the solve. */
    protected final Run run;

    private final BoundaryEntries entries;
    private final int dimension;
    private PeakFinder.Plan plan = new PeakFinder.Plan(Optional.empty(), Optional.empty());
    private boolean graded;

    /**
     * An answer on one layout.
     *
     * @param doubt what these nodes are known to miss
     * @param states the unknowns of the solution, of each mode, or at the end of the time
     * @param factors for each node, by how much its spacing should shrink; empty for twice the nodes
     */
    public record Round<S>(
            S answer,
            NodeLayout layout,
            List<double[]> states,
            Optional<ResolutionWarning> doubt,
            Supplier<Optional<double[]>> factors) {}

    /** For a domain with these boundary entries. */
    protected NodeRefinement(BoundaryEntries entries, Run run) {
        this.entries = entries;
        this.run = run;
        dimension = entries.domain().dimension();
    }

    /** Solves on the layout of a set of nodes, or on one that is made from it. */
    protected abstract Round<S> solve(NodeLayout layout, NodeSet set);

    /** The narrow features of the data that a layout would miss; empty if the data are not known. */
    protected abstract Optional<PeakFinder> peaks(NodeLayout layout);

    /** Why two rounds that agree at the watched points might both be wrong. */
    protected Optional<ResolutionWarning> suspect(Round<S> coarse, Round<S> fine) {
        return Optional.empty();
    }

    /** Solves on nodes that the user chose, and warns of what they miss. */
    public Round<S> solveOn(NodeSet given) {
        Round<S> only;
        try {
            NodeLayout layout = SolveCache.of(run)
                    .first(
                            () -> List.of("nodes", CacheKeys.boundary(entries), CacheKeys.nodes(given, dimension)),
                            () -> NodeLayout.given(entries, given, run));
            only = solve(layout.with(entries), given);
        } catch (OutOfMemoryError spent) {
            throw Memory.spent("these nodes");
        }
        peaks(only.layout()).ifPresent(found -> found.warn(run));
        only.doubt().map(ResolutionWarning::reason).ifPresent(run::warn);
        return only;
    }

    private Round<S> solve(NodeSet set) {
        return solve(NodeLayout.of(entries, set, run), set);
    }

    @Override
    public Round<S> first() {
        Round<S> even = first(FIRST_NODES[dimension - 1]);
        peaks(even.layout()).ifPresent(found -> {
            plan = found.plan();
            found.unproved().filter(text -> plan.doubt().isEmpty()).ifPresent(run::warn);
        });
        return plan.nodes().map(this::solve).orElse(even);
    }

    /** A thin part needs more nodes than the usual start has. */
    private Round<S> first(int count) {
        try {
            return solve(NodeSet.count(count));
        } catch (NotSolvedException e) {
            if (count >= MAX_FIRST_GROWTH * FIRST_NODES[dimension - 1]
                    || e.shortage() != NotSolvedException.Shortage.NODES) {
                throw e;
            }
            return first(4 * count);
        }
    }

    @Override
    public Round<S> finer(Round<S> coarse) {
        Optional<double[]> local = coarse.factors().get();
        graded = local.isPresent();
        if (!graded && plan.nodes().isEmpty()) {
            return solve(NodeSet.count(2 * size(coarse)));
        }
        return solve(finer(coarse.layout(), i -> graded ? local.orElseThrow()[i] : Math.pow(2, -1.0 / dimension)));
    }

    /** The nodes whose spacing is that of a layout, times a factor at each of its nodes. */
    public static NodeSet finer(NodeLayout layout, IntToDoubleFunction factors) {
        double finest = FINEST * layout.boundary().bounds().size();
        double[] wanted = new double[layout.cloud().count()];
        Arrays.setAll(
                wanted,
                i -> Math.max(
                        finest,
                        factors.applyAsDouble(i)
                                * layout.spacing().applyAsDouble(layout.cloud().at(i))));
        return NodeSet.spacing(
                Arrays.stream(wanted).allMatch(h -> h == wanted[0])
                        ? Formula.of(wanted[0])
                        : Formula.of(layout.toUser(new Grading(layout.cloud().tree, wanted))));
    }

    @Override
    public Optional<ResolutionWarning> doubt(Round<S> coarse, Round<S> fine, Change change, boolean agree) {
        return plan.doubt().or(fine::doubt).or(() -> agree ? suspect(coarse, fine) : Optional.empty());
    }

    @Override
    public boolean isCheap(Round<S> level) {
        return size(level) < ResolutionWarning.MAX_SEARCHING;
    }

    @Override
    public boolean isLast(Round<S> level, List<Change> changes) {
        double least = Double.POSITIVE_INFINITY;
        int stalled = 0;
        for (Change change : changes) {
            stalled = change.relative() < PROGRESS * least ? 0 : stalled + 1;
            least = Math.min(least, change.relative());
        }
        return stalled >= (graded && size(level) < CHEAP ? 3 : 1) * PATIENCE
                || 2 * size(level)
                        > (plan.doubt().isPresent() ? 2 * ResolutionWarning.MAX_SEARCHING : MAX_NODES[dimension - 1]);
    }

    @Override
    public int size(Round<S> level) {
        return level.layout().cloud().count();
    }

    @Override
    public String advice() {
        return "Loosen it, raise the degree, or evaluate away from singular points and jumps of the boundary values.";
    }
}
