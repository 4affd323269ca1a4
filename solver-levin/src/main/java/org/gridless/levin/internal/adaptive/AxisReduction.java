package org.gridless.levin.internal.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.levin.internal.waves.Wave;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.linalg.ComplexSystem;
import org.gridless.numerics.linalg.Kernels;
import org.jspecify.annotations.Nullable;

/**
 * Integrates a wave along one axis of a tile, on every line of nodes: with the quadrature if the phase is slow along
 * it, or with Levin's equation, as Aubry, Serkh and Bremer do. An axis is named by its place p among the tile's. The
 * buffers serve all tiles of one dimension, on one thread.
 */
final class AxisReduction {
    /** The nodes along an axis, and of the whole tile. */
    final int size;

    final int count;

    /** The amplitude, to be written before a reduction. */
    final double[] re;

    final double[] im;

    private final ReferencePanel reference;
    private final Kernels kernels = Kernels.best();
    private final int lines;
    private final int[] strides;
    private final ComplexSystem system;
    private final double[][] nodes;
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

    /**
     * What an axis gives, before the size of an integral over a face is factored in.
     *
     * @param errors along each of the tile's axes
     * @param reach the length over which the amplitude's rounding adds up
     */
    record Result(double[] errors, double scale, double reach, List<Tile.Face> faces) {
        double error() {
            return Arrays.stream(errors).sum();
        }
    }

    /** The range of the phase's slope along an axis, in radians a half-width; the least is 0 if it changes sign. */
    record Rates(double least, double most, boolean slow, boolean differenced) {
        double variation() {
            return most / least;
        }
    }

    /** Buffers for tiles of a dimension, in charts of that one or a higher. */
    AxisReduction(ReferencePanel reference, int dimension, int chartDimension) {
        this.reference = reference;
        size = reference.size;
        strides = IntStream.iterate(1, stride -> stride * size).limit(dimension).toArray();
        lines = strides[dimension - 1];
        count = lines * size;
        system = new ComplexSystem(size, 1);
        nodes = new double[chartDimension][size];
        re = new double[count];
        im = re.clone();
        slopes = new double[dimension][count];
        solutionRe = re.clone();
        solutionIm = re.clone();
        lineRe = new double[size];
        lineIm = new double[size];
        atRuleRe = new double[Kernels.padded(reference.rulePoints.length)];
        atRuleIm = atRuleRe.clone();
        angles = atRuleRe.clone();
        cos = atRuleRe.clone();
        sin = atRuleRe.clone();
    }

    /** Turns to a tile, and returns the coordinates of its nodes along each axis of the chart. */
    double[][] place(Tile tile) {
        for (int axis = 0; axis < nodes.length; axis++) {
            reference.place(tile.from[axis], tile.to[axis], nodes[axis]);
        }
        return nodes;
    }

    /** The coordinates of a sample. */
    double[] point(Tile tile, int index) {
        double[] point = tile.from.clone();
        for (int p = 0; p < strides.length; p++) {
            point[tile.axes[p]] = nodes[tile.axes[p]][index / strides[p] % size];
        }
        return point;
    }

    /** Finds the slopes along an axis, which the reductions along it then use. */
    Rates rates(Tile tile, TileSampler.Samples wave, int p) {
        double[] slope = slopes[p];
        int axis = tile.axes[p];
        boolean differenced = !wave.wave().hasSlope(axis);
        if (!differenced) {
            double[] given = wave.slopes()[axis];
            double half = tile.half(axis);
            for (int j = 0; j < count; j++) {
                slope[j] = half * given[j];
                differenced |= !Double.isFinite(slope[j]);
            }
        }
        int stride = strides[p];
        for (int line = 0; line < lines && differenced; line++) {
            int start = start(line, stride);
            Arrays.setAll(lineRe, j -> wave.phase()[start + j * stride] - wave.phase()[start + size / 2 * stride]);
            kernels.multiply(reference.derivative, lineRe, lineRe, atRuleRe, atRuleIm);
            for (int j = 0; j < size; j++) {
                slope[start + j * stride] = atRuleRe[j];
            }
        }
        double min = Double.POSITIVE_INFINITY;
        double max = Double.NEGATIVE_INFINITY;
        for (double value : slope) {
            min = value < min ? value : min;
            max = value > max ? value : max;
        }
        double most = Math.max(max, -min);
        return new Rates(Math.max(0, Math.max(min, -max)), most, most <= reference.slowLimit, differenced);
    }

    /** On each line, sums f exp(i (g - g at the middle)); one face remains, through the middle. */
    @Nullable
    Result slow(Tile tile, TileSampler.Samples wave, int p, double largest, double rounding) {
        int n = reference.rulePoints.length;
        int stride = strides[p];
        int axis = tile.axes[p];
        double half = tile.half(axis);
        Expr formula = wave.wave().phaseFormula();
        double[] g = formula.dependsOn(formula.graph().variable(axis)) ? phaseAtRule(tile, wave.wave(), p) : null;
        double[] faceRe = new double[lines];
        double[] faceIm = new double[lines];
        double tail = 0;
        double phaseTail = 0;
        for (int line = 0; line < lines; line++) {
            int start = start(line, stride);
            gather(start, stride, lineRe, lineIm, 0);
            tail = Math.max(tail, reference.tail(lineRe, lineIm, 0, 1));
            if (g == null) {
                for (int j = 0; j < size; j++) {
                    faceRe[line] += half * reference.nodeWeights[j] * lineRe[j];
                    faceIm[line] += half * reference.nodeWeights[j] * lineIm[j];
                }
                continue;
            }
            for (int q = 0; q < n; q++) {
                angles[q] = g[line * (n + 1) + q] - g[line * (n + 1) + n];
            }
            kernels.cis(angles, n, cos, sin);
            kernels.multiply(reference.toRule, lineRe, lineIm, atRuleRe, atRuleIm);
            for (int q = 0; q < n; q++) {
                double weight = half * reference.ruleWeights[q];
                faceRe[line] += weight * (cos[q] * atRuleRe[q] - sin[q] * atRuleIm[q]);
                faceIm[line] += weight * (cos[q] * atRuleIm[q] + sin[q] * atRuleRe[q]);
            }
            phaseTail = Math.max(phaseTail, reference.tail(wave.phase(), start, stride));
        }
        double scale = 2 * half * largest;
        double[] errors = new double[strides.length];
        for (int q = 0; q < errors.length; q++) {
            errors[q] = q == p
                    ? 2 * half * tail + scale * Math.max(0, phaseTail - 16 * rounding)
                    : Math.max(0, tails(faceRe, faceIm, strides[q < p ? q : q - 1]) - 8 * rounding * scale);
        }
        Tile.Face middle = tile.face(wave.wave(), axis, tile.middle(axis), faceRe, faceIm);
        Result result = new Result(errors, scale, 2 * half, List.of(middle));
        return Double.isFinite(result.error()) ? result : null;
    }

