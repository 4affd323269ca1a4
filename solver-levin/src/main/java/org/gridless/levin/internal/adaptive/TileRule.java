package org.gridless.levin.internal.adaptive;

import java.util.Arrays;
import java.util.List;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.levin.internal.waves.Wave;
import org.gridless.levin.internal.waves.WaveSampler;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.ComplexSystem;
import org.gridless.numerics.linalg.Kernels;
import org.jspecify.annotations.Nullable;

/**
 * Reduces each wave on a tile to line integrals, by integrating along one axis on every line of nodes: with the
 * quadrature if the phase is slow along it, or with Levin's equation, as Aubry, Serkh and Bremer do. Belongs to one
 * thread.
 */
final class TileRule {
    final Chart chart;

    private final Workspace work;
    private final ReferencePanel reference;
    private final WaveSampler sampler;

    private final int k;

    /** The buffers that the rules of all charts share. Samples are stored with the first axis varying fastest. */
    static final class Workspace {
        private final ReferencePanel reference;
        private final Kernels kernels = Kernels.best();
        private final SampleBudget budget;
        private final ComplexSystem system;
        private final double[][] nodes;
        private final double[] re;
        private final double[] im;
        private final double[][] slopes;
        private final double[] solutionRe;
        private final double[] solutionIm;
        private final double[] lineRe;
        private final double[] lineIm;
        private final double[] atRuleRe;
        private final double[] atRuleIm;
        private final double[] angles;
        private final double[] cos;
        private final double[] sin;

        Workspace(ReferencePanel reference, SampleBudget budget) {
            this.reference = reference;
            this.budget = budget;
            int k = reference.size;
            system = new ComplexSystem(k, 1);
            nodes = new double[2][k];
            re = new double[k * k];
            im = re.clone();
            slopes = new double[2][k * k];
            solutionRe = re.clone();
            solutionIm = re.clone();
            lineRe = new double[k];
            lineIm = new double[k];
            atRuleRe = new double[Kernels.padded(reference.rulePoints.length)];
            atRuleIm = atRuleRe.clone();
            angles = atRuleRe.clone();
            cos = atRuleRe.clone();
            sin = atRuleRe.clone();
        }
    }

    /** What one axis gives for one wave, before the size of a line integral is factored in. */
    private record Reduction(double along, double across, double scale, double reach, List<Tile.Edge> edges) {}

    /** The range of the phase's slope along an axis, in radians a half-width; the least is 0 if it changes sign. */
    private record Rates(double least, double most, boolean differenced) {}

    TileRule(Chart chart, int amplitude, Workspace work) {
        this.chart = chart;
        this.work = work;
        reference = work.reference;
        k = reference.size;
        Expr formula = chart.integrand().amplitudes().get(amplitude);
        sampler = new WaveSampler(List.of(formula), chart.integrand().phase(), k * k);
    }

    /** Fills in a new tile, and returns it. */
    Tile integrate(Tile tile) {
        for (int axis = 0; axis < 2; axis++) {
            reference.place(tile.from[axis], tile.to[axis], work.nodes[axis]);
        }
        for (int j = 0; j < k; j++) {
            System.arraycopy(work.nodes[0], 0, sampler.input(0), j * k, k);
            Arrays.fill(sampler.input(1), j * k, j * k + k, work.nodes[1][j]);
        }
        List<Wave> waves = sampler.sample();
        work.budget.spend((long) k * k, (long) k * k * waves.size());

        waves.forEach(wave -> add(tile, wave));
        return tile;
    }

