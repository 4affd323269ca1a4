package org.gridless.spherical.internal.pde;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.field.Points;
import org.gridless.api.surface.SurfaceProblem;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.SurfaceNodes;

/**
 * Solves at growing sizes until two results agree.
 *
 * @param unit what a size counts, for messages
 */
public record Refinement(int first, double growth, int most, String unit) {
    /** A coarse level may fail for its coarseness alone, so that this many failures in a row are needed. */
    private static final int FAILURES = 3;

    /** The levels that earlier times may add to those of the end. */
    private static final int HISTORY_LEVELS = 3;

    /** One solve; {@code coarser} is the last result, if there is one. */
    public interface Level<R> {
        R solve(int size, Optional<R> coarser, Run run);
    }

    /** Between two functions, at the nodes of one of them or some thousands of those. */
    public static Change change(SurfaceFunction coarse, SurfaceFunction fine, Points nodes, double least, Run run) {
        return changes(coarse, fine, nodes, run).stream()
                .reduce(
                        new Change(0, least),
                        (a, b) -> new Change(Math.max(a.amount(), b.amount()), Math.max(a.size(), b.size())));
    }

    /** The same for each component. */
    static List<Change> changes(SurfaceFunction coarse, SurfaceFunction fine, Points nodes, Run run) {
        Oriented all = Oriented.of(nodes);
        int stride = 1 + all.count() / 20_000;
        Oriented points = all.pick(
                IntStream.range(0, all.count() / stride).map(k -> k * stride).toArray());
        double[][] a = coarse.at(points, new Detached(run));
        double[][] b = fine.at(points, new Detached(run));
        IntStream.range(0, a.length).forEach(c -> Vectors.add(-1, b[c], a[c]));
        return IntStream.range(0, a.length)
                .mapToObj(c -> new Change(Vectors.largest(a[c]), Vectors.largest(b[c])))
                .toList();
    }

    /** A result, and its last change if it was refined. */
    public record Refined<R>(R result, OptionalDouble estimate) {}

    /** Doubles the nodes, up to some number. */
    public static Refinement nodes(int first, int most) {
        return new Refinement(first, 2, most, "nodes");
    }

    /** The same for stencils, which start with fewer nodes at a loose tolerance. */
    public static Refinement stencils(SurfaceProblem problem, int least, int most) {
        return nodes(Math.max(least, problem.tolerance() >= 1e-4 ? 1000 : 2000), most);
    }

    /** The relative residual at which iterations stop. It lies far below the tolerance, which fixed nodes may well beat. */
    public static double residual(SurfaceProblem problem) {
        return Math.min(1e-7, Math.max(1e-4 * problem.tolerance(), Math.min(1e-10, 1e-3 * problem.tolerance())));
    }

    /** The surface of a problem, for a method that needs it smooth and closed. */
    public static Manifold closed(SurfaceProblem problem, Run run) {
        InputException.require(
                problem.boundary().orElse(List.of()).isEmpty(),
                "method",
                "this one takes no boundary; leave the key out");
        return Manifold.closed(problem.domain(), run);
    }

    /** The nodes that a problem fixes, itself or by being posed on a cloud. */
    public static Optional<SurfaceNodes> fixed(SurfaceProblem problem, Manifold surface, Run run) {
        return problem.nodes().map(set -> surface.nodes(set, run)).or(surface::ownNodes);
    }

    /** Starts late enough to see the narrow features of the data, and warns of those that are too narrow for that. */
    public Refinement seeing(
            SurfaceFormulas formulas,
            List<Expr> data,
            double time,
            Manifold surface,
            IntFunction<Oriented> points,
            Run run) {
        List<Expr> varying =
                data.stream().filter(formula -> !formula.isConstant()).toList();
        if (varying.isEmpty()) {
            return this;
        }
        Features features = new Features(formulas, varying, time, surface);
        for (int size = first; ; size = (int) (size * growth)) {
            Oriented own = points.apply(size);
            boolean last = size * growth * growth > most || features.areMatchedBy(own);
            if (features.areSeenBy(own, last ? 0.2 : 0.7)) {
                features.survey.unproved().ifPresent(run::warn);
                return new Refinement(size, growth, most, unit);
            }
            if (last) {
                run.warn(
                        "a formula has a feature" + features.place()
                                + " that is far narrower than the spacing of the nodes, and may be missed; widen it, or compare with many more nodes");
                return new Refinement(size, growth, most, unit);
            }
        }
    }

