package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Interval;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;

/**
 * The integral over a half line of F(x, t) at t = x, where F is periodic in t and varies slowly with x. A smooth window
 * hands over from the integrand to its mean over a period: the other harmonics add exponentially little under it. Two
 * windows are taken, and their difference counts as error.
 *
 * @param resonant the waves of F that have a mean, for each amplitude, as formulas of x and t
 * @param opening where the windows begin to fall
 * @param length over which the shorter one falls
 */
record PeriodicTail(
        LineIntegral line,
        Integrand integrand,
        Interval range,
        List<Double> breakpoints,
        List<Expr> resonant,
        double period,
        double opening,
        double length) {
    /** The window erfc(s)/2 runs over |s| ≤ this; beyond, it is 0 or 1 to rounding. */
    private static final double WINDOW_RANGE = 6;

    /** Over this many turns of a harmonic, the window damps it by exp(-(π turns/12)²), below rounding. */
    private static final double TURNS = 24;

    private static final double LONGER = 1.25;

    /** The most periods that are integrated one by one. */
    private static final double MAX_PERIODS = 10_000;

    /** The samples of the integrand's size, and the factor by which that must fall over 24 octaves. */
    private static final int SAMPLES = 256;

    private static final double DECAY = 0.7;

    /** Whether an integrand has periodic parts at all. */
    static boolean isNeeded(Integrand integrand) {
        return PeriodicParts.of(integrand).isPresent();
    }

    /** Empty unless the integrand is of this form within a moderate number of periods from the start. */
    static Optional<PeriodicTail> of(LineIntegral line, Integrand integrand, double start, List<Double> breakpoints) {
        PeriodicParts parts = PeriodicParts.of(integrand).orElse(null);
        if (parts == null) {
            return Optional.empty();
        }
        Graph graph = new Graph("x", "t");
        FarWaves far = FarWaves.of(integrand, start);
        List<Expr> resonant =
                new ArrayList<>(Collections.nCopies(integrand.bare().size(), graph.constant(0)));
        List<Expr> amplitudes = new ArrayList<>();
        double detuning = 1;
        for (Integrand wave : far.waves()) {
            Expr phase = parts.twoScale(wave.phase(), graph);
            Optional<Expr> slope = phase.derivative(graph.variable(0)).filter(Expr::isConstant);
            if (slope.isEmpty()
                    || !Landmarks.switchesOf(
                                    List.of(graph.substitute(phase, Map.of(graph.variable(1), graph.constant(0)))))
                            .isEmpty()) {
                return Optional.empty();
            }
            double own = PeriodicParts.detuning(slope.get().value().re() * parts.period() / (2 * Math.PI));
            detuning = own > 0 ? Math.min(detuning, own) : detuning;
            Expr turning = graph.adopt(wave.phase(), List.of(graph.variable(1)))
                    .times(Complex.I)
                    .apply(Op.EXP);
            for (int r = 0; r < resonant.size(); r++) {
                Expr amplitude = parts.twoScale(wave.amplitudes().get(r), graph);
                amplitudes.add(amplitude);
                resonant.set(r, own > 0 ? resonant.get(r) : resonant.get(r).plus(amplitude.times(turning)));
            }
        }
        double length = TURNS * parts.period() / detuning;
        double last = breakpoints.stream().reduce(Math.max(start, far.from()), Math::max);
        double opening = Math.max(last, lastFeature(amplitudes, start, parts.period(), length)) + length / 2;
        double end = opening + LONGER * length;
        return end - start > MAX_PERIODS * parts.period()
                ? Optional.empty()
                : Optional.of(new PeriodicTail(
                        line,
                        integrand,
                        new Interval(start, end),
                        breakpoints,
                        resonant,
                        parts.period(),
                        opening,
                        length));
    }

    /** The last place at which F is not smooth in x over the length of a window, seen at two values of t. */
    private static double lastFeature(List<Expr> amplitudes, double start, double period, double length) {
        Graph graph = new Graph("x");
        List<Expr> envelopes = DoubleStream.of(0.137 * period, 0.618 * period)
                .boxed()
                .flatMap(t ->
                        amplitudes.stream().map(f -> graph.adopt(f, List.of(graph.variable(0), graph.constant(t)))))
                .toList();
        Landmarks landmarks = Landmarks.find(envelopes, start, Double.POSITIVE_INFINITY);
        double last = Stream.of(
                        landmarks.switches(),
                        landmarks.singular(),
                        landmarks.unproved().stream().toList())
                .flatMap(List::stream)
                .reduce(start, Math::max);
        double previous = start;
        for (double edge : landmarks.grading()) {
            last = edge - previous < length ? Math.max(last, edge) : last;
            previous = edge;
        }
        return last;
    }

    /** The integral of each amplitude. */
    List<PartialIntegral> integrate() {
        requireDecay();
        Expr x = integrand.phase().graph().variable(0);
        Graph graph = new Graph("x");
        List<Expr> heads = new ArrayList<>();
        List<Expr> tails = new ArrayList<>();
        for (int r = 0; r < resonant.size(); r++) {
            Expr mean = new PeriodMean(line.reference(), line.budget(), period).of(resonant.get(r), graph);
            for (double width : new double[] {LONGER * length, length}) {
                heads.add(integrand.bare().get(r).times(window(x, width, 1)));
                tails.add(mean.times(window(graph.variable(0), width, -1)));
            }
        }
        List<PartialIntegral> both =
                line.ordinary(new Integrand(heads, integrand.factor(), integrand.phase()), range, breakpoints);
        PartialIntegral.addAll(
                both,
                line.ordinary(Integrand.plain(tails), new Interval(opening, Double.POSITIVE_INFINITY), List.of()));
        List<PartialIntegral> sums = new ArrayList<>();
        for (int r = 0; r < both.size(); r += 2) {
            PartialIntegral sum = both.get(r);
            double difference = Math.hypot(sum.re - both.get(r + 1).re, sum.im - both.get(r + 1).im);
            sum.addUnresolved(Math.max(0, 2 * difference - sum.totalError()), opening);
            sums.add(sum);
        }
        return sums;
    }

    /** Falls from 1 to 0 if the sign is 1; with -1, the rest to 1. */
    private Expr window(Expr x, double width, int sign) {
        return x.plus(-(opening + width / 2))
                .times(sign * 2 * WINDOW_RANGE / width)
                .apply(Op.ERFC)
                .times(0.5);
    }

    /** The windows give the Abel sum, which is the integral only if the integrand decays. */
    private void requireDecay() {
        for (Expr amplitude : integrand.amplitudes()) {
            double near = meanSize(amplitude, opening + 0x1p12 * length);
            double far = meanSize(amplitude, opening + 0x1p36 * length);
            if (line.abel() ? !Double.isFinite(far) : far > DECAY * near || Double.isInfinite(near)) {
                throw new NotSolvedException(
                        "the integral diverges towards inf: the amplitude does not decay, or too slowly to tell",
                        "Check that it decays there; if it only grows like a power, summation: abel may apply.");
            }
        }
    }

    private double meanSize(Expr amplitude, double from) {
        Evaluator values =
                Program.of(amplitude.apply(Op.SIZE)).evaluator(SAMPLES).lenient();
        SplittableRandom random = new SplittableRandom(1);
        Arrays.setAll(values.input(0), j -> from + Math.abs(from) * random.nextDouble());
        values.run(SAMPLES);
        return Arrays.stream(values.re(0), 0, SAMPLES)
                .filter(size -> !Double.isNaN(size))
                .average()
                .orElse(0);
    }
}
