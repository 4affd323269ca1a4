package org.gridless.numerics.formula;

import org.jspecify.annotations.Nullable;

/** Identities for the tail of the error function, which as written loses more digits than wide arithmetic has. */
final class Rewrites {
    private Rewrites() {}

    /** The sum (sign 1) or difference (sign -1) of 1 and erf(u), through erfc; null for other operands. */
    static @Nullable Expr sum(Expr a, Expr b, int sign) {
        boolean first = a.op() == Op.ERF;
        Expr erf = first ? a : b;
        if (erf.op() != Op.ERF || !(first ? b : a).is(1)) {
            return null;
        }
        Expr tail = (sign > 0 ? erf.argument(0).apply(Op.NEGATE) : erf.argument(0)).apply(Op.ERFC);
        return first && sign < 0 ? tail.apply(Op.NEGATE) : tail;
    }

    /** The product of exp(u^2) and erfc(u), as erfcx(u); null for other operands. */
    static @Nullable Expr product(Expr a, Expr b) {
        Expr erfc = a.op() == Op.ERFC ? a : b;
        Expr exp = a.op() == Op.ERFC ? b : a;
        if (erfc.op() != Op.ERFC || exp.op() != Op.EXP) {
            return null;
        }
        Expr square = exp.argument(0);
        Expr u = erfc.argument(0);
        return square.op() == Op.INTEGER_POWER
                        && square.argument(1).is(2)
                        && square.argument(0).equals(u)
                ? u.apply(Op.ERFCX)
                : null;
    }
}