    /** The largest value less the least. */
    public static double range(double[] values) {
        return Oriented.diameter(new double[][] {values});
    }

    /** A result that makes a solution by itself. */
    public interface Answer {
        Solution finished(OptionalDouble estimate, Run run);
    }

    /** Refines; a failure has a best answer if the results are {@link Answer}s. */
    public <R> Refined<R> refine(Level<R> level, BiFunction<R, R, Change> compare, double tolerance, Run run) {
        return refine(
                level,
                compare,
                best -> best.result() instanceof Answer answer
                        ? Optional.of(answer.finished(best.estimate(), run))
                        : Optional.empty(),
                tolerance,
                run);
    }

    /**
     * Refines. Only the warnings of the last level are passed on.
     *
     * @param best a result as the best answer of a failure
     */
    public <R> Refined<R> refine(
            Level<R> level,
            BiFunction<R, R, Change> compare,
            Function<Refined<R>, Optional<Solution>> best,
            double tolerance,
            Run run) {
        AdaptiveLoop.Refined<Tried<R>> refined = new AdaptiveLoop(tolerance, HISTORY_LEVELS, run)
                .refine(new AdaptiveLoop.Levels<>() {
                    @Override
                    public Tried<R> first() {
                        return solve(level, first, Optional.empty(), run);
                    }

                    @Override
                    public Tried<R> finer(Tried<R> coarse) {
                        if (!isCheap(coarse)) {
                            throw new NotSolvedException(
                                    "the tolerance was not reached: " + coarse.size + " " + unit
                                            + " are the most, and give no estimate",
                                    advice());
                        }
                        return solve(level, (int) (coarse.size * growth), Optional.of(coarse.result), run);
                    }

                    @Override
                    public Change change(Tried<R> coarse, Tried<R> fine) {
                        return compare.apply(coarse.result, fine.result);
                    }

                    @Override
                    public boolean isCheap(Tried<R> tried) {
                        return tried.size * growth <= most;
                    }

                    @Override
                    public boolean isLast(Tried<R> tried, List<Change> changes) {
                        return !isCheap(tried)
                                || isHopeless(
                                        changes.stream().map(Change::relative).toList(), tried.size, tolerance);
                    }

                    @Override
                    public int size(Tried<R> tried) {
                        return tried.size;
                    }

                    @Override
                    public String unit() {
                        return unit;
                    }

                    @Override
                    public String advice() {
                        return "Loosen it, or fix the nodes; data or a surface that are not smooth converge slowly.";
                    }

                    @Override
                    public Optional<Solution> best(Tried<R> tried, OptionalDouble estimate) {
                        return best.apply(new Refined<>(tried.result, estimate));
                    }
                });
        refined.fine().warnings.forEach(run::warn);
        return new Refined<>(
                refined.fine().result, OptionalDouble.of(refined.change().amount()));
    }

    private record Tried<R>(int size, R result, List<String> warnings) {}

    /** At a size, or at the next ones if that fails. */
    private <R> Tried<R> solve(Level<R> level, int from, Optional<R> coarser, Run run) {
        for (int size = from, failures = 1; ; size = (int) (size * growth), failures++) {
            boolean last = size * growth > most;
            Detached trial = new Detached(run);
            try {
                return new Tried<>(size, level.solve(size, coarser, trial), trial.warnings());
            } catch (InputException e) {
                // Only more nodes can mend what is blamed on them.
                if (!e.key().equals("nodes") || failures == 2 * FAILURES || last) {
                    throw e;
                }
            } catch (NotSolvedException e) {
                if (failures >= FAILURES || last || e.shortage() == NotSolvedException.Shortage.MEMORY) {
                    throw e;
                }
            }
        }
    }

    /** Whether even more than the best recent gain, at each level that is left, would not do. */
    private boolean isHopeless(List<Double> changes, int size, double tolerance) {
        int n = changes.size();
        double left = Math.floor(Math.log((double) most / size) / Math.log(growth));
        if (n < (growth == 2 && left == 1 ? 2 : 3) || left > (growth > 2 ? 1 : 3)) {
            return false;
        }
        double gain = IntStream.range(Math.max(1, n - 2), n)
                .mapToDouble(k -> changes.get(k) / changes.get(k - 1))
                .reduce(0.5, Math::min);
        return changes.get(n - 1) * Math.pow(gain, (growth < 2 ? 4 : 1.5) * left) > tolerance;
    }
}