    private void add(Tile tile, Wave wave) {
        boolean finitePhase = load(wave);
        double largest = ReferencePanel.largest(work.re, work.im, 0, k * k);
        Rates[] rates = {rates(tile, wave, 0), rates(tile, wave, 1)};
        double rounding = ReferencePanel.rounding(wave.phaseBound(), k * k)
                + Rounding.UNIT * (rates[0].most() * tile.offset(0) + rates[1].most() * tile.offset(1));
        Reduction best = null;
        int bestAxis = 0;
        double bestLine = 0;
        for (int axis = 0; axis < 2 && finitePhase; axis++) {
            Reduction next = rates[axis].most() <= reference.slowLimit
                    ? slow(tile, wave, axis, largest, rounding)
                    : fast(tile, wave, axis, rates[axis], rounding);
            // The size of the integral of exp(ig) along the other axis.
            Rates other = rates[1 - axis];
            double line = 2 * tile.half(1 - axis) / Math.max(1, Math.max(other.least(), Math.sqrt(other.most())));
            if (next != null
                    && (best == null
                            || line * (next.along() + next.across()) < bestLine * (best.along() + best.across()))) {
                best = next;
                bestAxis = axis;
                bestLine = line;
            }
        }
        if (best == null) {
            boolean second = finitePhase ? rates[1].most() > rates[0].most() : tile.half(1) > tile.half(0);
            tile.errors[second ? 1 : 0] += 4 * tile.half(0) * tile.half(1) * largest;
            return;
        }
        double scale = bestLine * best.scale();
        double amplitudeRounding = bestLine * best.reach() * ReferencePanel.rounding(wave.bound(0), k * k);
        Rates chosen = rates[bestAxis];
        boolean slow = chosen.most() <= reference.slowLimit;
        double slopeRounding = chosen.differenced() && !slow ? k * k * rounding / chosen.most() : 0;
        tile.errors[bestAxis] += bestLine * best.along();
        tile.errors[1 - bestAxis] += bestLine * best.across();
        tile.scale += scale;
        tile.phaseRounding += scale * (slow ? Math.min(2, rounding) : slopeRounding);
        tile.amplitudeRounding += amplitudeRounding;
        tile.noise += 4 * amplitudeRounding
                + scale * (slopeRounding + 20 * Rounding.UNIT * (1 + tile.offset(0) + tile.offset(1)));
        tile.edges.addAll(best.edges());
    }

    /** Copies the amplitude. A sample that is not finite counts as 0, and refinement shrinks its tile away. */
    private boolean load(Wave wave) {
        double[] re = wave.re(0);
        double[] im = wave.im(0);
        double[] g = wave.phase();
        boolean finitePhase = true;
        int lost = 0;
        for (int p = 0; p < k * k; p++) {
            boolean finite = Double.isFinite(re[p]) && Double.isFinite(im[p]);
            work.re[p] = finite ? re[p] : 0;
            work.im[p] = finite ? im[p] : 0;
            finitePhase &= Double.isFinite(g[p]);
            // More than the edges and a few lines hold: the formula has no value on a whole area.
            if (!(finite && Double.isFinite(g[p])) && ++lost > 6 * k) {
                double[] place = {sampler.input(0)[p], sampler.input(1)[p]};
                throw chart.integrand().undefinedAt(place);
            }
        }
        return finitePhase;
    }

    private Rates rates(Tile tile, Wave wave, int axis) {
        double[] slope = work.slopes[axis];
        boolean differenced = !wave.hasSlope(axis);
        if (!differenced) {
            double[] given = wave.slope(axis);
            double half = tile.half(axis);
            for (int p = 0; p < k * k; p++) {
                slope[p] = half * given[p];
                differenced |= !Double.isFinite(slope[p]);
            }
        }
        int stride = axis == 0 ? 1 : k;
        double min = Double.POSITIVE_INFINITY;
        double max = Double.NEGATIVE_INFINITY;
        for (int line = 0; line < k; line++) {
            int start = line * (k / stride);
            if (differenced) {
                double[] g = wave.phase();
                Arrays.setAll(work.lineRe, j -> g[start + j * stride] - g[start + k / 2 * stride]);
                work.kernels.multiply(reference.derivative, work.lineRe, work.lineRe, work.atRuleRe, work.atRuleIm);
            }
            for (int j = 0, p = start; j < k; j++, p += stride) {
                slope[p] = differenced ? work.atRuleRe[j] : slope[p];
                min = slope[p] < min ? slope[p] : min;
                max = slope[p] > max ? slope[p] : max;
            }
        }
        return new Rates(Math.max(0, Math.max(min, -max)), Math.max(max, -min), differenced);
    }

