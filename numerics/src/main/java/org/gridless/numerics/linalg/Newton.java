package org.gridless.numerics.linalg;

import java.util.function.UnaryOperator;
import org.gridless.numerics.dense.Vectors;

/**
 * Newton's method, damped by the natural monotonicity test (Deuflhard, 1974): a step of length s is taken if ‖J⁻¹
 * r(new)‖ ≤ (1 − s/2) ‖J⁻¹ r‖, which no scaling of the equations affects. A Jacobian is kept while the updates shrink
 * fast. With a least-squares solve it is the Gauss-Newton method.
 *
 * @param tolerance on the update, relative to the solution, in the equations' norm
 * @param maxSteps the most Jacobians that are formed
 */
public record Newton(double tolerance, int maxSteps) {
    private static final double SHORTEST_STEP = 1e-4;

    /** An update that shrinks by this factor needs no new Jacobian. */
    private static final double FAST = 0.02;

    /** Updates below this share of the solution that no longer shrink may be rounding. */
    private static final double STALL = 1e-6;

    /** A system r(z) = 0. */
    public interface Equations {
        /** A new array; entries may be NaN where z is out of range. */
        double[] residual(double[] z);

        /** The map from r to J⁻¹ r for the Jacobian at z; it gives entries that are not finite if J is singular. */
        UnaryOperator<double[]> linearize(double[] z);

        /** The size of the unknowns, or of an update. */
        default double norm(double[] z) {
            return Vectors.largest(z);
        }

        /** Whether only rounding is left at z; asked when a full update, of this size, fails to shrink. */
        default boolean isRounding(double[] z, double[] residual, double update) {
            return update <= STALL * norm(z);
        }
    }

    /**
     * The last iterate, which is a solution only if {@code converged}.
     *
     * @param steps the number of updates
     * @param residual its largest entry at the last iterate
     */
    public record Result(double[] solution, boolean converged, int steps, double residual) {}

    /** Iterates from a start, which it leaves as it is. */
    public Result solve(Equations equations, double[] start) {
        double[] z = start.clone();
        double[] r = equations.residual(z);
        int steps = 0;
        for (int jacobians = 0; jacobians < maxSteps && Double.isFinite(Vectors.largest(r)); jacobians++) {
            UnaryOperator<double[]> inverse = equations.linearize(z);
            double[] update = inverse.apply(r);
            double size = equations.norm(update);
            double step = 1;
            boolean fresh = true;
            while (true) {
                if (!Double.isFinite(size) || step < SHORTEST_STEP) {
                    return new Result(z, false, steps, Vectors.largest(r));
                }
                double[] next = z.clone();
                Vectors.add(-step, update, next);
                if (size <= tolerance * equations.norm(next)) {
                    return new Result(next, true, Math.max(steps, 1), Vectors.largest(r));
                }
                double[] nextResidual = equations.residual(next);
                double[] nextUpdate =
                        Double.isFinite(Vectors.largest(nextResidual)) ? inverse.apply(nextResidual) : nextResidual;
                double nextSize =
                        Double.isFinite(Vectors.largest(nextUpdate)) ? equations.norm(nextUpdate) : Double.NaN;
                if (!(nextSize <= (1 - step / 2) * size)) {
                    if (step == 1 && equations.isRounding(z, r, size)) {
                        return new Result(z, true, Math.max(steps, 1), Vectors.largest(r));
                    }
                    if (!fresh) {
                        break;
                    }
                    step /= 2;
                    continue;
                }
                z = next;
                r = nextResidual;
                steps++;
                if (step < 1 || (nextSize > FAST * size && nextSize > 100 * tolerance * equations.norm(z))) {
                    break;
                }
                update = nextUpdate;
                size = nextSize;
                fresh = false;
            }
        }
        return new Result(z, false, steps, Vectors.largest(r));
    }
}
