package org.gridless.numerics.hp;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.RegionProblem;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.WatchedGradients;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.PeakFinder;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.report.FieldReport;

/**
 * The rounds of refinement on cut cells: solve, estimate each result, and refine the cells that hold most of the error
 * of those that miss the tolerance. Belongs to one solve.
 *
 * @param <S> an answer on one set of cells
 */
public abstract class CellRefinement<S> implements AdaptiveLoop.Levels<CellRefinement.Round<S>> {

    /** Facets are kept unresolved beside at most this many gradients. */
    private static final int MAX_WATCHED = 1000;

    /** A result is given up after this many rounds in which its excess has not fallen below this share of the least. */
    private static final int PATIENCE = 4;

    private static final double PROGRESS = 0.85;

    /** So is one whose marked cells cannot be refined, but for those with this share of its error. */
    private static final double LEAST_REFINED = 0.25;

    /** Results that only warn are given up beyond so many operations of one factorization. */
    private static final double AFFORDABLE = 5e10;

    /** Below these, they get twice the patience. */
    private static final double CHEAP = 5e9;

    /** Beyond these, all are. */
    private static final double MAX_OPERATIONS = 3e12;

    /**
     * In space one round gains less than this factor. An estimate that falls by more may be a change that vanished by
     * chance, as every other degree's does in torsion, and while rounds are cheap it must be confirmed by another.
     */
    private static final double SUDDEN = 8;

    /** Below this excess a result is taken as exact, however suddenly it got there. */
    private static final double EXACT = 0.02;

    /** No more than this many cells are all halved. */
    private static final int MAX_HALVED = 1000;

    /** The run of the solve. */
    protected final Run run;

    private final double tolerance;
    private final KeptCells kept;
    private final Supplier<CellPlan> fresh;
    private CellPlan plan;

    /** Whether the cells are those of another solve, which must stay as they are. */
    private boolean borrowed;

    /** The excess up to which a result is left as it is, since that solve gave it up. */
    private Map<String, Double> tolerated;

    private final Map<String, Progress> progress = new HashMap<>();

    /** The results whose error lies in cells that cannot be refined. */
    private final Set<String> blocked = new HashSet<>();

    /** An answer, with the estimate that knows its goals. */
    public record Round<S>(S answer, CellErrors estimate, Optional<ResolutionWarning> doubt) {}

    /** The least excess of a result so far, the rounds since, and its excess in the last two rounds. */
    private record Progress(double least, int stalled, double before, double now) {
        Progress then(double excess) {
            return excess <= 1 || excess < PROGRESS * least
                    ? new Progress(excess, 0, now, excess)
                    : new Progress(Math.min(least, excess), stalled + 1, now, excess);
        }

        boolean isUnconfirmed() {
            return before > 1 && before > SUDDEN * now;
        }
    }

    /**
     * Cuts the first cells.
     *
     * @param loaded the form, once the areas of the boundary's parts are known
     * @param steady whether only the steady equation is solved
     * @throws InputException if the method cannot serve the problem
     */
    protected CellRefinement(
            RegionProblem problem,
            Form form,
            Function<Boundary, Form> loaded,
            boolean steady,
            CutCellMethod method,
            WatchedGradients wanted,
            Run run) {
        InputException.require(
                problem.nodes().isEmpty(),
                "nodes",
                "hp-galerkin's basis cuts its own cells; leave them out, or use direct-galerkin with a basis on nodes");
        InputException.require(
                form.dimension > 1, "method", "hp-galerkin's cut cells are for two and three dimensions");

        this.run = run;
        tolerance = problem.tolerance();
        KeptCells known = KeptCells.of(problem, form, steady, method, run);
        kept = known;
        fresh = () -> new CellPlan(form, loaded, steady, known.keeps(), problem.tolerance(), method, wanted, run);
        Optional<CellPlan> resumed = kept.resume(form, loaded);
        borrowed = resumed.isPresent() && !kept.keeps();
        tolerated = resumed.isPresent() ? kept.tolerated() : Map.of();
        plan = resumed.orElseGet(fresh);
    }

    /** Solves some equations, and tells the estimate what to aim at. */
    protected abstract Round<S> solve(HpEquations equations);

