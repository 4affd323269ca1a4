package org.gridless.levin.internal.adaptive;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.gridless.numerics.formula.Rounding;

/**
 * Reduces each wave on a tile to integrals over faces, along the axis that leaves the least error. See {@link
 * AxisReduction}. Belongs to one thread.
 */
final class TileRule {
    /** A tile may lose this many layers of samples to values that are not finite: its sides, and a few more. */
    private static final int LOST_LAYERS = 6;

    final Chart chart;
    private final TileSampler sampler;
    private final AxisReduction work;

    TileRule(Chart chart, TileSampler sampler, AxisReduction work) {
        this.chart = chart;
        this.sampler = sampler;
        this.work = work;
    }

    /** Fills in a new tile, and returns it. */
    Tile integrate(Tile tile) {
        sampler.sample(tile, work.place(tile)).forEach(wave -> add(tile, wave));
        return tile;
    }

    private void add(Tile tile, TileSampler.Samples wave) {
        int dimension = tile.axes.length;
        boolean finitePhase = load(tile, wave);
        AxisReduction.Rates[] rates = new AxisReduction.Rates[dimension];
        Arrays.setAll(rates, p -> work.rates(tile, wave, p));
        double largest = ReferencePanel.largest(work.re, work.im, 0, work.count);
        double rounding = ReferencePanel.rounding(wave.phaseBound(), work.count);
        double offsets = 1;
        for (int p = 0; p < dimension; p++) {
            rounding += Rounding.UNIT * rates[p].most() * tile.offset(tile.axes[p]);
            offsets += tile.offset(tile.axes[p]);
        }
        AxisReduction.Result best = null;
        int chosen = 0;
        double bestFace = 0;
        for (int p = 0; p < dimension && finitePhase; p++) {
            AxisReduction.Result next = !isCandidate(rates, p)
                    ? null
                    : rates[p].slow()
                            ? work.slow(tile, wave, p, largest, rounding)
                            : work.fast(tile, wave, p, rates[p], rounding);
            double face = faceSize(tile, rates, p);
            if (next != null && (best == null || face * next.error() < bestFace * best.error())) {
                best = next;
                chosen = p;
                bestFace = face;
            }
        }
        if (best == null) {
            reject(tile, finitePhase ? p -> rates[p].most() : p -> tile.half(tile.axes[p]), largest);
            return;
        }
        double scale = bestFace * best.scale();
        double amplitudeRounding = bestFace * best.reach() * wave.rounding();
        AxisReduction.Rates along = rates[chosen];
        double slopeRounding =
                along.differenced() && !along.slow() ? work.size * work.size * rounding / along.most() : 0;
        for (int p = 0; p < dimension; p++) {
            tile.errors[tile.axes[p]] += bestFace * best.errors()[p];
        }
        tile.scale += scale;
        tile.phaseRounding += scale * (along.slow() ? Math.min(2, rounding) : slopeRounding);
        tile.amplitudeRounding += amplitudeRounding;
        tile.noise += 4 * amplitudeRounding + scale * (slopeRounding + 20 * Rounding.UNIT * offsets);
        tile.faces.addAll(best.faces());
    }

    /** In space a trial is dear: only the slowest axis is tried, and the fast one whose slope varies least. */
    private static boolean isCandidate(AxisReduction.Rates[] rates, int p) {
        for (int q = 0; q < rates.length && rates.length > 2; q++) {
            double own = rates[p].slow() ? rates[p].most() : rates[p].variation();
            double other = rates[q].slow() ? rates[q].most() : rates[q].variation();
            if (rates[q].slow() == rates[p].slow() && (other < own || (other == own && q < p))) {
                return false;
            }
        }
        return true;
    }

    /** The size of the integral of exp(ig) over the other axes than one. */
    private static double faceSize(Tile tile, AxisReduction.Rates[] rates, int p) {
        double size = 1;
        for (int q = 0; q < rates.length; q++) {
            double turns = Math.max(1, Math.max(rates[q].least(), Math.sqrt(rates[q].most())));
            size *= q == p ? 1 : 2 * tile.half(tile.axes[q]) / turns;
        }
        return size;
    }

    /** No axis is usable: all that the tile could hold counts as error, along the axis of the greatest need. */
    private static void reject(Tile tile, IntToDoubleFunction need, double largest) {
        int worst = 0;
        double content = largest;
        for (int p = 0; p < tile.axes.length; p++) {
            worst = need.applyAsDouble(p) > need.applyAsDouble(worst) ? p : worst;
            content *= 2 * tile.half(tile.axes[p]);
        }
        tile.errors[tile.axes[worst]] += content;
    }

    /** Copies the amplitude. A sample that is not finite counts as 0, and refinement shrinks its tile away. */
    private boolean load(Tile tile, TileSampler.Samples wave) {
        boolean finitePhase = true;
        int lost = 0;
        for (int p = 0; p < work.count; p++) {
            boolean finite = Double.isFinite(wave.re()[p]) && Double.isFinite(wave.im()[p]);
            work.re[p] = finite ? wave.re()[p] : 0;
            work.im[p] = finite ? wave.im()[p] : 0;
            finitePhase &= Double.isFinite(wave.phase()[p]);
            if (!(finite && Double.isFinite(wave.phase()[p])) && ++lost > LOST_LAYERS * work.count / work.size) {
                throw chart.integrand().undefinedAt(work.point(tile, p));
            }
        }
        return finitePhase;
    }
}
