package org.gridless.numerics.special;

/** Series for arguments below 2. The one for Y is Temme's (1976), which loses nothing near an integer order. */
final class PowerSeries {
    private static final double NEGLIGIBLE = 1e-18;
    private static final double LOG_TWO = Math.log(2);

    /** Taylor coefficients of 1/Gamma(1 + z): those of the even powers. */
    private static final double[] EVEN = {
        1.0,
        -0.6558780715202539,
        0.16653861138229148,
        -0.009621971527876973,
        -0.0011651675918590652,
        0.0001280502823881162,
        -1.2504934821426706e-06,
        -2.056338416977607e-07,
        5.002007644469223e-09,
        1.0434267116911005e-10,
        -3.696805618642206e-12
    };

    /** Those of the odd powers. */
    private static final double[] ODD = {
        0.5772156649015329,
        -0.04200263503409524,
        -0.04219773455554433,
        0.0072189432466631,
        -0.00021524167411495098,
        -2.013485478078824e-05,
        1.133027231981696e-06,
        6.116095104481416e-09,
        -1.18127457048702e-09,
        7.782263439905071e-12,
        5.100370287454476e-13
    };

    private PowerSeries() {}

    /** J of an integer order from 0 up. */
    static double integerJ(int order, double x) {
        double leading = 1;
        for (int k = 1; k <= order && leading != 0; k++) {
            leading *= x / (2 * k);
        }
        double step = -x * x / 4;
        double term = 1;
        double sum = 1;
        for (double k = 1; Math.abs(term) > NEGLIGIBLE; k++) {
            term *= step / (k * (k + order));
            sum += term;
        }
        return leading * sum;
    }

    /** Sums Y at the base order and the next one, and passes them to the recurrence. Seeds get no J: it is left 0. */
    static double start(double order, double x, Wanted wanted, double[] out) {
        double mu = Recurrence.baseOrder(order);
        double log = LOG_TWO - Math.log(x);
        // Temme's f, p and q, each times pi; the weight of q in g = f + weight q.
        double f = 2 * (log - ODD[0]);
        double p = 1;
        double q = 1;
        double weight = 0;
        if (mu != 0) {
            double even = inverseGammaEven(mu);
            double odd = inverseGammaOdd(mu);
            double sigma = mu * log;
            double power;
            double sinhOverMu;
            if (Math.abs(sigma) < 1) {
                power = Math.exp(sigma);
                sinhOverMu = Math.abs(sigma) < 1e-9 ? log : Math.sinh(sigma) / mu;
            } else {
                // Not exp(sigma), which would magnify the rounding error of the logarithm.
                power = Math.pow(x, -mu) * Math.exp(mu * LOG_TWO);
                sinhOverMu = (power - 1 / power) / (2 * mu);
            }
            double gammaPlus = 1 / (even + mu * odd);
            double gammaMinus = 1 / (even - mu * odd);
            f = 2 * gammaPlus * gammaMinus * (sinhOverMu * even - (power + 1 / power) / 2 * odd);
            p = power * gammaPlus;
            q = gammaMinus / power;
            double sine = Math.sin(Math.PI / 2 * mu);
            weight = 2 * sine * sine / mu;
        }
        double step = -x * x / 4;
        double coefficient = 1;
        double bound = 1;
        double sum0 = f + weight * q;
        double sum1 = p;
        for (double k = 1; Math.abs(bound) > NEGLIGIBLE; k++) {
            double inverse = 1 / ((k - mu) * (k + mu));
            f = (k * f + p + q) * inverse;
            p *= (k + mu) * inverse;
            q *= (k - mu) * inverse;
            coefficient *= step / k;
            bound *= step * inverse;
            double g = f + weight * q;
            sum0 += coefficient * g;
            sum1 += coefficient * (p - k * g);
        }
        double y0 = -sum0 / Math.PI;
        double xTimesY1 = -2 / Math.PI * sum1;
        if (wanted == Wanted.SEEDS) {
            return Wanted.deliverTwoOrders(0, y0, 0, xTimesY1 / x, out);
        }
        int shift = Math.getExponent(x);
        double mantissa = x / Recurrence.powerOfTwo(shift);
        return Recurrence.monotone(order, x, y0, xTimesY1 / mantissa, shift, wanted, out);
    }

    /** The even part of 1/Gamma(1 + mu), for |mu| up to 1/2. */
    static double inverseGammaEven(double mu) {
        return polynomial(EVEN, 0, mu * mu);
    }

    /** Its odd part, over mu. */
    static double inverseGammaOdd(double mu) {
        return polynomial(ODD, 0, mu * mu);
    }

    /** 1/Gamma(1 + mu) - 1, without cancellation. */
    static double inverseGammaLessOne(double mu) {
        return mu * (inverseGammaOdd(mu) + mu * polynomial(EVEN, 1, mu * mu));
    }

    private static double polynomial(double[] coefficients, int first, double z) {
        double sum = 0;
        for (int i = coefficients.length - 1; i >= first; i--) {
            sum = sum * z + coefficients[i];
        }
        return sum;
    }
}
