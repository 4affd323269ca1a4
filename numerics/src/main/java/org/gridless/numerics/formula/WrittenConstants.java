package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.List;
import org.gridless.api.Complex;
import org.gridless.numerics.formula.Constants.Origin;
import org.gridless.numerics.wide.ComplexBall;

/**
 * Folds the constants that a user wrote, with a running error bound. A result that has lost digits, as in {@code
 * (1 - cos(1e-9))/1e-18}, is evaluated again in wide arithmetic. Until a variable meets it, a rounded result is a node of
 * its own, so that {@code cos(1e-9)} is not taken for 1.
 */
final class WrittenConstants {
    /** A result stands if its error is at most this many ulps. */
    private static final double ULPS = 32;

    /** A relative error above this, where wide arithmetic leaves it, counts in a formula's bound on rounding. */
    private static final double LOST = 1e-12;

    /** The precisions that are tried in turn. A result that the last cannot tell from 0 is 0. */
    private static final int[] BITS = {128, 1280};

    /** The right bits that make a double. */
    private static final int ENOUGH = 55;

    /** Two constants are one if they agree in this many bits. */
    private static final int SAME_BITS = 90;

    private WrittenConstants() {}

    /** The node for an operation on constants, whose result in doubles is given. */
    static Expr fold(Graph graph, Origin origin, Complex rough) {
        double error = error(origin, rough);
        if (error == 0 || !rough.isFinite() || Constants.isOutOfRange(rough)) {
            return graph.constant(rough, origin);
        }
        Complex value = rough;
        for (int k = 0; k < BITS.length && !(error <= ULPS * Math.ulp(value.abs())); k++) {
            ComplexBall wide = origin.value(BITS[k]);
            double left = Math.pow(2, wide.logError());
            boolean vanishes = k == BITS.length - 1 && wide.logError() < -BITS[k] / 2.0;
            if (wide.isKnown() && !(left >= error) && (wide.accuracy() > 4 || vanishes)) {
                value = WideFormula.round(wide);
                error = wide.accuracy() > ENOUGH || vanishes ? Math.ulp(value.abs()) : left;
            }
        }
        return graph.constant(value, origin.withError(Math.max(error, Math.ulp(value.abs()))));
    }

    /** The node that stands for a constant beside a variable: the one of its value, unless that means another number. */
    static Expr shared(Expr node) {
        Origin origin = node.origin();
        if (origin == null || !origin.isRounded()) {
            return node;
        }
        Complex value = node.value();
        if (lostDigits(node) > 0) {
            return node;
        }
        if (value.abs() > 0 && Constants.isTyped(value)) {
            ComplexBall meant = origin.value(BITS[0]);
            ComplexBall gap = meant.minus(Constants.meaning(value, BITS[0]));
            if (meant.accuracy() > SAME_BITS && gap.logSize() > meant.logSize() - SAME_BITS) {
                return node;
            }
        }
        return node.graph().constant(value, origin.withError(0));
    }

    /** The error of a constant that cancels in a function that exists in doubles alone; 0 for any other. */
    static double lostDigits(Expr constant) {
        Origin origin = constant.origin();
        return origin != null && origin.error() > LOST * constant.value().abs() + Double.MIN_NORMAL
                ? origin.error()
                : 0;
    }

    /** To first order: the change that the error of each argument causes, and one rounding. */
    private static double error(Origin origin, Complex value) {
        List<Complex> arguments = new ArrayList<>();
        origin.arguments().forEach(argument -> arguments.add(argument.value()));
        double error = 0;
        for (int k = 0; k < arguments.size(); k++) {
            Complex argument = arguments.get(k);
            double step = errorOf(origin.arguments().get(k));
            // A function may exist for whole orders alone.
            boolean movable = !(k == 0 && origin.op().hasOrder());
            if (step > 0 && movable) {
                arguments.set(k, argument.plus(new Complex(step, argument.im() == 0 ? 0 : step)));
                error += Scalars.fold(origin.op(), arguments).minus(value).abs() + Double.MIN_VALUE;
                arguments.set(k, argument);
            }
        }
        return error == 0 && isExact(origin.op(), arguments, value) ? 0 : error + Math.ulp(value.abs());
    }

    private static double errorOf(Expr constant) {
        Origin origin = constant.origin();
        Complex value = constant.value();
        if (origin != null && origin.isRounded()) {
            return origin.error();
        }
        return Rounding.isShort(value.re()) && Rounding.isShort(value.im()) ? 0 : Math.ulp(value.abs());
    }

    /** Whether an operation on exact arguments surely rounds nothing. */
    private static boolean isExact(Op op, List<Complex> arguments, Complex value) {
        Complex a = arguments.get(0);
        Complex b = arguments.get(arguments.size() - 1);
        return Rounding.isShort(value.re())
                && Rounding.isShort(value.im())
                && switch (op) {
                    case ADD ->
                        value.minus(a).minus(b).abs() + value.minus(b).minus(a).abs() == 0;
                    case SUBTRACT ->
                        value.minus(a).plus(b).abs() + value.plus(b).minus(a).abs() == 0;
                    case NEGATE, RE, IM, CONJ, MIN, MAX, WHERE, MULTIPLY, DIVIDE -> true;
                    case POWER -> b.im() == 0 && b.re() == Math.rint(b.re());
                    default -> Derivatives.isStep(op);
                };
    }
}
