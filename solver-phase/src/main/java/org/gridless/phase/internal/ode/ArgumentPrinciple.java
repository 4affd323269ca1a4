package org.gridless.phase.internal.ode;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gridless.api.Complex;

/**
 * Counts the zeros of a characteristic function inside a contour, and gives their mean and spread (Delves and Lyness, 1967).
 * The derivative of log D predicts its change along each segment, so that whole turns between two samples are not lost
 * however fast the solutions are. Belongs to one thread.
 */
final class ArgumentPrinciple {
    /** Segments and rectangles are cut at this share, which no round number or symmetry puts a zero at. */
    static final double SHARE = 0.5137;

    /** On a segment that is accepted, log D differs from the trapezoidal rule on its derivative by less than this. */
    private static final double MISS = 0.3;

    /** And the derivative changes by less than this over the length; a zero within half the length exceeds it. */
    private static final double BEND = 2;

    /** A side on which a segment gets this much shorter passes through a zero or a cut. */
    private static final double SHORTEST = 1e-7;

    /** The step of a difference quotient, as a share of its segment. */
    private static final double STEP = 1e-3;

    private final CharacteristicFunction function;
    private final Map<Complex, Sample> samples = new HashMap<>();

    /** Some zeros, with their mean and about how far they lie from it. */
    record Zeros(int count, Complex mean, double spread) {}

    /**
     * The same from a circle, on which the trapezoidal rule makes the moments accurate.
     *
     * @param spread bounds the distances, with the effect of rounding
     * @param distinct whether the zeros differ by more than that effect
     */
    record Cluster(Complex mean, double spread, boolean distinct) {}

    private record Sample(Complex at, Complex log, Complex slope, double step) {}

    ArgumentPrinciple(CharacteristicFunction function) {
        this.function = function;
    }

    /** The zeros in a rectangle; empty if its boundary cannot be followed. */
    Optional<Zeros> in(Rectangle region) {
        Complex[] moments = {Complex.ZERO, Complex.ZERO, Complex.ZERO};
        List<Complex> corners = region.corners();
        for (int side = 0; side < 4; side++) {
            Complex from = corners.get(side);
            Complex to = corners.get((side + 1) % 4);
            if (!addHalves(from, to, SHORTEST * to.minus(from).abs(), region.center(), moments)) {
                return Optional.empty();
            }
        }
        int count = (int) Math.max(-1, Math.min(Integer.MAX_VALUE, Math.round(moments[0].im() / (2 * Math.PI))));
        if (count <= 0) {
            return count == 0 ? Optional.of(new Zeros(0, region.center(), 0)) : Optional.empty();
        }
        Complex mean = moments[1].over(moments[0]);
        double variance = moments[2].over(moments[0]).minus(mean.times(mean)).abs();
        return Optional.of(new Zeros(count, region.center().plus(mean), Math.sqrt(variance)));
    }

    private boolean addHalves(Complex from, Complex to, double shortest, Complex center, Complex[] moments) {
        Complex middle =
                new Complex(Rectangle.between(from.re(), to.re(), SHARE), Rectangle.between(from.im(), to.im(), SHARE));
        return add(from, middle, shortest, center, moments) && add(middle, to, shortest, center, moments);
    }

    /** Adds the integrals of (z - center)^k D'/D along a segment, for k = 0, 1, 2. */
    private boolean add(Complex from, Complex to, double shortest, Complex center, Complex[] moments) {
        Complex h = to.minus(from);
        if (h.abs() < Math.max(shortest, 256 * Math.ulp(to.abs()))) {
            return false;
        }
        Sample a = sample(from, h.abs());
        Sample b = sample(to, h.abs());
        Complex predicted = a.slope().plus(b.slope()).times(h).times(0.5);
        Complex miss = principal(b.log().minus(a.log()).minus(predicted));
        Complex bend = b.slope().minus(a.slope()).times(h);
        if (!miss.isFinite()) {
            return false;
        }
        if (miss.abs() > MISS || bend.abs() > BEND) {
            return addHalves(from, to, shortest, center, moments);
        }
        Complex change = predicted.plus(miss);
        Complex offset = from.minus(center).plus(h.times(0.5));
        Complex skew = bend.times(h).times(1.0 / 12);
        moments[0] = moments[0].plus(change);
        moments[1] = moments[1].plus(offset.times(change)).plus(skew);
        moments[2] = moments[2]
                .plus(offset.times(offset).plus(h.times(h).times(1.0 / 12)).times(change))
                .plus(offset.times(skew).times(2));
        return true;
    }