    /** Refuses wrong coefficients by their own names, at some points from which an origin was subtracted. */
    protected void inspect(Points points, double[] origin) {}

    /** The narrow features of the data that a layout would miss. */
    protected abstract PeakFinder peaks(NodeLayout layout);

    /** The present equations, one degree lower. */
    protected final HpEquations lower() {
        return plan.equations(true);
    }

    /** Some points of the user's, in the shifted coordinates; of very many, an even sample. */
    protected final Points shifted(Points points) {
        return plan.shifted(FieldReport.thinned(points));
    }

    /** Refines, and warns of the results that miss the tolerance. */
    public final Round<S> refined() {
        Round<S> last = new AdaptiveLoop(tolerance, 0, run).refine(this).fine();
        kept.keep(plan, last.estimate, tolerance);
        last.estimate.equations.release();
        Map<String, Goal> worst = new LinkedHashMap<>();
        for (Goal goal : last.estimate.goals) {
            if (goal.error() + goal.ofFacets() > tolerance * goal.size()) {
                worst.merge(goal.result(), goal, (a, b) -> relative(b) > relative(a) ? b : a);
            }
        }
        worst.values().forEach(this::warn);
        last.estimate.notes.forEach(run::warn);
        return last;
    }

    private static double relative(Goal goal) {
        return (goal.error() + goal.ofFacets()) / goal.size();
    }

    private void warn(Goal goal) {
        boolean facets = goal.ofFacets() >= goal.error();
        run.warn(String.format(
                Locale.ROOT,
                "%s misses the tolerance: its estimate is %.1e of its size%s",
                goal.result(),
                relative(goal),
                facets
                        ? plan.solid.isExport
                                ? ", since the facets of the round faces are too coarse; export the part more finely"
                                : ", since flat facets stand for the round faces; a tighter tolerance makes them finer"
                        : ", and more refinement would gain little or cost too much; it may be singular"));
    }

    @Override
    public final Round<S> first() {
        if (borrowed) {
            HpEquations equations = plan.equations(false);
            if (CellSuitability.isPlain(equations.form())
                    || !peaks(equations.layout()).findsAny()) {
                Round<S> round = noted(solve(equations));
                if (missed(round).isEmpty() && round.doubt.isEmpty()) {
                    return round;
                }
            }
            borrowed = false;
            tolerated = Map.of();
            progress.clear();
            plan = fresh.get();
        }
        inspect(plan.samples(), plan.solid.origin);
        HpEquations equations = plan.equations(false);
        if (!CellSuitability.isPlain(equations.form())) {
            PeakFinder found = peaks(equations.layout());
            found.warn(
                    "which the cells follow only at that point; if it is a ridge, use the method direct-galerkin", run);
            if (!found.all().isEmpty()) {
                kept.beforeCutting();
                plan.resolve(found.all());
                equations = plan.equations(false);
            }
        }
        return resolved(equations);
    }

    /** Solves, on halved cells for as long as a check of the data finds them too coarse. */
    private Round<S> resolved(HpEquations equations) {
        try {
            return noted(solve(equations));
        } catch (NotSolvedException e) {
            if (e.shortage() != NotSolvedException.Shortage.NODES
                    || equations.cells().count() > MAX_HALVED) {
                throw e;
            }
        }
        kept.beforeCutting();
        plan.halve();
        return resolved(plan.equations(false));
    }

    private Round<S> noted(Round<S> round) {
        Map<String, Double> worst = new HashMap<>();
        round.estimate.goals.forEach(goal -> worst.merge(goal.result(), goal.excess(tolerance), Math::max));
        worst.forEach((result, excess) ->
                progress.merge(result, new Progress(excess, 0, 0, excess), (old, first) -> old.then(excess)));
        return round;
    }

    private boolean isStalled(String result, int patience) {
        return Objects.requireNonNull(progress.get(result)).stalled >= patience;
    }

    private double allowedExcess(Goal goal, boolean confirms) {
        if (goal.binding()) {
            return 1;
        }
        return confirms
                        && goal.near() != null
                        && Objects.requireNonNull(progress.get(goal.result())).isUnconfirmed()
                ? EXACT
                : tolerated.getOrDefault(goal.result(), 1.0);
    }

