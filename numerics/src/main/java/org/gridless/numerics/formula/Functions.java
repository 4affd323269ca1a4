package org.gridless.numerics.formula;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.gridless.api.Complex;
import org.jspecify.annotations.Nullable;

/** The functions that formulas can call, by name. */
final class Functions {
    /**
     * A function.
     *
     * @param op the operation, or the one whose arguments it shares
     * @param builder makes it of other operations, from the first and the last argument; null if it is {@code op}
     */
    record Function(Op op, int arity, @Nullable BinaryOperator<Expr> builder) {
        Expr apply(List<Expr> arguments) {
            return builder == null
                    ? arguments.get(0).graph().apply(op, arguments)
                    : builder.apply(arguments.get(0), arguments.get(arguments.size() - 1));
        }
    }

    private static final Map<String, Function> BY_NAME = new TreeMap<>();

    /** The names of release 0.1.0. A definition hides any other, so that adding a function changes no file. */
    private static final Set<String> RESERVED;

    static {
        BY_NAME.put("ln", new Function(Op.LOG, 1, null));
        EnumSet.range(Op.WHERE, Op.AIRY_BI).forEach(Functions::add);
        RESERVED = Set.copyOf(BY_NAME.keySet());
        EnumSet.range(Op.EXPM1, Op.LEGENDRE).forEach(Functions::add);
        BY_NAME.put(
                "sinc",
                new Function(
                        Op.SIN, 1, (z, same) -> of(Op.SPHERICAL_J, z.graph().constant(0), z)));
        BY_NAME.put("hankel2", new Function(Op.HANKEL1, 2, mirrored((n, z) -> of(Op.HANKEL1, n, z))));
        BY_NAME.put("sphericalhankel1", new Function(Op.HANKEL1, 2, Functions::sphericalHankel));
        BY_NAME.put("sphericalhankel2", new Function(Op.HANKEL1, 2, mirrored(Functions::sphericalHankel)));
    }

    private Functions() {}

    static @Nullable Function named(String name) {
        return BY_NAME.get(name);
    }

    static Set<String> names() {
        return Collections.unmodifiableSet(BY_NAME.keySet());
    }

    /** Whether a name before a bracket is the function even where a definition has that name. */
    static boolean isReserved(String name) {
        return RESERVED.contains(name);
    }

    private static void add(Op op) {
        BY_NAME.put(op.symbol(), new Function(op, op.arity(), null));
    }

    private static Expr of(Op op, Expr order, Expr z) {
        return z.graph().apply(op, order, z);
    }

    private static BinaryOperator<Expr> mirrored(BinaryOperator<Expr> firstKind) {
        return (n, z) -> firstKind.apply(n, z.apply(Op.CONJ)).apply(Op.CONJ);
    }

    /** Off the real axis j + iy would cancel. */
    private static Expr sphericalHankel(Expr n, Expr z) {
        return z.isComplex()
                ? of(Op.HANKEL1, n.plus(0.5), z).over(z.apply(Op.SQRT)).times(Math.sqrt(Math.PI / 2))
                : of(Op.SPHERICAL_J, n, z).plus(of(Op.SPHERICAL_Y, n, z).times(Complex.I));
    }
}
