package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.oscillatory.Estimate;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryRule;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.levin.internal.waves.WaveSampler;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.ComplexSystem;
import org.gridless.numerics.linalg.Kernels;

/**
 * The finished panels as a rule. A panel's value is linear in the amplitude, so one transposed solve gives its weights;
 * the tails that measure its error are linear too, and are kept as rules that should give zero.
 */
final class PanelWeights implements OscillatoryRule {
    /** An error up to this many times the tolerance passes: the panels were made for other amplitudes. */
    private static final double SLACK = 100;

    private final int size;
    private final double tolerance;
    private final double[] nodes;
    private final double[] weightRe;
    private final double[] weightIm;

    /** For each node, the error that a unit amplitude there can cause by rounding, or on a panel that was left out. */
    private final double[] doubt;

    private final double[] leftOut;
    private final List<NullRule> nullRules = new ArrayList<>();

    private record NullRule(int offset, double[] re, double[] im) {}

    private PanelWeights(int size, int panels, double tolerance) {
        this.size = size;
        this.tolerance = tolerance;
        nodes = new double[size * panels];
        weightRe = nodes.clone();
        weightIm = nodes.clone();
        doubt = nodes.clone();
        leftOut = nodes.clone();
    }

    static OscillatoryRule of(
            ReferencePanel reference,
            IntervalIntegral integral,
            Integrand integrand,
            double tolerance,
            SampleBudget budget) {
        List<Panel> panels = integral.panels()
                .orElseThrow(() -> new InputException(
                        "amplitude", "a reusable rule needs an integrand that is finite everywhere"));
        PanelWeights rule = new PanelWeights(reference.size, panels.size(), tolerance);
        Line line = new FormulaLine(
                new WaveSampler(List.of(integrand.factor().times(integral.sign())), integrand.phase(), reference.size),
                budget);
        PanelPhase phase = new PanelPhase(reference, Kernels.best());
        for (int n = 0; n < panels.size(); n++) {
            phase.place(panels.get(n));
            System.arraycopy(phase.x, 0, rule.nodes, n * reference.size, reference.size);
            int waves = line.sample(phase.x);
            for (int wave = 0; wave < waves; wave++) {
                line.select(wave);
                rule.add(reference, line, phase, phase.read(line, panels.get(n)), n * reference.size);
            }
        }
        return rule;
    }

    @Override
    public double[] nodes() {
        return nodes.clone();
    }

    @Override
    public List<Complex> weights() {
        return IntStream.range(0, nodes.length)
                .mapToObj(j -> new Complex(weightRe[j], weightIm[j]))
                .toList();
    }

    @Override
    public Estimate integrate(Field amplitude) {
        if (amplitude.dimension() > 1 || amplitude.components() != 1) {
            throw new InputException("amplitude", "must be one function of one variable");
        }
        Jets samples = new Jets();
        amplitude.evaluate(Points.of(nodes), 0, samples);
        double[] re = samples.re(Partial.VALUE);
        double[] im = amplitude.complex() ? samples.im(Partial.VALUE) : new double[nodes.length];
        Complex value = Complex.ZERO;
        double scale = 0;
        double error = 0;
        double rounding = 0;
        for (int offset = 0; offset < nodes.length; offset += size) {
            value = value.plus(dot(weightRe, weightIm, offset, re, im, offset));
            double gross = 0;
            for (int j = offset; j < offset + size; j++) {
                double modulus = Math.abs(re[j]) + Math.abs(im[j]);
                gross += modulus * (Math.abs(weightRe[j]) + Math.abs(weightIm[j]));
                rounding += modulus * doubt[j];
                error += modulus * leftOut[j];
            }
            scale = Math.max(scale, gross);
        }
        for (NullRule rule : nullRules) {
            error += dot(rule.re(), rule.im(), 0, re, im, rule.offset()).abs();
        }
        if (!(error <= SLACK * tolerance * scale + rounding)) {
            throw new NotSolvedException(
                    value.isFinite()
                            ? "the rule's nodes do not resolve this amplitude"
                            : "the amplitude is not finite at a node",
                    "Build the rule with this amplitude, or a rougher one, among its amplitudes.",
                    Integral.of(List.of(new Estimate(value, error + rounding)), nodes.length, List.of()));
        }
        return new Estimate(value, error + rounding);
    }

