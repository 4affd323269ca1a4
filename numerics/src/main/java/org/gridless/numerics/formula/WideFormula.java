package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gridless.api.Complex;
import org.gridless.numerics.wide.Ball;
import org.gridless.numerics.wide.ComplexBall;
import org.gridless.numerics.wide.Transcendental;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a formula at one point in wide arithmetic, raising the precision until the result is right as a double
 * (Ziv, 1991). Where it has no value, as at 0/0, it takes the limit. Belongs to one thread.
 */
final class WideFormula {
    /** The bits of a result that make it right as a double. */
    private static final int ENOUGH = 55;

    /** A value that doubles did not give at all needs this many right bits. */
    private static final int FEWEST_RIGHT = 24;

    private static final int FEWEST_BITS = 96;

    /** A result that cannot be told from 0 is 0, once its error is this many bits below that of doubles and below 1. */
    private static final int ZERO_BITS = 300;

    /** A limit is taken from points this many bits away, and confirmed from twice as many. */
    private static final int NEAR = 120;

    /** The bits in which the values around a point must agree to give a limit. */
    private static final int AGREEMENT = 44;

    /** A jump within 2^-this of a point, relatively, is where doubles put it. */
    private static final int ULPS_AROUND = 50;

    /** Unless their rounding blurs it over more than this share of the point. */
    private static final double SHARP = 1e-12;

    /** A value, and a bound on its absolute error before it was rounded to doubles. */
    record Result(Complex value, double error) {}

    private final List<Expr> order;
    private final int[][] arguments;
    private final PlainPass plain;
    private final Map<Integer, ComplexBall[]> constants = new HashMap<>();
    private boolean stepsInDoubles;
    private double[] lastPoint = {};
    private ComplexBall lastLimit = ComplexBall.UNDEFINED;

    /** Takes the nodes of a formula, arguments first. */
    WideFormula(List<Expr> order) {
        this.order = order;
        int[] ids = order.stream().mapToInt(Expr::id).toArray();
        arguments = new int[ids.length][];
        Arrays.setAll(
                arguments,
                k -> order.get(k).arguments().stream()
                        .mapToInt(a -> Arrays.binarySearch(ids, a.id()))
                        .toArray());
        plain = new PlainPass(order, arguments);
    }

    /**
     * The value at a point; null if there is none.
     *
     * @param rough the result in doubles, with its error; infinite if nothing is known of that
     */
    @Nullable
    Result at(double[] point, Result rough) {
        plain.run(point);
        if (plain.isHopeless()) {
            return null;
        }
        double lost = rough.error() / rough.value().abs() / Rounding.UNIT;
        int bits = lost < 0x1p24 || !Double.isFinite(rough.error()) ? FEWEST_BITS : lost < 0x1p50 ? 128 : 192;
        double floor = Math.min(0, Math.getExponent(rough.error())) - ZERO_BITS;
        ComplexBall value = refine(point, 0, 0, bits, floor);
        if (!value.isKnown()) {
            // Panels that share an end ask for the same limit again and again.
            lastLimit = Arrays.equals(point, lastPoint) ? lastLimit : limit(point);
            lastPoint = point;
            value = lastLimit.isKnown() || rough.value().isFinite() ? lastLimit : onJump(point);
        }
        double error = Math.pow(2, value.logError());
        boolean better = Double.isFinite(rough.error()) ? error < rough.error() : isUsable(value);
        return value.isKnown() && better ? new Result(round(value), error) : null;
    }

    /** The value at a point that cannot be told from a jump, or from the end of exp(-1/max(x, 0)), on the side that doubles choose. */
    private ComplexBall onJump(double[] point) {
        stepsInDoubles = true;
        ComplexBall value = refine(point, 0, 0, FEWEST_BITS, -ZERO_BITS);
        stepsInDoubles = false;
        return value;
    }

    /**
     * The value of a step function whose argument has this rounding in doubles. NaN within some ulps of a jump that
     * doubles place as well.
     */
    double decision(double[] point, double rounding) {
        plain.run(Arrays.stream(point).map(x -> x * (1 + SHARP)).toArray());
        int[] sides = arguments[arguments.length - 1];
        boolean blurred = sides.length > 1 && Math.abs(plain.value(sides[0]) - plain.value(sides[1])) < rounding;
        plain.run(point);
        if (blurred) {
            return run(point, 0, 0, 128).re().toDouble();
        }
        double before = run(point, -1, ULPS_AROUND, 128).re().toDouble();
        return before == run(point, 1, ULPS_AROUND, 128).re().toDouble() ? before : Double.NaN;
    }

    /** Whether a value is better than none. Beside a zero, one from special functions has no right bit. */
    private static boolean isUsable(ComplexBall value) {
        return value.accuracy() > FEWEST_RIGHT || value.logError() < -AGREEMENT;
    }

    /** The nearest double; 0 for a part that cannot be told from it. */
    static Complex round(ComplexBall value) {
        return new Complex(
                value.re().sign() == 0 ? 0 : value.re().toDouble(),
                value.im().sign() == 0 ? 0 : value.im().toDouble());
    }

