package org.gridless.numerics.hp;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.gridless.api.Run;
import org.gridless.api.domain.RegionProblem;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.numerics.region.CacheKeys;
import org.jspecify.annotations.Nullable;

/** What the solve of a steady, linear problem leaves in a {@link SolveCache} for one with other loads. */
final class KeptCells {
    /** A result that was given up is not refined for again, unless it has become this many times worse. */
    private static final double WORSE = 2;

    private final SolveCache cache;
    private final boolean keeps;
    private @Nullable Last last;

    /**
     * The end of a solve.
     *
     * @param watched the points of its watched gradients and peaks
     * @param givenUp for each result that missed the tolerance, by what factor
     */
    private record Last(
            CellPlan plan, CellJacobian.Matrices matrices, List<double[]> watched, Map<String, Double> givenUp) {}

    private KeptCells(SolveCache cache, boolean keeps) {
        this.cache = cache;
        this.keeps = keeps;
    }

    /** That of the last solve, if its problem was the same but for the loads. */
    static KeptCells of(RegionProblem problem, Form form, boolean steady, CutCellMethod method, Run run) {
        SolveCache cache = SolveCache.of(run);
        if (!cache.isActive() || !steady || !form.linear) {
            return new KeptCells(cache, false);
        }
        KeptCells kept = cache.first(
                () -> List.of("cut cells", method, CacheKeys.withoutLoads(problem, form)),
                () -> new KeptCells(cache, true));
        cache.end();
        return kept;
    }

    /** Whether this solve's cells will serve other loads. */
    boolean keeps() {
        return keeps && !cache.isFrozen();
    }

    /** The cells of the last solve, for another form. Unless they {@link #keeps are kept} anew, they must not be cut. */
    Optional<CellPlan> resume(Form plain, Function<Boundary, Form> loaded) {
        Last known = last;
        if (known == null) {
            return Optional.empty();
        }
        known.plan.solid.watched().clear();
        known.plan.solid.watched().addAll(known.watched);
        Optional<CellPlan> plan = known.plan.reloaded(plain, loaded, known.matrices);
        last = plan.isEmpty() && keeps() ? null : known;
        return plan;
    }

    /** Forgets the cells before they are cut further, so that a solve that fails leaves none half cut. */
    void beforeCutting() {
        last = keeps() ? null : last;
    }

    /** The excess up to which each result is left as it is. */
    Map<String, Double> tolerated() {
        return last == null ? Map.of() : last.givenUp;
    }

    /** Keeps the last round of a solve, unless it is that of the solve before. */
    void keep(CellPlan plan, CellErrors estimate, double tolerance) {
        if (keeps() && last == null) {
            Map<String, Double> givenUp = new HashMap<>();
            estimate.goals.stream()
                    .filter(goal -> goal.excess(tolerance) > 1)
                    .forEach(goal -> givenUp.merge(goal.result(), WORSE * goal.excess(tolerance), Math::max));
            plan.fixDegrees();
            last = new Last(plan, estimate.equations.jacobian.matrices(), List.copyOf(plan.solid.watched()), givenUp);
        }
    }
}
