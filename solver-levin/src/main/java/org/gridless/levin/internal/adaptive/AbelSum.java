package org.gridless.levin.internal.adaptive;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Interval;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.waves.WaveSampler;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.formula.Zeros;
import org.gridless.numerics.linalg.Kernels;

/**
 * The limit of the integral of f(x) exp(-εx) over a half line, as ε tends to 0. For a wave that keeps oscillating, with
 * an amplitude that grows like a power, that is minus Levin's antiderivative at the start of its tail.
 */
record AbelSum(LineIntegral line, Integrand integrand) {
    /** A panel that is half as wide as it is far from 0 is fast once the phase's slope times x has reached this. */
    private static final double FAST = 56;

    private static final int SAMPLES_PER_OCTAVE = 4;
    private static final int MAX_STATIONARY_POINTS = 1000;
    private static final int MAX_DOUBLINGS = 12;

    /** The sum of each amplitude, from a point to infinity. */
    List<PartialIntegral> integrate(double start, List<Double> breakpoints) {
        Landmarks landmarks = Landmarks.find(integrand.formulas(), start, Double.POSITIVE_INFINITY);
        double last = Stream.of(List.of(start, 0.0), breakpoints, landmarks.switches(), landmarks.peaks())
                .flatMap(List::stream)
                .reduce(start, Math::max);
        FarWaves far = FarWaves.of(integrand, last);
        double split = Math.max(
                far.from(),
                far.waves().stream().mapToDouble(AbelSum::onset).min().orElseThrow());
        split = Double.isFinite(split) ? Math.max(split, 2 * last) : Math.max(far.from(), 2 * last + 1);
        far.waves().stream().filter(wave -> Double.isFinite(onset(wave))).forEach(AbelSum::requireModerateGrowth);
        List<PartialIntegral> sums = line.ordinary(integrand, new Interval(start, split), breakpoints);
        for (Integrand wave : far.waves()) {
            double onset = Math.max(split, onset(wave));
            PartialIntegral.addAll(sums, Double.isFinite(onset) ? fast(wave, split, onset) : slow(wave, split));
        }
        return sums;
    }

    private List<PartialIntegral> slow(Integrand wave, double from) {
        try {
            return line.ordinary(wave, new Interval(from, Double.POSITIVE_INFINITY), List.of());
        } catch (NotSolvedException e) {
            throw new NotSolvedException(
                    "no Abel sum was found: in the part of the integrand that does not oscillate, " + e.reason(),
                    "Only a part that keeps oscillating may grow; the rest must be integrable.");
        }
    }

    private static void requireModerateGrowth(Integrand wave) {
        for (Expr amplitude : wave.amplitudes()) {
            if (!Double.isFinite(at(amplitude.apply(Op.SIZE), FarWaves.FAR)[0])) {
                throw new NotSolvedException(
                        "no Abel sum was found: the amplitude grows faster than a moderate power",
                        "Check the formula, or turn the path into the complex plane.");
            }
        }
    }

    private List<PartialIntegral> fast(Integrand wave, double from, double onset) {
        WaveSampler sampler = new WaveSampler(wave.amplitudes(), wave.phase(), line.reference().size);
        WaveRule rule = new WaveRule(line.reference(), Kernels.best(), new FormulaLine(sampler, line.budget()));
        for (int doublings = 0; doublings < MAX_DOUBLINGS; doublings++) {
            double edge = Math.scalb(onset, doublings);
            Refinement refinement = new Refinement(rule, line.budget(), line.tolerance());
            Panel first = refinement
                    .refine(List.of(refinement.panel(edge, 1.5 * edge, false, false)))
                    .first();
            if (Double.isFinite(first.slowestFast)) {
                List<PartialIntegral> sums = line.ordinary(wave, new Interval(from, edge), List.of());
                for (int r = 0; r < sums.size(); r++) {
                    Panel.Share share = first.shares[r];
                    sums.get(r).re -= share.atFrom.re;
                    sums.get(r).im -= share.atFrom.im;
                    sums.get(r).error += share.error;
                    sums.get(r).phaseRounding += share.phaseRounding + share.atFrom.rounding;
                    sums.get(r).amplitudeRounding += share.amplitudeRounding;
                }
                return sums;
            }
        }
        throw new NotSolvedException(
                "no Abel sum was found: the amplitude changes as fast as the phase",
                "Write every oscillating factor as a sine, a cosine, an exponential or a Bessel function.");
    }

    /** The place from which a wave is fast for good; infinite if it never is, as under the phase log(x). */
    private static double onset(Integrand wave) {
        Expr x = wave.phase().graph().variable(0);
        Expr slope = wave.phase()
                .derivative(x)
                .orElseThrow(() -> new InputException("phase", "an Abel sum needs a formula here, for its derivative"));
        int octaves = Math.getExponent(FarWaves.FAR);
        double[] places = IntStream.rangeClosed(-octaves * SAMPLES_PER_OCTAVE, octaves * SAMPLES_PER_OCTAVE)
                .mapToDouble(k -> Math.pow(2, (double) k / SAMPLES_PER_OCTAVE))
                .toArray();
        double[] rates = at(slope.times(x).apply(Op.ABS), places);
        int first = places.length;
        while (first > 0 && rates[first - 1] >= FAST) {
            first--;
        }
        if (first == places.length || !(rates[places.length - 1] > 2 * rates[3 * places.length / 4])) {
            return Double.POSITIVE_INFINITY;
        }
        return Zeros.of(slope, places[first], FarWaves.FAR, Set.of(), MAX_STATIONARY_POINTS).stream()
                .map(stationary -> 1.5 * stationary)
                .reduce(places[first], Math::max);
    }

    private static double[] at(Expr formula, double... x) {
        Evaluator values = Program.of(formula).evaluator(x.length).lenient();
        System.arraycopy(x, 0, values.input(0), 0, x.length);
        values.run(x.length);
        return values.re(0);
    }
}
