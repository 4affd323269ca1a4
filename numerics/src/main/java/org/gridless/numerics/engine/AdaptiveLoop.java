package org.gridless.numerics.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.gridless.api.NotSolvedException;
import org.gridless.api.NotSolvedException.Shortage;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.numerics.parallel.OutOfTime;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.sparse.Memory;

/**
 * Solves on finer and finer levels until two agree: of nodes, of harmonics, or of time steps.
 *
 * @param extraRounds how long it goes on for the history and the flows alone, which then only warn
 */
public record AdaptiveLoop(double tolerance, int extraRounds, Run run) {
    /** The changes still to come may add up to this many times the tolerance. */
    private static final double REMAINDER = 3;

    /** Flows that change by more than this share of their last change do not converge, as at a jump of a boundary value. */
    private static final double CONVERGING = 0.7;

    /** One sequence of ever finer solves. */
    public interface Levels<R> {
        R first();

        R finer(R coarse);

        Change change(R coarse, R fine);

        /** Whether to give up at a level, given the changes that should have been falling. */
        boolean isLast(R level, List<Change> changes);

        /** Whether a level is cheap enough to refine for a result that only warns. */
        default boolean isCheap(R level) {
            return false;
        }

        /** Whether a level is to be refined for results that only warn, by its own estimates of them. */
        default boolean hasMoreGoals(R level) {
            return false;
        }

        /** Why two levels might both be wrong. The dearer checks are due only once they agree. */
        default Optional<ResolutionWarning> doubt(R coarse, R fine, Change change, boolean agree) {
            return Optional.empty();
        }

        /** Its nodes, or what else {@link #unit} names. */
        int size(R level);

        default String unit() {
            return "nodes";
        }

        /** What to try if the tolerance is not reached. */
        String advice();

        /** A level as the best answer of a failure, with its estimate if there is one. */
        default Optional<Solution> best(R level, OptionalDouble estimate) {
            return Optional.empty();
        }
    }

    /** The last two levels, and the change between them. */
    public record Refined<R>(R coarse, R fine, Change change) {}

    /**
     * Refines.
     *
     * @throws NotSolvedException with the best answer, if the tolerance is out of reach or memory is spent
     */
    public <R> Refined<R> refine(Levels<R> levels) {
        AtomicReference<Supplier<Optional<Solution>>> best = new AtomicReference<>(Optional::empty);
        try {
            return refine(levels, (level, change) -> {
                log(
                        run,
                        levels.size(level),
                        levels.unit(),
                        change.map(Change::relative).orElse(Double.NaN));
                best.set(() -> levels.best(
                        level, change.stream().mapToDouble(Change::amount).findFirst()));
            });
        } catch (OutOfTime stop) {
            throw stop.offering(Objects.requireNonNull(best.get()));
        }
    }

    /**
     * Tells the log of a round of refinement.
     *
     * @param relative the estimated error over the size of the solution; NaN if there is no estimate yet
     */
    public static void log(Run run, int size, String unit, double relative) {
        run.log(() -> size + " " + unit + ": "
                + (Double.isFinite(relative)
                        ? String.format(Locale.ROOT, "estimated error %.1e of the solution's size", relative)
                        : "no estimate yet"));
    }

    private <R> Refined<R> refine(Levels<R> levels, BiConsumer<R, Optional<Change>> reached) {
        R coarse = levels.first();
        reached.accept(coarse, Optional.empty());
        List<Change> falling = new ArrayList<>();
        Optional<Refined<R>> last = Optional.empty();
        Optional<Refined<R>> agreed = Optional.empty();
        Optional<ResolutionWarning> doubt = Optional.empty();
        for (int spare = extraRounds; ; ) {
            R fine;
            try {
                fine = finer(levels, coarse);
            } catch (NotSolvedException e) {
                if (e.shortage() != Shortage.MEMORY) {
                    throw e;
                } else if (agreed.isPresent()) {
                    return accepted(agreed.get(), doubt);
                }
                throw failure(levels, coarse, last.map(Refined::change), Shortage.MEMORY, "; " + e.reason());
            }
            Change change = levels.change(coarse, fine);
            if (Double.isNaN(change.amount())) {
                throw new NotSolvedException(
                        "the solution is not a number somewhere, with " + levels.size(fine) + " " + levels.unit(),
                        "Check that the formulas and the method are defined on all of the domain.");
            }
            reached.accept(fine, Optional.of(change));
            Optional<Change> before = last.map(Refined::change);
            boolean agree = change.isWithin(tolerance)
                    && before.filter(old -> isCreeping(old, change)).isEmpty();
            last = Optional.of(new Refined<>(coarse, fine, change));
            agreed = agree ? last : Optional.empty();
            doubt = levels.doubt(coarse, fine, change, agree);
            boolean searching = levels.hasMoreGoals(fine)
                    || doubt.filter(found -> found.isWithinReach(levels.size(fine)))
                            .isPresent()
                    || (agree && isLagging(before, change, doubt) && levels.isCheap(fine) && spare-- > 0);
            if (agree && !searching) {
                return accepted(last.get(), doubt);
            }
            falling.add(change);
            if (searching) {
                falling.clear();
            }
            if (levels.isLast(fine, falling)) {
                throw failure(
                        levels,
                        fine,
                        Optional.of(change),
                        Shortage.NONE,
                        doubt.map(found -> "; " + found.reason()).orElse(""));
            }
            coarse = fine;
        }
    }

    /** The estimates of memory are rough, and the host holds some too. All that the level took is free again after this. */
    private static <R> R finer(Levels<R> levels, R coarse) {
        try {
            return levels.finer(coarse);
        } catch (OutOfMemoryError spent) {
            throw Memory.spent("the next refinement");
        }
    }

    private <R> Refined<R> accepted(Refined<R> refined, Optional<ResolutionWarning> doubt) {
        doubt.map(ResolutionWarning::reason).ifPresent(run::warn);
        refined.change.warnOfOthers(tolerance, run);
        return refined;
    }

    /** Flows are not worth more rounds where a feature is out of reach in any case. */
    private boolean isLagging(Optional<Change> before, Change change, Optional<ResolutionWarning> doubt) {
        return change.earlier() > tolerance
                || (change.flows() > tolerance
                        && doubt.isEmpty()
                        && before.filter(old -> change.flows() > CONVERGING * old.flows() && old.flows() > tolerance)
                                .isEmpty());
    }

    /** Whether a change has only just met the tolerance, so slowly that those to come would add up to much more. */
    private boolean isCreeping(Change before, Change change) {
        double old = before.relative();
        double now = change.relative();
        return old > tolerance && now * now > REMAINDER * tolerance * (old - now);
    }

    private static <R> NotSolvedException failure(
            Levels<R> levels, R level, Optional<Change> change, Shortage shortage, String cause) {
        return new NotSolvedException(
                shortage,
                "the tolerance was not reached: with " + levels.size(level) + " " + levels.unit()
                        + change.map(known -> String.format(
                                        Locale.ROOT,
                                        " the solution still changes by %.1e of its size",
                                        known.relative()))
                                .orElse(" there is no estimate yet")
                        + cause,
                shortage == Shortage.MEMORY ? "Loosen it, or give the JVM more memory." : levels.advice(),
                levels.best(level, change.stream().mapToDouble(Change::amount).findFirst())
                        .orElse(null));
    }
}
