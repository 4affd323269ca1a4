package org.gridless.integral.internal.curve;

import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.gridless.numerics.linalg.Vectors;

/**
 * A smooth piece of a curve, as a Chebyshev series in t = 2 s^q - 1 for s from 0 to 1. It starts at its anchor. Where
 * that is an end or a corner, q is above 1, which turns the singularities of a solution into high powers of s (Kress, 1990).
 *
 * @param series of x and of y
 * @param vertices numbers for its start and its end; segments that meet share one
 * @param grading q
 * @param turn 1 if the outward normal lies to the right of the direction of s, else -1
 * @param exponent the unknown is a polynomial in s times the distance from the anchor to this power
 */
record Segment(double[] anchor, double[][] series, int[] vertices, int grading, int turn, double exponent) {
    /** The grading toward a singularity of unknown form. */
    static final int GRADING = 6;

    /** A switch of a formula is placed to this many units of rounding. */
    private static final int CLEARANCE = 4;

    /** The same with a known leading power. What that leaves needs less grading, which would only cost digits. */
    Segment with(double power, int lighter) {
        return new Segment(anchor, series, vertices, lighter, turn, power);
    }

    boolean graded() {
        return grading > 1;
    }

    /** The factor of the unknown that is no polynomial. */
    double weight(double s) {
        return exponent == 0 ? 1 : Math.pow(s, grading * exponent);
    }

    /** Writes the vector from s to s + step, to full relative accuracy however short it is. */
    void chord(double s, double step, double[] out) {
        double b = s + step;
        double sum = 1;
        double power = 1;
        for (int k = 1; k < grading; k++) {
            power *= s;
            sum = sum * b + power;
        }
        double change = 2 * step * sum;
        dividedDifference(parameter(s), parameter(b), out);
        out[0] *= change;
        out[1] *= change;
    }

    /** Writes the outward unit normal, and returns the arc length per unit of s. */
    double normal(double s, double[] out) {
        dividedDifference(parameter(s), parameter(s), out);
        double along = out[0];
        double speed = Math.sqrt(along * along + out[1] * out[1]);
        out[0] = turn * out[1] / speed;
        out[1] = -turn * along / speed;
        return 2 * speed * grading * power(s, grading - 1);
    }

    /** Writes a point. One beside the anchor is kept clear of it, since formulas may jump or be singular there. */
    void point(double s, double[] out) {
        chord(0, s, out);
        for (int axis = 0; axis < 2; axis++) {
            double least = out[axis] == 0 || anchor[axis] == 0
                    ? 0
                    : CLEARANCE * Math.ulp(Math.abs(anchor[axis]) + 4 * Math.abs(series[axis][1]));
            out[axis] = anchor[axis] + Math.copySign(Math.max(Math.abs(out[axis]), least), out[axis]);
        }
    }

    /** The distance of a point from the anchor. */
    double distance(double s) {
        double[] chord = new double[2];
        chord(0, s, chord);
        return Math.hypot(chord[0], chord[1]);
    }

    /** The s of the point that is nearest to another, by the Gauss-Newton method from the nearest of some samples. */
    double nearest(double x, double y) {
        double[] chord = new double[2];
        double[] tangent = new double[2];
        DoubleUnaryOperator gap = share -> {
            dividedDifference(-1, 2 * share - 1, chord);
            chord[0] = x - anchor[0] - 2 * share * chord[0];
            chord[1] = y - anchor[1] - 2 * share * chord[1];
            return Math.hypot(chord[0], chord[1]);
        };
        double share = Stream.of(0.0, 0.25, 0.5, 0.75, 1.0)
                .min(Comparator.comparingDouble(gap::applyAsDouble))
                .orElseThrow();
        for (int step = 0; step < 12; step++) {
            if (gap.applyAsDouble(share) == 0) {
                break;
            }
            dividedDifference(2 * share - 1, 2 * share - 1, tangent);
            share = Math.max(0, Math.min(1, share + Vectors.dot(chord, tangent) / (2 * Vectors.dot(tangent, tangent))));
        }
        return Math.pow(share, 1.0 / grading);
    }

    private double parameter(double s) {
        return 2 * power(s, grading) - 1;
    }

    private static double power(double s, int n) {
        double product = 1;
        for (int k = 0; k < n; k++) {
            product *= s;
        }
        return product;
    }

    // The sum of c_n (T_n(a) - T_n(b))/(a - b), by a recurrence that subtracts nothing of the two.
    private void dividedDifference(double a, double b, double[] out) {
        double before = 0;
        double quotient = 1;
        double polynomialBefore = 1;
        double polynomial = b;
        double x = 0;
        double y = 0;
        for (int n = 1; n < series[0].length; n++) {
            x += series[0][n] * quotient;
            y += series[1][n] * quotient;
            double next = 2 * a * quotient + 2 * polynomial - before;
            before = quotient;
            quotient = next;
            next = 2 * b * polynomial - polynomialBefore;
            polynomialBefore = polynomial;
            polynomial = next;
        }
        out[0] = x;
        out[1] = y;
    }
}
