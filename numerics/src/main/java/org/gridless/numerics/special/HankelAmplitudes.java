package org.gridless.numerics.special;

/**
 * Bessel functions for x from 2 on, through the slowly varying P and Q of H1 = sqrt(2/(pi x)) (P + iQ) exp(i(x - v pi/2
 * - pi/4)). The phase is applied as separate rotations, so x is reduced exactly by the sine and cosine themselves.
 */
final class HankelAmplitudes {
    /** From this argument on, the asymptotic series reaches the rounding error. */
    static final double ASYMPTOTIC_LIMIT = 20;

    private static final double INVERSE_ROOT_PI = 1 / Math.sqrt(Math.PI);
    private static final int TERMS = 18;

    /** For each octave from x = 2, the Chebyshev coefficients in 1/x of P - 1 and Q at orders 0 and 1, interleaved. */
    private static final double[][] INTEGER_TABLE = {fit(2), fit(4), fit(8), fit(16)};

    private HankelAmplitudes() {}

    /** Sums the asymptotic series at the order itself, which may be negative. */
    static double direct(double order, double x, Wanted wanted, double[] out) {
        double p = AsymptoticSeries.even(order, x, -1);
        double q = AsymptoticSeries.odd(order, x, -1);
        return applyPhase(order, x, p, q, 0, 0, true, wanted, out);
    }

    /** Finds P and Q at the base order and the next one, and passes the functions on to the recurrence. */
    static double start(double order, double x, Wanted wanted, double[] out) {
        double mu = Recurrence.baseOrder(order);
        if (x < ASYMPTOTIC_LIMIT && mu != 0.5) {
            return mu == 0 ? tabulated(order, x, wanted, out) : confluent(order, x, wanted, out);
        }
        double p0 = AsymptoticSeries.even(mu, x, -1);
        double q0 = AsymptoticSeries.odd(mu, x, -1);
        double p1 = AsymptoticSeries.even(mu + 1, x, -1);
        double q1 = AsymptoticSeries.odd(mu + 1, x, -1);
        return applyPhase(order, x, p0, q0, p1, q1, false, wanted, out);
    }

    /**
     * Temme's (1975) method: u(k) = U(mu + 1/2 + k, 2 mu + 1, -2ix) is the minimal solution of a recurrence, and P + iQ
     * is u(0) over a weighted sum of all u(k). The terms of the sum fall as exp(-2 sqrt(kx)).
     */
    private static double confluent(double order, double x, Wanted wanted, double[] out) {
        double mu = Recurrence.baseOrder(order);
        double re = 1e-290; // u grows by up to 1e340 on the way down
        double im = 0;
        double aboveRe = 0;
        double aboveIm = 0;
        double tailRe = 0;
        double tailIm = 0;
        double a = 0;
        for (double k = Math.floor(330 / x) + 8; k > 0; k--) {
            double belowRe = 2 * k * re + (2 * x * im - a * aboveRe);
            double belowIm = 2 * k * im - (2 * x * re + a * aboveIm);
            a = (k - 0.5 - mu) * (k - 0.5 + mu);
            double weight = a / k;
            tailRe = weight * (re + tailRe);
            tailIm = weight * (im + tailIm);
            aboveRe = re;
            aboveIm = im;
            re = belowRe;
            im = belowIm;
        }
        double size = 1 / (Math.abs(re) + Math.abs(im));
        double norm = size / (re * size * (re * size) + im * size * (im * size));
        double inverseRe = re * size * norm;
        double inverseIm = -im * size * norm;
        double sumRe = 1 + (tailRe * inverseRe - tailIm * inverseIm);
        double sumIm = tailRe * inverseIm + tailIm * inverseRe;
        double p = sumRe / (sumRe * sumRe + sumIm * sumIm);
        double q = -sumIm / (sumRe * sumRe + sumIm * sumIm);
        // The next order is larger by the factor 1 + i (mu + 1/2 - a u(1)/u(0)) / x.
        double ratioRe = 1 + a * (aboveRe * inverseIm + aboveIm * inverseRe) / x;
        double ratioIm = (mu + 0.5 - a * (aboveRe * inverseRe - aboveIm * inverseIm)) / x;
        double p1 = p * ratioRe - q * ratioIm;
        double q1 = p * ratioIm + q * ratioRe;
        return wanted == Wanted.AMPLITUDES
                ? Wanted.deliverTwoOrders(p, q, p1, q1, out)
                : applyPhase(order, x, p, q, p1, q1, false, wanted, out);
    }

    private static double[] fit(double from) {
        double[] coefficients = new double[4 * TERMS];
        double[] values = new double[4];
        for (int node = 0; node < TERMS; node++) {
            double angle = (node + 0.5) / TERMS;
            confluent(0, 4 * from / (3 + HalfTurns.cos(angle)), Wanted.AMPLITUDES, values);
            values[0] -= 1;
            values[2] -= 1;
            for (int k = 0; k < TERMS; k++) {
                double weight = (k == 0 ? 1.0 : 2.0) / TERMS * HalfTurns.cos(k * angle);
                for (int part = 0; part < 4; part++) {
                    coefficients[4 * k + part] += weight * values[part];
                }
            }
        }
        return coefficients;
    }

    private static double tabulated(double order, double x, Wanted wanted, double[] out) {
        int octave = Math.getExponent(x);
        double[] coefficients = INTEGER_TABLE[octave - 1];
        double t = (4 << octave) / x - 3;
        double p0 = 0;
        double q0 = 0;
        double p1 = 0;
        double q1 = 0;
        double previous = t;
        double chebyshev = 1;
        for (int i = 0; i < 4 * TERMS; i += 4) {
            p0 += coefficients[i] * chebyshev;
            q0 += coefficients[i + 1] * chebyshev;
            p1 += coefficients[i + 2] * chebyshev;
            q1 += coefficients[i + 3] * chebyshev;
            double next = 2 * t * chebyshev - previous;
            previous = chebyshev;
            chebyshev = next;
        }
        return applyPhase(order, x, 1 + p0, q0, 1 + p1, q1, false, wanted, out);
    }

    /** P and Q belong to the order itself if {@code atOrder}, else to the base order and the next one. */
    private static double applyPhase(
            double order,
            double x,
            double p0,
            double q0,
            double p1,
            double q1,
            boolean atOrder,
            Wanted wanted,
            double[] out) {
        double half = (atOrder ? order : Recurrence.baseOrder(order)) / 2;
        double cos = HalfTurns.cos(half);
        double sin = HalfTurns.sin(half);
        double size = INVERSE_ROOT_PI / Math.sqrt(x);
        double re = size * (cos - sin);
        double im = -size * (cos + sin);
        if (wanted != Wanted.SCALED) {
            double cosX = Math.cos(x);
            double sinX = Math.sin(x);
            double turned = re * cosX - im * sinX;
            im = re * sinX + im * cosX;
            re = turned;
        }
        double j0 = p0 * re - q0 * im;
        double y0 = p0 * im + q0 * re;
        if (atOrder) {
            return wanted.deliver(j0, y0, out);
        }
        double j1 = p1 * im + q1 * re;
        double y1 = q1 * im - p1 * re;
        if (wanted == Wanted.SEEDS) {
            return Wanted.deliverTwoOrders(j0, y0, j1, y1, out);
        }
        return Math.abs(order) <= x
                ? Recurrence.oscillatory(order, x, j0, y0, j1, y1, wanted, out)
                : Recurrence.monotone(order, x, y0, y1, 0, wanted, out);
    }
}