    private void add(ReferencePanel reference, Line line, PanelPhase phase, PanelPhase.Regime regime, int offset) {
        ComplexSystem system = new ComplexSystem(size, 3);
        int[] sides = {size * system.stride(), (size + 1) * system.stride(), (size + 2) * system.stride()};
        boolean fast = regime == PanelPhase.Regime.FAST && solveTransposed(reference, phase, system, sides);
        if (regime == PanelPhase.Regime.SLOW) {
            for (int j = 0; j < size; j++) {
                for (int q = 0; q < reference.rulePoints.length; q++) {
                    system.re()[sides[0] + j] += phase.weightRe[q] * reference.toRule.get(q, j);
                    system.im()[sides[0] + j] += phase.weightIm[q] * reference.toRule.get(q, j);
                }
            }
        } else if (!fast) {
            for (int j = 0; j < size; j++) {
                leftOut[offset + j] += 2 * phase.half * Math.hypot(line.re(0)[j], line.im(0)[j]) / size;
            }
            return;
        }
        NullRule weights = timesWave(line, offset, system.re(), system.im(), sides[0]);
        double relative = 16 * Rounding.UNIT + Math.min(2, phase.rounding) + phase.slopeRounding;
        for (int j = 0; j < size; j++) {
            weightRe[offset + j] += weights.re()[j];
            weightIm[offset + j] += weights.im()[j];
            doubt[offset + j] += relative * Math.hypot(weights.re()[j], weights.im()[j]);
        }
        double reach = fast ? phase.half / phase.slowest : 2 * phase.half;
        for (int last = 1; last <= 2; last++) {
            int row = size - last;
            double[] tail = IntStream.range(0, size)
                    .mapToDouble(j -> reach * reference.toCoefficients.get(row, j))
                    .toArray();
            nullRules.add(timesWave(line, offset, tail, new double[size], 0));
            if (fast) {
                nullRules.add(timesWave(line, offset, system.re(), system.im(), sides[last]));
            }
        }
    }

    /** The functionals on p that give the value and the last two coefficients, carried back to f. */
    private boolean solveTransposed(ReferencePanel reference, PanelPhase phase, ComplexSystem system, int[] sides) {
        reference.load(system, phase.slope, 0, 1, true);
        system.re()[sides[0]] = -phase.half * Math.cos(phase.atFrom);
        system.im()[sides[0]] = -phase.half * Math.sin(phase.atFrom);
        system.re()[sides[0] + size - 1] = phase.half * Math.cos(phase.atTo);
        system.im()[sides[0] + size - 1] = phase.half * Math.sin(phase.atTo);
        for (int j = 0; j < size; j++) {
            system.re()[sides[1] + j] = phase.half * reference.toCoefficients.get(size - 1, j);
            system.re()[sides[2] + j] = phase.half * reference.toCoefficients.get(size - 2, j);
        }
        return Kernels.best().solve(system);
    }

    private NullRule timesWave(Line line, int offset, double[] re, double[] im, int start) {
        NullRule rule = new NullRule(offset, new double[size], new double[size]);
        for (int j = 0; j < size; j++) {
            rule.re()[j] = re[start + j] * line.re(0)[j] - im[start + j] * line.im(0)[j];
            rule.im()[j] = re[start + j] * line.im(0)[j] + im[start + j] * line.re(0)[j];
        }
        return rule;
    }

    private Complex dot(double[] aRe, double[] aIm, int aStart, double[] bRe, double[] bIm, int bStart) {
        double re = 0;
        double im = 0;
        for (int j = 0; j < size; j++) {
            re += aRe[aStart + j] * bRe[bStart + j] - aIm[aStart + j] * bIm[bStart + j];
            im += aRe[aStart + j] * bIm[bStart + j] + aIm[aStart + j] * bRe[bStart + j];
        }
        return new Complex(re, im);
    }
}
