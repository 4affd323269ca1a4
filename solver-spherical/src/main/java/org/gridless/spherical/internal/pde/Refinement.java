package org.gridless.spherical.internal.pde;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.api.surface.SurfaceProblem;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.formula.Expr;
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
        Oriented all = Oriented.of(nodes);
        int stride = 1 + all.count() / 20_000;
        Oriented points = all.pick(
                IntStream.range(0, all.count() / stride).map(k -> k * stride).toArray());
        double[][] a = coarse.at(points, new Detached(run));
        double[][] b = fine.at(points, new Detached(run));
        double[] differences = new double[a.length];
        for (int c = 0; c < a.length; c++) {
            Vectors.add(-1, b[c], a[c]);
            differences[c] = Vectors.largest(a[c]);
        }
        return new Change(
                Vectors.largest(differences),
                Math.max(least, Stream.of(b).mapToDouble(Vectors::largest).max().orElse(0)));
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

    /** Refines. Only the warnings of the last level are passed on. */
    public <R> Refined<R> refine(Level<R> level, BiFunction<R, R, Change> compare, double tolerance, Run run) {
        Optional<R> coarser = Optional.empty();
        List<Double> changes = new ArrayList<>();
        int failures = 0;
        int spare = HISTORY_LEVELS;
        for (int size = first; ; size = (int) (size * growth)) {
            boolean last = size * growth > most;
            Detached trial = new Detached(run);
            R result;
            try {
                result = level.solve(size, coarser, trial);
            } catch (InputException e) {
                // Only more nodes can mend what is blamed on them.
                if (!e.key().equals("nodes") || ++failures == 2 * FAILURES || last) {
                    throw e;
                }
                continue;
            } catch (NotSolvedException e) {
                if (++failures >= FAILURES || last) {
                    throw e;
                }
                continue;
            }
            failures = 0;
            if (coarser.isPresent()) {
                Change change = compare.apply(coarser.get(), result);
                if (change.isWithin(tolerance)) {
                    if (change.earlier() > tolerance && !last && spare-- > 0) {
                        coarser = Optional.of(result);
                        continue;
                    }
                    trial.warnings().forEach(run::warn);
                    change.warnOfHistory(tolerance, run);
                    return new Refined<>(result, OptionalDouble.of(change.amount()));
                }
                changes.add(change.amount() / change.size());
            }
            if (last || isHopeless(changes, size, tolerance)) {
                throw new NotSolvedException(
                        String.format(
                                Locale.ROOT,
                                "the tolerance %.1e is out of reach: at %d %s the result still changes by %.1e of its size",
                                tolerance,
                                size,
                                unit,
                                changes.isEmpty() ? 1 : changes.get(changes.size() - 1)),
                        "Loosen the tolerance, or fix the nodes; data or a surface that are not smooth converge slowly.");
            }
            coarser = Optional.of(result);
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