    /** On each line, sums f exp(i (g - g at the middle)); one line integral remains, through the middle. */
    private @Nullable Reduction slow(Tile tile, Wave wave, int axis, double largest, double rounding) {
        int n = reference.rulePoints.length;
        int stride = axis == 0 ? 1 : k;
        double half = tile.half(axis);
        Evaluator phase = wave.phaseEvaluator(k * (n + 1));
        for (int line = 0; line < k; line++) {
            for (int q = 0; q <= n; q++) {
                phase.input(axis)[line * (n + 1) + q] =
                        tile.from[axis] + half * (1 + (q < n ? reference.rulePoints[q] : 0));
            }
            Arrays.fill(phase.input(1 - axis), line * (n + 1), (line + 1) * (n + 1), work.nodes[1 - axis][line]);
        }
        phase.run(k * (n + 1));
        double[] g = phase.re(0);
        double[] re = new double[k];
        double[] im = new double[k];
        double tail = 0;
        double phaseTail = 0;
        for (int line = 0; line < k; line++) {
            int start = line * (k / stride);
            for (int q = 0; q < n; q++) {
                work.angles[q] = g[line * (n + 1) + q] - g[line * (n + 1) + n];
            }
            work.kernels.cis(work.angles, n, work.cos, work.sin);
            gather(start, stride, work.lineRe, work.lineIm, 0);
            work.kernels.multiply(reference.toRule, work.lineRe, work.lineIm, work.atRuleRe, work.atRuleIm);
            for (int q = 0; q < n; q++) {
                double weight = half * reference.ruleWeights[q];
                re[line] += weight * (work.cos[q] * work.atRuleRe[q] - work.sin[q] * work.atRuleIm[q]);
                im[line] += weight * (work.cos[q] * work.atRuleIm[q] + work.sin[q] * work.atRuleRe[q]);
            }
            tail = Math.max(tail, reference.tail(work.lineRe, work.lineIm, 0, 1));
            phaseTail = Math.max(phaseTail, reference.tail(wave.phase(), start, stride));
        }
        double scale = 2 * half * largest;
        double along = 2 * half * tail + scale * Math.max(0, phaseTail - 16 * rounding);
        double across = Math.max(0, reference.tail(re, im, 0, 1) - 8 * rounding * scale);
        Tile.Edge middle = new Tile.Edge(wave, 1 - axis, tile.middle(axis), re, im);
        return Double.isFinite(across) ? new Reduction(along, across, scale, 2 * half, List.of(middle)) : null;
    }

    /** On each line, solves Levin's equation; two line integrals remain, along the tile's edges. */
    private @Nullable Reduction fast(Tile tile, Wave wave, int axis, Rates rates, double rounding) {
        int stride = axis == 0 ? 1 : k;
        double[] slope = work.slopes[axis];
        for (int line = 0; line < k; line++) {
            double least = Double.POSITIVE_INFINITY;
            double most = 0;
            for (int j = 0, p = line * (k / stride); j < k; j++, p += stride) {
                least = Math.min(least, Math.abs(slope[p]));
                most = Math.max(most, Math.abs(slope[p]));
            }
            // A line on which the wave all but stands still, as along a ray of a disk, has no slow solution.
            if (Math.max(most, reference.slowLimit) > PanelPhase.MAX_SLOPE_RATIO * least || rates.least() == 0) {
                return null;
            }
        }
        ComplexSystem system = work.system;
        int side = k * system.stride();
        double along = 0;
        for (int line = 0; line < k; line++) {
            int start = line * (k / stride);
            reference.load(system, slope, start, stride, false);
            gather(start, stride, system.re(), system.im(), side);
            double tail = reference.tail(system.re(), system.im(), side, 1) / rates.least();
            if (!work.kernels.solve(system)) {
                return null;
            }
            double misfit =
                    reference.misfit(wave.phase(), rates.differenced() ? null : slope, start, stride, 32 * rounding);
            tail += misfit == 0 ? 0 : misfit * ReferencePanel.largest(system.re(), system.im(), side, k);
            along = Math.max(along, tail + reference.tail(system.re(), system.im(), side, 1));
            System.arraycopy(system.re(), side, work.solutionRe, line * k, k);
            System.arraycopy(system.im(), side, work.solutionIm, line * k, k);
        }
        double across = 0;
        for (int j = 0; j < k; j++) {
            across = Math.max(across, reference.tail(work.solutionRe, work.solutionIm, j, k));
        }
        double half = tile.half(axis);
        List<Tile.Edge> edges = List.of(
                new Tile.Edge(
                        wave,
                        1 - axis,
                        tile.from[axis],
                        edge(work.solutionRe, 0, -half),
                        edge(work.solutionIm, 0, -half)),
                new Tile.Edge(
                        wave,
                        1 - axis,
                        tile.to[axis],
                        edge(work.solutionRe, k - 1, half),
                        edge(work.solutionIm, k - 1, half)));
        double scale = half * ReferencePanel.largest(work.solutionRe, work.solutionIm, 0, k * k);
        return new Reduction(half * along, half * across, scale, half / rates.least(), edges);
    }

    private void gather(int start, int stride, double[] re, double[] im, int offset) {
        for (int j = 0; j < k; j++) {
            re[offset + j] = work.re[start + j * stride];
            im[offset + j] = work.im[start + j * stride];
        }
    }

    private double[] edge(double[] solution, int node, double factor) {
        double[] values = new double[k];
        for (int line = 0; line < k; line++) {
            values[line] = factor * solution[line * k + node];
        }
        return values;
    }
}
