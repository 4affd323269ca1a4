package org.gridless.numerics.linalg;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Newton's method, which holds each field to the tolerance of its own size. The linear solves may be inexact, and with a
 * least-squares solve it is the Gauss-Newton method.
 *
 * @param tolerance on the update, relative to the solution
 * @param maxSteps the most Jacobians that are formed; for {@link #correct}, the most updates
 */
public record Newton(double tolerance, int maxSteps) {
    /** An update that shrinks by this factor needs no new Jacobian. */
    private static final double FAST = 0.02;

    /** The same in a time step, where a new Jacobian costs more beside an update. */
    private static final double FAST_IN_TIME = 0.3;

    /** Updates below this share of the solution that no longer shrink may be rounding. */
    private static final double STALL = 1e-6;

    /** A field whose update is this share of its size may be nothing but rounding. */
    private static final double SUSPECT = 1e-3;

    /** From this length of a step down, a field is also measured by what the step does to it at second order. */
    private static final double REWEIGHED = 1.0 / 16;

    /** How often a step is taken that the monotonicity test refuses. */
    private static final int MAX_FORCED = 3;

    /** The shortest share of an update: a nearly singular Jacobian overshoots by any factor up to its condition. */
    private static final double SHORTEST = 1e-16;

    /** A system r(z) = 0. */
    public interface Equations {
        /** A new array; entries may be NaN where z is out of range. */
        double[] residual(double[] z);

        /** The map from r to J⁻¹ r for the Jacobian at z; it gives entries that are not finite if J is singular. */
        UnaryOperator<double[]> linearize(double[] z);

        /** The fields among the unknowns. */
        default FieldScales scales() {
            return FieldScales.single();
        }

        /** Whether the residual itself shows z to be a solution, which spares a linear solve. */
        default boolean isSolved(double[] z, double[] residual) {
            return false;
        }

        /** Whether only rounding is left at z; asked when a full update, of this size relative to z, fails to shrink. */
        default boolean isRounding(double[] z, double[] residual, double update) {
            return update <= STALL;
        }

        /** The shortest share of an update that the monotonicity test is tried on. */
        default double shortestStep() {
            return 1e-4;
        }

        /** For {@link #correct}: the Jacobian that {@link #linearize} keeps is too old. Returns whether to go on with a new one. */
        default boolean renew() {
            return true;
        }
    }

    /**
     * The last iterate, which is a solution only if {@code converged}.
     *
     * @param steps the number of updates
     * @param residual its largest entry at the last iterate
     */
    public record Result(double[] solution, boolean converged, int steps, double residual) {}

    /**
     * Iterates from any start, which it leaves as it is. It damps by the natural monotonicity test (Deuflhard, 1974): a step
     * of length s is taken if ‖J⁻¹ r(new)‖ ≤ (1 − s/2) ‖J⁻¹ r‖, which no scaling of the equations affects. A Jacobian is
     * kept while the updates shrink fast. Where the Jacobian is nearly singular no step may pass; then the longest is
     * forced that at most doubles ‖J⁻¹ r‖, in the hope of a better Jacobian there.
     */
    public Result solve(Equations equations, double[] start) {
        return undoneOnFailure(equations, () -> damped(equations, start));
    }

    private static Result undoneOnFailure(Equations equations, Supplier<Result> iteration) {
        Runnable undo = equations.scales().saved();
        Result result = iteration.get();
        if (!result.converged()) {
            undo.run();
        }
        return result;
    }

    private Result damped(Equations equations, double[] start) {
        FieldScales scales = equations.scales();
        double[] z = start.clone();
        double[] r = equations.residual(z);
        int steps = 0;
        int forced = 0;
        for (int jacobians = 0; jacobians < maxSteps && isFinite(r); jacobians++) {
            UnaryOperator<double[]> inverse = equations.linearize(z);
            double[] update = inverse.apply(r);
            if (jacobians > 0 && isFinite(update) && relative(scales, update, z) > SUSPECT) {
                scales.measureRounding(z, equations::residual, inverse);
            }
            for (boolean fresh = true; ; fresh = false) {
                if (!isFinite(update)) {
                    return new Result(z, false, steps, Vectors.largest(r));
                }
                double[] full = moved(z, 1, update);
                if (relative(scales, update, full) <= tolerance) {
                    return new Result(full, true, Math.max(steps, 1), Vectors.largest(r));
                }
                LineSearch search = new LineSearch(equations, scales, inverse, z, update);
                if (!search.accepts(1)) {
                    if (equations.isRounding(z, r, relative(scales, update, z))) {
                        return new Result(z, true, Math.max(steps, 1), Vectors.largest(r));
                    }
                    if (!fresh) {
                        break;
                    }
                    if (!search.shorten() && !(forced++ < MAX_FORCED && search.force())) {
                        return new Result(z, false, steps, Vectors.largest(r));
                    }
                }
                z = search.next;
                r = search.residual;
                update = search.nextUpdate;
                steps++;
                if (equations.isSolved(z, r)) {
                    return new Result(z, true, steps, Vectors.largest(r));
                }
                if (search.length < 1 || (search.ratio > FAST && relative(scales, update, z) > 100 * tolerance)) {
                    break;
                }
            }
        }
        return new Result(z, false, steps, Vectors.largest(r));
    }

    /** Tries shares of one update. */
    private static final class LineSearch {
        private final Equations equations;
        private final FieldScales scales;
        private final UnaryOperator<double[]> inverse;
        private final double[] z;
        private final double[] changes;
        private final double[] update;

        /** What the updates of each field are measured by. */
        private final double[] units;

        private double length;
        private double ratio;
        private double[] next = {};
        private double[] residual = {};
        private double[] nextUpdate = {};

        LineSearch(
                Equations equations, FieldScales scales, UnaryOperator<double[]> inverse, double[] z, double[] update) {
            this.equations = equations;
            this.scales = scales;
            this.inverse = inverse;
            this.z = z;
            this.update = update;
            changes = scales.sizes(update);
            units = scales.sizes(z);
            Arrays.setAll(units, f -> Math.max(units[f], changes[f]));
        }

        boolean accepts(double share) {
            length = share;
            next = moved(z, share, update);
            residual = equations.residual(next);
            nextUpdate = isFinite(residual) ? inverse.apply(residual) : residual;
            if (!isFinite(nextUpdate)) {
                return false;
            }
            double[] later = scales.sizes(nextUpdate);
            for (int f = 0; f < units.length; f++) {
                // A field that this update leaves alone, or all but alone, has no size yet to compare with.
                units[f] = units[f] == 0
                        ? Double.POSITIVE_INFINITY
                        : share == REWEIGHED ? Math.max(units[f], later[f]) : units[f];
            }
            ratio = measure(later) / measure(changes);
            return ratio <= 1 - share / 2;
        }

        private double measure(double[] sizes) {
            return IntStream.range(0, sizes.length)
                    .mapToDouble(f -> scales.isZero(f, units[f]) ? 0 : sizes[f] / units[f])
                    .max()
                    .orElseThrow();
        }

        boolean shorten() {
            return DoubleStream.iterate(0.5, share -> share >= equations.shortestStep(), share -> share / 2)
                    .anyMatch(this::accepts);
        }

        boolean force() {
            return DoubleStream.iterate(0.5, share -> share >= SHORTEST, share -> share / 4)
                    .anyMatch(share -> accepts(share) || (isFinite(nextUpdate) && ratio <= 2));
        }
    }

    /**
     * Iterates from a start that is near the solution, as in a time step: without damping, with any Jacobian that
     * {@link Equations#linearize} has kept, and giving up as soon as the updates grow. The error that is left is
     * estimated from their rate (Hairer and Wanner, 1996, IV.8).
     */
    public Result correct(Equations equations, double[] start) {
        return undoneOnFailure(equations, () -> undamped(equations, start));
    }

    private Result undamped(Equations equations, double[] start) {
        long measured = 0;
        FieldScales scales = equations.scales();
        double[] z = start.clone();
        double[] earlier = {};
        int steps = 0;
        for (double[] r = equations.residual(z); isFinite(r) && steps < maxSteps; r = equations.residual(z)) {
            if (steps > 0 && equations.isSolved(z, r)) {
                return new Result(z, true, steps, Vectors.largest(r));
            }
            UnaryOperator<double[]> inverse = equations.linearize(z);
            double[] update = inverse.apply(r);
            Vectors.add(-1, update, z);
            double[] changes = scales.sizes(update);
            double[] sizes = scales.sizes(z);
            // Without damping an iterate may be far off, and its terms would pass any field for rounding.
            IntPredicate settled = field -> changes[field] <= SUSPECT * sizes[field];
            long sources = IntStream.range(0, sizes.length).filter(settled).count();
            if (++steps >= 2 && sources > measured && scales.relative(changes, sizes) > SUSPECT && isFinite(z)) {
                measured = sources;
                scales.measureRounding(z, settled, equations::residual, inverse);
            }
            double size = scales.relative(changes, sizes);
            double ratio = steps == 1 ? 0 : size / scales.relative(earlier, sizes);
            if ((steps == 1 || ratio > 0.5 ? size : size * ratio / (1 - ratio)) <= tolerance) {
                return new Result(z, true, steps, Vectors.largest(r));
            }
            if (!(ratio < 2 && isFinite(z)) || (ratio > FAST_IN_TIME && !equations.renew())) {
                break;
            }
            earlier = changes;
        }
        return new Result(z, false, steps, Double.NaN);
    }

    private static double relative(FieldScales scales, double[] update, double[] z) {
        return scales.relative(scales.sizes(update), scales.sizes(z));
    }

    private static double[] moved(double[] z, double share, double[] update) {
        double[] next = z.clone();
        Vectors.add(-share, update, next);
        return next;
    }

    private static boolean isFinite(double[] x) {
        return Double.isFinite(Vectors.largest(x));
    }
}
