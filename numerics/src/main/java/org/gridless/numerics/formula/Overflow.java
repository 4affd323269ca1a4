package org.gridless.numerics.formula;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gridless.api.Complex;

/** Tells whether a formula has no value at a point because a special function overflows, and not for its domain. */
public final class Overflow {
    /** At this relative step from the point, a pole has a finite value and an overflow has none. */
    private static final double STEP = 1e-9;

    private static final Set<Op> SPECIAL = EnumSet.of(Op.ERF, Op.ERFC, Op.ERFCX, Op.GAMMA, Op.AIRY_BI);

    private Overflow() {}

    /** The name of the first special function whose finite arguments give a value beyond the range of doubles. */
    public static Optional<String> at(Expr formula, double... point) {
        List<Expr> order = formula.graph().below(List.of(formula));
        Evaluator values = new Program(formula.graph(), order).evaluator(1).lenient();
        for (int axis = 0; axis < point.length; axis++) {
            values.input(axis)[0] = point[axis] * (1 + STEP);
        }
        values.run(1);
        for (int k = 0; k < order.size(); k++) {
            Expr node = order.get(k);
            Complex value = new Complex(values.re(k)[0], values.im(k)[0]);
            boolean special = node.op().hasOrder() || SPECIAL.contains(node.op());
            // A complex function is defined everywhere, so that NaN is an overflow too.
            if (!value.isFinite() && special && (node.isComplex() || !Double.isNaN(value.re()))) {
                return Optional.of(node.op().symbol());
            }
            if (Double.isNaN(value.re())) {
                break;
            }
        }
        return Optional.empty();
    }
}
