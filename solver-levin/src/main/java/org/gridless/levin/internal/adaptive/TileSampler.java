package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.levin.internal.waves.Wave;
import org.gridless.levin.internal.waves.WaveSampler;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Rounding;

/** Samples an integrand at the Chebyshev points of one tile after another, the first axis varying fastest. */
interface TileSampler {
    /** The waves on a tile whose points have these coordinates along each axis. */
    List<Samples> sample(Tile tile, double[][] nodes);

    /**
     * One wave on a tile. The arrays are to be read only, and hold until the next tile.
     *
     * @param slopes the derivative of the phase along each axis of the chart, where {@link Wave#hasSlope}
     * @param rounding the typical absolute rounding of the amplitude
     */
    record Samples(
            Wave wave,
            double[] re,
            double[] im,
            double rounding,
            double[] phase,
            double[] phaseBound,
            double[][] slopes) {}

    /** The formulas of a chart. */
    static TileSampler of(Chart chart, int amplitude, int size, SampleBudget budget) {
        int dimension = chart.mapping().ranges().size();
        int count = (int) Math.pow(size, dimension);
        WaveSampler sampler = new WaveSampler(
                List.of(chart.integrand().amplitudes().get(amplitude)),
                chart.integrand().phase(),
                count);
        return (tile, nodes) -> {
            fill(tile, nodes, count, sampler::input);
            List<Wave> waves = sampler.sample();
            budget.spend(count, (long) count * waves.size());
            List<Samples> all = new ArrayList<>();
            for (Wave wave : waves) {
                double[][] slopes = new double[dimension][];
                Arrays.setAll(slopes, wave::slope);
                double rounding = ReferencePanel.rounding(wave.bound(0), count);
                all.add(new Samples(wave, wave.re(0), wave.im(0), rounding, wave.phase(), wave.phaseBound(), slopes));
            }
            return all;
        };
    }

    /** A face with two axes: its interpolant as amplitude, and the true phase. */
    static TileSampler of(Tile.Face face, ReferencePanel reference, SampleBudget budget) {
        int size = reference.size;
        int count = size * size;
        double rounding = 8 * Rounding.UNIT * ReferencePanel.largest(face.re(), face.im(), 0, count);
        return (tile, nodes) -> {
            Evaluator phase = face.wave().slopeEvaluator(count);
            fill(tile, nodes, count, phase::input);
            phase.run(count);
            budget.spend(0, count / 2);
            double[] re = face.re();
            double[] im = face.im();
            for (int axis : face.axes()) {
                double[][] cardinals = new double[size][size];
                double half = (face.to()[axis] - face.from()[axis]) / 2;
                for (int j = 0; j < size; j++) {
                    Chebyshev.cardinal(reference.nodes, (nodes[axis][j] - face.from()[axis]) / half - 1, cardinals[j]);
                }
                re = interpolateAndTranspose(cardinals, re);
                im = interpolateAndTranspose(cardinals, im);
            }
            double[][] slopes = new double[tile.from.length][];
            Arrays.setAll(slopes, axis -> phase.re(2 + axis));
            return List.of(new Samples(face.wave(), re, im, rounding, phase.re(0), phase.re(1), slopes));
        };
    }

    private static double[] interpolateAndTranspose(double[][] cardinals, double[] values) {
        int size = cardinals.length;
        double[] out = new double[values.length];
        for (int line = 0; line < size; line++) {
            for (int j = 0; j < size; j++) {
                double sum = 0;
                for (int m = 0; m < size; m++) {
                    sum += cardinals[j][m] * values[line * size + m];
                }
                out[j * size + line] = sum;
            }
        }
        return out;
    }

    private static void fill(Tile tile, double[][] nodes, int count, IntFunction<double[]> inputs) {
        int stride = 1;
        for (int axis = 0; axis < nodes.length; axis++) {
            double[] input = inputs.apply(axis);
            if (Arrays.binarySearch(tile.axes, axis) < 0) {
                Arrays.fill(input, 0, count, tile.from[axis]);
                continue;
            }
            int period = stride * nodes[axis].length;
            for (int j = 0; j < nodes[axis].length; j++) {
                Arrays.fill(input, j * stride, (j + 1) * stride, nodes[axis][j]);
            }
            for (int start = period; start < count; start += period) {
                System.arraycopy(input, 0, input, start, period);
            }
            stride = period;
        }
    }
}
