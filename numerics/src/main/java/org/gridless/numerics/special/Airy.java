package org.gridless.numerics.special;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * The Airy functions and their derivatives, to about 1e-14 of the value for positive x and of the envelope for negative
 * x. Taylor series about tabulated nodes serve up to |x| = 10, and asymptotic series beyond.
 *
 * <p>Below -1e10 the phase needs long arithmetic, which allocates and takes up to 1 ms. Below -1e200 the result is
 * NaN, but for the limit 0 of Ai and Bi at minus infinity. Safe from any thread.
 */
public final class Airy {
    private static final int TABLE_LIMIT = 10;
    private static final int NODES_PER_UNIT = 4;
    private static final int ORIGIN = TABLE_LIMIT * NODES_PER_UNIT;
    private static final double INVERSE_ROOT_PI = 1 / Math.sqrt(Math.PI);

    /** Above this Ai has underflowed and Bi has overflowed. */
    private static final double SATURATION = 120;

    /** Value and slope at each node, interleaved. */
    private static final double[] AI = new double[4 * ORIGIN + 2];

    private static final double[] BI = new double[4 * ORIGIN + 2];

    static {
        // Each function is stepped only in a direction in which it does not decay.
        march(AI, 2 * ORIGIN, ORIGIN, exponential(TABLE_LIMIT, false, false), exponential(TABLE_LIMIT, false, true));
        march(AI, ORIGIN, 0, 0.3550280538878172, -0.2588194037928068);
        march(BI, ORIGIN, 0, 0.6149266274460007, 0.4482883573538264);
        march(BI, ORIGIN, 2 * ORIGIN, BI[2 * ORIGIN], BI[2 * ORIGIN + 1]);
    }

    private Airy() {}

    /** Ai(x), the solution of y'' = xy that decays for positive x. */
    public static double ai(double x) {
        return evaluate(x, false, false);
    }

    /** Bi(x), the solution that grows; infinite on overflow. */
    public static double bi(double x) {
        return evaluate(x, true, false);
    }

    /** The derivative of Ai. */
    public static double aiPrime(double x) {
        return evaluate(x, false, true);
    }

    /** The derivative of Bi. */
    public static double biPrime(double x) {
        return evaluate(x, true, true);
    }

    private static double evaluate(double x, boolean second, boolean derivative) {
        if (Math.abs(x) <= TABLE_LIMIT) {
            double steps = Math.rint(x * NODES_PER_UNIT);
            double node = steps / NODES_PER_UNIT;
            int at = 2 * (ORIGIN + (int) steps);
            double[] table = second ? BI : AI;
            return taylor(node, table[at], table[at + 1], x - node, 16, derivative);
        }
        if (x > 0) {
            return exponential(Math.min(x, SATURATION), second, derivative);
        }
        if (x >= -1e200) {
            return oscillatory(-x, second, derivative);
        }
        return x == Double.NEGATIVE_INFINITY && !derivative ? 0 : Double.NaN;
    }

    private static void march(double[] table, int from, int to, double value, double slope) {
        int direction = Integer.signum(to - from);
        double step = (double) direction / NODES_PER_UNIT;
        table[2 * from] = value;
        table[2 * from + 1] = slope;
        for (int i = from; i != to; i += direction) {
            double node = (double) (i - ORIGIN) / NODES_PER_UNIT;
            table[2 * (i + direction)] = taylor(node, table[2 * i], table[2 * i + 1], step, 24, false);
            table[2 * (i + direction) + 1] = taylor(node, table[2 * i], table[2 * i + 1], step, 24, true);
        }
    }

    /** The solution of y'' = xy with the given value and slope at a node, or its derivative, a distance h away. */
    private static double taylor(double node, double value, double slope, double h, int terms, boolean derivative) {
        double third = 0;
        double second = value;
        double last = slope;
        double power = 1;
        double tail = 0;
        for (double k = 2; k < terms; k++) {
            double coefficient = (node * second + third) * (1 / (k * (k - 1)));
            power *= h;
            tail += coefficient * power * (derivative ? k : h);
            third = second;
            second = last;
            last = coefficient;
        }
        return derivative ? slope + tail : value + (slope * h + tail);
    }

    private static double exponential(double x, boolean second, boolean derivative) {
        double root = Math.sqrt(x);
        double zeta = 2 * x * root / 3;
        double order = derivative ? 2.0 / 3 : 1.0 / 3;
        double sign = second ? 1 : -1;
        double series = AsymptoticSeries.even(order, zeta, 1) - sign * AsymptoticSeries.odd(order, zeta, 1);
        double factor = second ? 1 : derivative ? -0.5 : 0.5;
        // In two halves: the exponential alone overflows before Bi does.
        double half = Math.exp(sign * zeta / 2);
        return factor * envelope(root, derivative) * series * (1 + sign * zetaError(x, root, zeta)) * half * half;
    }

    private static double oscillatory(double t, boolean second, boolean derivative) {
        double root = Math.sqrt(t);
        double zeta = 2 * t * root / 3;
        double order = derivative ? 2.0 / 3 : 1.0 / 3;
        double p = AsymptoticSeries.even(order, zeta, -1);
        double q = AsymptoticSeries.odd(order, zeta, -1);
        double size = envelope(root, derivative) * Math.sqrt(0.5);
        // (P + iQ) exp(-i pi/4), to be turned by zeta and then by what rounding took from zeta.
        double re = size * (p + q);
        double im = size * (q - p);
        double rest = t <= 1e10 ? zetaError(t, root, zeta) : reducedZetaError(t, zeta);
        double cosZeta = Math.cos(zeta);
        double sinZeta = Math.sin(zeta);
        double cosRest = Math.abs(rest) < 1e-9 ? 1 : Math.cos(rest);
        double sinRest = Math.abs(rest) < 1e-9 ? rest : Math.sin(rest);
        double cos = cosZeta * cosRest - sinZeta * sinRest;
        double sin = sinZeta * cosRest + cosZeta * sinRest;
        if (second == derivative) {
            return re * cos - im * sin;
        }
        return (second ? -1 : 1) * (re * sin + im * cos);
    }

    private static double envelope(double root, boolean derivative) {
        return derivative ? INVERSE_ROOT_PI * Math.sqrt(root) : INVERSE_ROOT_PI / Math.sqrt(root);
    }

    /** The exact (2/3) t^(3/2) less its rounded value zeta. */
    private static double zetaError(double t, double root, double zeta) {
        double product = t * root;
        double productError = Math.fma(t, root, -product) + Math.fma(-root, root, t) * root / 2;
        return (Math.fma(-3, zeta, 2 * product) + 2 * productError) / 3;
    }

    /** The same modulo 2 pi, where one double cannot hold it: it is split into doubles, each reduced exactly. */
    private static double reducedZetaError(double t, double zeta) {
        MathContext digits = new MathContext((int) Math.log10(zeta) + 22);
        BigDecimal exact = new BigDecimal(t);
        BigDecimal rest = exact.sqrt(digits)
                .multiply(exact)
                .divide(new BigDecimal("1.5"), digits)
                .subtract(new BigDecimal(zeta));
        double angle = 0;
        double piece = rest.doubleValue();
        while (Math.abs(piece) > 1) {
            angle = Math.IEEEremainder(angle + Math.atan2(Math.sin(piece), Math.cos(piece)), 2 * Math.PI);
            rest = rest.subtract(new BigDecimal(piece));
            piece = rest.doubleValue();
        }
        return angle + piece;
    }
}