    private List<Goal> missed(Round<S> round) {
        double operations = round.estimate.cells().operations(run);
        boolean affordable = operations < AFFORDABLE;
        int patience = (operations < CHEAP ? 2 : 1) * PATIENCE;
        boolean confirms = operations < CHEAP && round.estimate.equations.form().dimension == 3;
        return round.estimate.goals.stream()
                .filter(goal -> goal.excess(tolerance) > allowedExcess(goal, confirms))
                .filter(goal -> goal.binding()
                        || (affordable && !blocked.contains(goal.result()) && !isStalled(goal.result(), patience)))
                .toList();
    }

    @Override
    public final Round<S> finer(Round<S> coarse) {
        List<Goal> missed = missed(coarse);
        if (missed.isEmpty()
                && coarse.doubt
                        .filter(doubt -> doubt.isWithinReach(size(coarse)))
                        .isEmpty()) {
            return coarse;
        }
        kept.beforeCutting();
        Map<Integer, Boolean> tried = new HashMap<>();
        // A result whose cells cannot be refined is given up at once, so that the others get this round.
        while (refine(coarse.estimate, missed, tried) < LEAST_REFINED && !missed.isEmpty()) {
            Goal worst = Collections.max(missed, Comparator.comparingDouble(goal -> goal.excess(tolerance)));
            blocked.add(worst.result());
            missed = missed(coarse);
            if (worst.binding() || missed.isEmpty()) {
                break;
            }
        }
        coarse.estimate.equations.release();
        return resolved(plan.equations(false));
    }

    /**
     * Refines the cells that hold most of the error of some goals, and returns the share of that which could be refined.
     *
     * @param tried for each cell that has had its turn in this round, whether it was refined
     */
    private double refine(CellErrors estimate, List<Goal> missed, Map<Integer, Boolean> tried) {
        CellSet cells = estimate.equations.cells();
        double[] marks = Marks.of(estimate, missed, tolerance, run);
        double excess = missed.stream()
                .mapToDouble(goal -> goal.excess(tolerance))
                .max()
                .orElse(0);
        List<Goal> stalled = missed.stream()
                .filter(goal -> goal.binding() && isStalled(goal.result(), 2))
                .toList();
        List<double[]> watched = estimate.goals.stream()
                .map(Goal::near)
                .filter(Objects::nonNull)
                .limit(stalled.stream().map(Goal::result).anyMatch(blocked::contains) ? 0 : MAX_WATCHED)
                .toList();
        double seen = 0;
        double refined = 0;
        for (int cell : BulkMarking.choose(marks, excess, !stalled.isEmpty(), cells.solid.boundary.dimension())) {
            List<double[]> functions =
                    estimate.states.stream().map(u -> cells.expand(u, cell)).toList();
            boolean done = tried.computeIfAbsent(
                    cell, any -> plan.refine(cells.spaces.get(cell), functions, marks[cell], watched));
            refined += done ? marks[cell] : 0;
            seen += marks[cell];
        }
        return refined / seen;
    }

    @Override
    public final Change change(Round<S> coarse, Round<S> fine) {
        return fine.estimate.goals.stream()
                .filter(Goal::binding)
                .max(Comparator.comparingDouble(goal -> goal.excess(tolerance)))
                .filter(goal -> goal.error() > 0)
                .map(goal -> new Change(goal.error(), goal.error() / (tolerance * goal.excess(tolerance))))
                .orElse(new Change(0, 0));
    }

    @Override
    public final Optional<ResolutionWarning> doubt(Round<S> coarse, Round<S> fine, Change change, boolean agree) {
        return fine.doubt;
    }

    @Override
    public final boolean hasMoreGoals(Round<S> level) {
        return missed(level).stream().anyMatch(goal -> !goal.binding());
    }

    @Override
    public final boolean isLast(Round<S> level, List<Change> changes) {
        return level.estimate.equations.cells().operations(run) > MAX_OPERATIONS
                || missed(level).stream().anyMatch(goal -> goal.binding() && isStalled(goal.result(), 2 * PATIENCE));
    }

    @Override
    public final int size(Round<S> level) {
        return level.estimate.equations.cells().unknowns();
    }

    @Override
    public final String unit() {
        return "unknowns";
    }

    @Override
    public final String advice() {
        return "Loosen it, or evaluate away from singular points and jumps of the boundary values.";
    }
}
