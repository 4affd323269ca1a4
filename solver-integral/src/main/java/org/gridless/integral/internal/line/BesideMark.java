package org.gridless.integral.internal.line;

import java.util.List;
import java.util.Optional;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.formula.Shift;

/**
 * The kernel of one row as a formula of the distance from a mark, for a singular place that is neither 0 nor the
 * diagonal: 1/sqrt(1 - xi^2) at 1, or a periodic logarithm one period from the diagonal.
 */
final class BesideMark {
    private BesideMark() {}

    /** Gives the kernel and a bound on its rounding, at up to so many distances; empty if that gains nothing. */
    static Optional<Evaluator> of(RowPlan plan, double x, Pieces.Stretch stretch, int capacity) {
        double[] point = new double[plan.layout.variables()];
        double[] direction = new double[point.length];
        point[0] = x;
        point[plan.layout.xi(0)] = stretch.anchor().xi();
        point[plan.layout.offset(0)] = stretch.anchor().offset();
        direction[plan.layout.xi(0)] = stretch.direction();
        direction[plan.layout.offset(0)] = stretch.direction();
        return Shift.along(List.of(plan.integral.kernel()), point, direction).map(shifted -> {
            Expr kernel = shifted.get(0);
            return Program.of(kernel, Rounding.bound(kernel).plus(kernel.apply(Op.SIZE)))
                    .evaluator(capacity);
        });
    }
}