    private ComplexBall refine(double[] point, int side, int distance, int firstBits, double floor) {
        double before = Double.POSITIVE_INFINITY;
        for (int bits = firstBits; ; bits = Math.min(3 * bits, Transcendental.MAX_BITS)) {
            ComplexBall value = run(point, side, distance, bits);
            // The error stops falling when a function that exists in doubles alone causes it.
            // 0/0 at a place that is no double stays unknown at any precision, and is left to the limit.
            if (value.isUndefined()
                    || (!value.isKnown() && side == 0 && bits > firstBits)
                    || bits == Transcendental.MAX_BITS
                    || (value.isKnown()
                            && (value.accuracy() > ENOUGH
                                    || value.logError() > before - 8
                                    || (value.logError() < floor && !(value.accuracy() > 4))
                                    || value.logSize() < -1100))) {
                return value;
            }
            before = value.isKnown() ? value.logError() : before;
        }
    }

    /** The value that the formula tends to from all sides on which it is defined; undefined if there is none. */
    private ComplexBall limit(double[] point) {
        List<ComplexBall> around = new ArrayList<>();
        boolean vanishes = true;
        boolean origin = Arrays.stream(point).allMatch(x -> x == 0);
        for (int side = -1; side <= 1; side += 2) {
            ComplexBall near = refine(point, side, NEAR, FEWEST_BITS + (origin ? 0 : NEAR), -ZERO_BITS);
            if (!near.isUndefined()) {
                ComplexBall nearer = refine(point, side, 2 * NEAR, FEWEST_BITS + (origin ? 0 : 2 * NEAR), -ZERO_BITS);
                if (!near.isKnown()
                        || !nearer.isKnown()
                        || nearer.logSize() > Math.max(near.logSize() + 2, -ZERO_BITS)) {
                    return ComplexBall.UNDEFINED;
                }
                // Falling at least as the tenth root of the distance.
                vanishes &= nearer.logSize() < Math.max(near.logSize() - NEAR / 10.0, -ZERO_BITS);
                around.addAll(List.of(near, nearer));
            }
        }
        if (around.isEmpty()) {
            return ComplexBall.UNDEFINED;
        }
        ComplexBall last = around.get(around.size() - 1);
        double spread = around.stream()
                .mapToDouble(value -> value.minus(last).logSize())
                .max()
                .orElseThrow();
        // Special functions leave the values a few digits short, and they can agree no better than that.
        if (spread < Math.max(last.logSize() - AGREEMENT, last.logError() + 4) && isUsable(last)) {
            return new ComplexBall(
                    last.re().blurred(spread),
                    last.im().isZero() ? last.im() : last.im().blurred(spread));
        }
        return vanishes ? ComplexBall.of(Ball.ZERO) : ComplexBall.UNDEFINED;
    }

    /** The value at a point, moved to one side by 2^-distance of its coordinates. */
    private ComplexBall run(double[] point, int side, int distance, int bits) {
        ComplexBall[] values =
                constants.computeIfAbsent(bits, this::constantsAt).clone();
        for (int k = 0; k < values.length; k++) {
            Expr node = order.get(k);
            if (node.op() == Op.VARIABLE) {
                double x = point[node.id()];
                // The direction changes with the distance, lest a limit along one line pass for all.
                double step = side * (x == 0 ? 0x1p-60 : Math.abs(x)) * (1 + Math.sqrt(node.id() * (2.0 + distance)));
                values[k] = ComplexBall.of(
                        coordinate(x, values, bits).plus(Ball.of(step, bits).scalb(-distance)));
            } else if (!node.isConstant() && !Double.isNaN(plain.recovered(k))) {
                values[k] = ComplexBall.of(Ball.of(plain.recovered(k), bits));
            } else if (!node.isConstant()) {
                List<ComplexBall> inner = new ArrayList<>(arguments[k].length);
                boolean complex = false;
                for (int argument : arguments[k]) {
                    inner.add(values[argument]);
                    complex |= order.get(argument).isComplex();
                }
                values[k] = node.op() == Op.CALL
                        ? WideScalars.call(node.call(), inner, bits)
                        : WideScalars.apply(node.op(), inner, complex, bits);
                boolean jumps = Derivatives.isStep(node.op()) || (node.op() == Op.EXP && plain.value(k) == 0);
                if (stepsInDoubles && jumps && !values[k].isKnown()) {
                    values[k] = ComplexBall.of(Ball.of(plain.value(k), bits));
                }
            }
        }
        return values[values.length - 1];
    }

    /** A coordinate that equals a constant of the formula means that constant: 1/(x - 0.1) has its pole at 0.1. */
    private Ball coordinate(double x, ComplexBall[] values, int bits) {
        for (int k = 0; k < values.length; k++) {
            if (order.get(k).is(x) || order.get(k).is(-x)) {
                return order.get(k).is(x) ? values[k].re() : values[k].re().negate();
            }
        }
        return Ball.of(x, bits);
    }

    private ComplexBall[] constantsAt(int bits) {
        return order.stream()
                .map(node -> node.isConstant() ? Constants.meaning(node, bits) : ComplexBall.UNDEFINED)
                .toArray(ComplexBall[]::new);
    }
}
