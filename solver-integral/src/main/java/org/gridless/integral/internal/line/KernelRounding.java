package org.gridless.integral.internal.line;

import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;

/**
 * Bounds on the rounding of a kernel and of its points, in {@link Rounding#UNIT}s. Immutable.
 *
 * @param quick gives the whole bound, with the kernel's slopes in doubles
 * @param careful gives its three terms apart, so that slopes are mended where they cancel, as at a removable singularity
 */
record KernelRounding(Program quick, Program careful) {
    /** A quick bound above this share of the largest value may be the rounding of the slopes themselves. */
    private static final double SUSPECT = 1e-8;

    /** For a function, given its slopes by xi and by the offset, each times that variable. */
    static KernelRounding of(Expr function, Expr byXi, Expr byOffset) {
        Expr own = Rounding.bound(function);
        return new KernelRounding(
                Program.of(own.plus(byXi.apply(Op.ABS)).plus(byOffset.apply(Op.ABS))), Program.of(own, byXi, byOffset));
    }

    Workspace workspace(int capacity) {
        return new Workspace(quick.evaluator(capacity), careful.evaluator(capacity), new double[capacity]);
    }

    /** Belongs to one thread. */
    record Workspace(Evaluator quick, Evaluator careful, double[] sums) {
        /** The bounds at the points of an evaluator, where the function has some values; valid until the next call. */
        double[] at(Evaluator points, int variables, double[] values, int count) {
            run(quick, points, variables, count);
            double size = 0;
            double bound = 0;
            for (int k = 0; k < count; k++) {
                size = Math.abs(values[k]) > size ? Math.abs(values[k]) : size;
                bound = quick.re(0)[k] > bound ? quick.re(0)[k] : bound;
            }
            if (Rounding.UNIT * bound <= SUSPECT * size) {
                return quick.re(0);
            }
            run(careful, points, variables, count);
            for (int k = 0; k < count; k++) {
                sums[k] = careful.re(0)[k] + Math.abs(careful.re(1)[k]) + Math.abs(careful.re(2)[k]);
            }
            return sums;
        }

        private static void run(Evaluator evaluator, Evaluator points, int variables, int count) {
            for (int v = 0; v < variables; v++) {
                System.arraycopy(points.input(v), 0, evaluator.input(v), 0, count);
            }
            evaluator.run(count);
        }
    }
}