    /** On each line, solves Levin's equation; two faces remain, at the tile's ends. */
    @Nullable
    Result fast(Tile tile, TileSampler.Samples wave, int p, Rates rates, double rounding) {
        int stride = strides[p];
        if (rates.least() == 0 || !keepsMoving(slopes[p], stride)) {
            return null;
        }
        int side = size * system.stride();
        double along = 0;
        for (int line = 0; line < lines; line++) {
            int start = start(line, stride);
            reference.load(system, slopes[p], start, stride, false);
            gather(start, stride, system.re(), system.im(), side);
            double tail = reference.tail(system.re(), system.im(), side, 1) / rates.least();
            if (!kernels.solve(system)) {
                return null;
            }
            double misfit = reference.misfit(
                    wave.phase(), rates.differenced() ? null : slopes[p], start, stride, 32 * rounding);
            tail += misfit == 0 ? 0 : misfit * ReferencePanel.largest(system.re(), system.im(), side, size);
            along = Math.max(along, tail + reference.tail(system.re(), system.im(), side, 1));
            for (int j = 0; j < size; j++) {
                solutionRe[start + j * stride] = system.re()[side + j];
                solutionIm[start + j * stride] = system.im()[side + j];
            }
        }
        int axis = tile.axes[p];
        double half = tile.half(axis);
        double[] errors = new double[strides.length];
        for (int q = 0; q < errors.length; q++) {
            errors[q] = half * (q == p ? along : tails(solutionRe, solutionIm, strides[q]));
        }
        int last = size - 1;
        List<Tile.Face> faces = List.of(
                tile.face(
                        wave.wave(),
                        axis,
                        tile.from[axis],
                        layer(solutionRe, stride, 0, -half),
                        layer(solutionIm, stride, 0, -half)),
                tile.face(
                        wave.wave(),
                        axis,
                        tile.to[axis],
                        layer(solutionRe, stride, last, half),
                        layer(solutionIm, stride, last, half)));
        return new Result(
                errors, half * ReferencePanel.largest(solutionRe, solutionIm, 0, count), half / rates.least(), faces);
    }

    /** A line on which the wave all but stands still, as along a ray of a disk, has no slow solution. */
    private boolean keepsMoving(double[] slope, int stride) {
        for (int line = 0; line < lines; line++) {
            double least = Double.POSITIVE_INFINITY;
            double most = reference.slowLimit;
            for (int j = 0, at = start(line, stride); j < size; j++, at += stride) {
                double rate = Math.abs(slope[at]);
                least = rate < least ? rate : least;
                most = rate > most ? rate : most;
            }
            if (most > PanelPhase.MAX_SLOPE_RATIO * least) {
                return false;
            }
        }
        return true;
    }

    /** The phase on each line: at the points of the quadrature, and then at the middle. */
    private double[] phaseAtRule(Tile tile, Wave wave, int p) {
        int n = reference.rulePoints.length + 1;
        Evaluator phase = wave.phaseEvaluator(lines * n);
        for (int line = 0; line < lines; line++) {
            double[] point = point(tile, start(line, strides[p]));
            for (int axis = 0; axis < point.length; axis++) {
                Arrays.fill(phase.input(axis), line * n, (line + 1) * n, point[axis]);
            }
            int axis = tile.axes[p];
            for (int q = 0; q < n; q++) {
                phase.input(axis)[line * n + q] =
                        tile.from[axis] + tile.half(axis) * (1 + (q < n - 1 ? reference.rulePoints[q] : 0));
            }
        }
        phase.run(lines * n);
        return phase.re(0);
    }

    /** The largest tail of a tile's or a face's values, over its lines along one axis. */
    private double tails(double[] valuesRe, double[] valuesIm, int stride) {
        double largest = 0;
        for (int line = 0; line < valuesRe.length / size; line++) {
            largest = Math.max(largest, reference.tail(valuesRe, valuesIm, start(line, stride), stride));
        }
        return largest;
    }

    private int start(int line, int stride) {
        return line % stride + line / stride * stride * size;
    }

    private void gather(int start, int stride, double[] outRe, double[] outIm, int offset) {
        for (int j = 0; j < size; j++) {
            outRe[offset + j] = re[start + j * stride];
            outIm[offset + j] = im[start + j * stride];
        }
    }

    private double[] layer(double[] solution, int stride, int node, double factor) {
        double[] values = new double[lines];
        Arrays.setAll(values, line -> factor * solution[start(line, stride) + node * stride]);
        return values;
    }
}
