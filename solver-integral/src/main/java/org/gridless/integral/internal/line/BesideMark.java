package org.gridless.integral.internal.line;

import java.util.List;
import java.util.Optional;
import org.gridless.integral.internal.engine.TanhSinh;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.formula.Shift;
import org.jspecify.annotations.Nullable;

/**
 * The kernel of one row as a formula of the distance from a mark, for a singular place that is neither 0 nor the
 * diagonal: 1/sqrt(1 - xi^2) at 1, or a periodic logarithm one period from the diagonal.
 */
final class BesideMark {
    private BesideMark() {}

    /**
     * The kernel at the points of a singular rule, if their rounding costs a share of the tolerance and that can be
     * mended; else null.
     *
     * @param rough the kernel at the rounded points
     * @param noise the errors of those, which are replaced by the errors of the result
     * @param floor a mean error that the row does not notice
     */
    static double @Nullable [] kernel(
            RowPlan plan,
            double x,
            Pieces.Stretch stretch,
            TanhSinh rule,
            double[] distances,
            double[] rough,
            double[] noise,
            double floor) {
        int points = rule.size();
        Evaluator shifted = plan.shifts && isBlurred(rule, rough, noise, plan.blur, floor)
                ? shifted(plan, x, stretch, points).orElse(null)
                : null;
        if (shifted == null) {
            return null;
        }
        System.arraycopy(distances, 0, shifted.input(0), 0, points);
        shifted.run(points);
        for (int k = 0; k < points; k++) {
            // A slope overflows long before the function does.
            double bound = shifted.re(1)[k];
            noise[k] = Rounding.UNIT * (Double.isFinite(bound) ? bound : 8 * Math.abs(shifted.re(0)[k]));
        }
        return shifted.re(0);
    }

    /** Where rounding spoils a sample, a fitted power replaces it, which is good to about a hundredth. */
    private static boolean isBlurred(TanhSinh rule, double[] values, double[] noise, double share, double floor) {
        double size = 0;
        double rounding = 0;
        for (int k = 0; k < rule.size(); k++) {
            double value = Double.isFinite(values[k]) ? Math.abs(values[k]) : 0;
            size += rule.weight(k) * value;
            rounding += rule.weight(k) * (noise[k] <= 1e-6 * value ? noise[k] : 1e-2 * value);
        }
        return rounding > Math.max(share * size, floor);
    }

    /** Gives the kernel and a bound on its rounding. */
    private static Optional<Evaluator> shifted(RowPlan plan, double x, Pieces.Stretch stretch, int capacity) {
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