    private static Complex principal(Complex log) {
        return new Complex(log.re(), Math.IEEEremainder(log.im(), 2 * Math.PI));
    }

    private Sample sample(Complex z, double length) {
        Sample known = samples.get(z);
        double floor = 16 * Math.ulp(z.abs());
        if (known != null && known.step() <= Math.max(10 * STEP * length, 2 * floor)) {
            return known;
        }
        CharacteristicFunction.Value value = function.at(z);
        double wanted = Math.max(floor, Math.min(STEP * length, 0.05 * Math.max(z.abs(), length) / value.phase()));
        double step = (z.re() + wanted) - z.re();
        Complex change = function.beside(value, Complex.of(step)).log().minus(value.log());
        Sample sample = new Sample(z, value.log(), principal(change).times(1 / step), step);
        samples.put(z, sample);
        return sample;
    }

    /** The zeros well inside a circle, from the Fourier series of log D; empty unless they are as many as expected. */
    Optional<Cluster> inCircle(Complex center, double radius, int count) {
        int points = 16 + 4 * count;
        Complex[] logs = new Complex[points + 1];
        double noise = 0;
        for (int p = 0; p < points; p++) {
            double angle = 2 * Math.PI * (p + SHARE) / points;
            CharacteristicFunction.Value value =
                    function.at(center.plus(Complex.cis(angle).times(radius)));
            noise = p % 8 == 0 ? Math.max(noise, function.noise(value)) : noise;
            logs[p] = value.log()
                    .minus(CharacteristicFunction.logarithm(value.at().minus(center))
                            .times(count));
        }
        Complex first = logs[0];
        logs[points] = first;
        logs[0] = Complex.ZERO;
        for (int p = 1; p <= points; p++) {
            Complex change = principal(logs[p].minus(first).minus(logs[p - 1]));
            logs[p] = logs[p - 1].plus(change);
            if (!(change.abs() < 1)) {
                return Optional.empty();
            }
        }
        if (logs[points].abs() > 1) {
            return Optional.empty();
        }
        // Without the factor (z - center)^count, the coefficient of exp(-ikθ) is the k-th power sum of the zeros over
        // -k.
        noise = Math.max(noise, coefficient(logs, points / 2).abs());
        Complex[] sums = new Complex[count + 1];
        Arrays.setAll(
                sums, k -> k == 0 ? Complex.of(count) : coefficient(logs, k).times(-k));
        Complex mean = sums[1].times(1.0 / count);
        double spread = noise;
        boolean distinct = false;
        for (int k = 2; k <= count; k++) {
            double central = centralSum(sums, mean, k).abs();
            spread = Math.max(spread, Math.pow(central + k * noise, 1.0 / k));
            distinct |= central > 30 * k * noise;
        }
        return Optional.of(new Cluster(center.plus(mean.times(radius)), spread * radius, distinct));
    }

    private static Complex coefficient(Complex[] logs, int order) {
        int points = logs.length - 1;
        Complex sum = Complex.ZERO;
        for (int p = 0; p < points; p++) {
            sum = sum.plus(logs[p].times(Complex.cis(2 * Math.PI * order * (p + SHARE) / points)));
        }
        return sum.times(1.0 / points);
    }

    /** A power sum about the mean, by the binomial theorem. */
    private static Complex centralSum(Complex[] sums, Complex mean, int power) {
        Complex sum = Complex.ZERO;
        Complex factor = Complex.ONE;
        for (int k = power; k >= 0; k--) {
            sum = sum.plus(factor.times(sums[k]));
            factor = factor.times(mean).times(-(double) k / (power - k + 1));
        }
        return sum;
    }
}
