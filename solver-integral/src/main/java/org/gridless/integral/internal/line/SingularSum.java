package org.gridless.integral.internal.line;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.integral.internal.engine.TanhSinh;
import org.gridless.numerics.formula.Rounding;

/**
 * The tanh-sinh rule on a piece of unit length that touches a mark. Points too near the mark for rounding are replaced by
 * a fitted power, whose uncertainty counts as error. The thresholds come from experiment.
 *
 * @param first the first point that is kept
 * @param lump what the fitted power adds to that point's weight
 * @param size the integral of the modulus
 */
record SingularSum(int first, double lump, double size, double rounding) {
    static final TanhSinh RULE = new TanhSinh(8);

    /** A term below this share of the size is left out. */
    static final double NEGLIGIBLE = 1e-20;

    /** Points nearer to the mark than this are kept only if their relative noise is at most {@link #CLEAN}. */
    private static final double NEAR = 1e-3;

    private static final double CLEAN = 1e-6;

    /** A replaced point with less relative noise than this still has a few digits. */
    private static final double LEGIBLE = 1e-3;

    /** The fitted power may stand for at most this share of the piece. */
    private static final double MOST_REPLACED = 0.05;

    /** A power below this counts as −1, which is not integrable. */
    private static final double LEAST_POWER = -0.998;

    /** Such a power is believed if two fits this near the mark agree within {@link #SAME_POWER}. */
    private static final double ASYMPTOTIC = 1e-6;

    private static final double SAME_POWER = 0.01;

    /** A rule whose first point is farther out than this was ended by rounding, and not by the range of doubles. */
    private static final double ENDED_BY_ROUNDING = 1e-14;

    /** The fitted part of such a rule may err by this share of itself. */
    private static final double LUMP_ERROR = 0.1;

    /** The rules on the even and on the odd points may differ by this share of the size. */
    private static final double AGREEMENT = 1e-12;

    /** The replaced points may hold this many times what the fitted power gives them. */
    private static final double MOST_EXCESS = 10;

    /** Rounding below this many units of the size is the sum's own, and is not counted. */
    private static final double OWN_ROUNDING = 30;

    /**
     * The sum of some samples with their noise, or nothing if the piece must be divided.
     *
     * @param floor an error that does not matter
     * @param notIntegrable thrown for a pole
     */
    static Optional<SingularSum> of(
            double[] f, double[] noise, double floor, Supplier<? extends RuntimeException> notIntegrable) {
        int first = RULE.size();
        while (first > 0
                && Double.isFinite(f[first - 1])
                && (RULE.node(first - 1) > NEAR || noise[first - 1] <= CLEAN * Math.abs(f[first - 1]))) {
            first--;
        }
        first += first % 2;
        if (first >= RULE.size() || RULE.node(first) > MOST_REPLACED) {
            return Optional.empty();
        }
        double[] sums = new double[2];
        double size = 0;
        double rounding = 0;
        for (int k = first; k < RULE.size(); k++) {
            sums[k % 2] += RULE.weight(k) * f[k];
            size += RULE.weight(k) * Math.abs(f[k]);
            rounding += Double.isFinite(noise[k]) ? RULE.weight(k) * noise[k] : 0;
        }
        double lump = 0;
        double difference = sums[1] - sums[0];
        if (RULE.node(first) * Math.abs(f[first]) > NEGLIGIBLE * size) {
            double power = RULE.power(f, first);
            double further = RULE.power(f, first + 1);
            if (Math.min(power, further) < LEAST_POWER) {
                if (RULE.node(first) < ASYMPTOTIC && Math.abs(power - further) < SAME_POWER) {
                    throw notIntegrable.get();
                }
                return Optional.empty();
            }
            lump = RULE.lump(first, power, 1);
            difference += (lump - RULE.lump(first, power, 2)) * f[first];
            rounding += Math.abs((lump - RULE.lump(first, further, 1)) * f[first]);
            // Where rounding ends the rule, dividing the piece would not bring the two sums closer.
            rounding += RULE.node(first) > ENDED_BY_ROUNDING
                    ? Math.min(Math.abs(difference), LUMP_ERROR * Math.abs(lump * f[first]))
                    : 0;
        }
        double allowed = Math.max(Math.max(AGREEMENT * size, 2 * rounding), floor);
        if (!(Math.abs(difference) <= allowed)
                || replaced(f, noise, first) > MOST_EXCESS * (allowed + Math.abs(lump * f[first]))) {
            return Optional.empty();
        }
        return Optional.of(
                new SingularSum(first, lump, size, rounding > OWN_ROUNDING * Rounding.UNIT * size ? rounding : 0));
    }

    /** What the points before one hold, as far as they have a few digits: it may be a tail that the fitted power misses. */
    private static double replaced(double[] f, double[] noise, int first) {
        return IntStream.range(0, first)
                .filter(k -> noise[k] < LEGIBLE * Math.abs(f[k]) && Double.isFinite(f[k]))
                .mapToDouble(k -> RULE.weight(k) * Math.abs(f[k]))
                .sum();
    }

    double weight(int point) {
        return RULE.weight(point) + (point == first ? lump : 0);
    }
}
