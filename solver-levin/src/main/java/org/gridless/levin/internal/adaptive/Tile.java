package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.domain.Interval;
import org.gridless.levin.internal.waves.Wave;

/**
 * A box in a chart, reduced to integrals over faces that are taken only if refinement keeps it. A tile of such a face
 * is flat: along the axis that was integrated out, its two corners are equal.
 */
final class Tile {
    /** Of two axes whose errors are within the first factor, the one that is longer by the second is halved. */
    private static final double ALIKE = 30;

    private static final double MAX_ASPECT = 4;

    final double[] from;
    final double[] to;

    /** The axes along which it extends. */
    final int[] axes;

    final TileRule rule;

    /** The error that halving along each axis would reduce. */
    final double[] errors;

    final List<Face> faces = new ArrayList<>(2);
    double scale;
    double noise;
    double phaseRounding;
    double amplitudeRounding;

    /**
     * The integral of q exp(ig) over a flat box through a tile.
     *
     * @param axes those along which it extends
     * @param re q at its Chebyshev points, the first axis varying fastest
     */
    record Face(Wave wave, double[] from, double[] to, int[] axes, double[] re, double[] im) {}

    Tile(TileRule rule, double[] from, double[] to, int[] axes) {
        this.rule = rule;
        this.from = from;
        this.to = to;
        this.axes = axes;
        errors = new double[from.length];
    }

    double half(int axis) {
        return (to[axis] - from[axis]) / 2;
    }

    double middle(int axis) {
        return from[axis] + half(axis);
    }

    /** The point of the domain at its middle. */
    double[] place() {
        return rule.chart.point(
                IntStream.range(0, from.length).mapToDouble(this::middle).toArray());
    }

    /** How many half-widths its far end lies from zero: the factor by which rounding displaces its nodes. */
    double offset(int axis) {
        return Math.max(Math.abs(from[axis]), Math.abs(to[axis])) / half(axis);
    }

    double error() {
        double sum = 0;
        for (double error : errors) {
            sum += error;
        }
        return sum;
    }

    /** The axis to halve. */
    int worst() {
        int worst = axes[0];
        for (int axis : axes) {
            worst = errors[axis] > errors[worst] ? axis : worst;
        }
        // At a singular corner all axes err alike, and halving one alone would never end.
        for (int axis : axes) {
            if (errors[axis] * ALIKE >= errors[worst] && share(axis) > MAX_ASPECT * share(worst)) {
                return axis;
            }
        }
        return worst;
    }

    private double share(int axis) {
        Interval whole = rule.chart.mapping().ranges().get(axis);
        return half(axis) / (whole.to() - whole.from());
    }

    boolean isTiny(int axis) {
        return 2 * half(axis) < 64 * Math.ulp(1.0) * Math.max(Math.abs(middle(axis)), 1e-60);
    }

    /** The lower or upper half along an axis, not yet integrated. */
    Tile half(int axis, boolean upper) {
        Tile part = new Tile(rule, from.clone(), to.clone(), axes);
        (upper ? part.from : part.to)[axis] = middle(axis);
        return part;
    }

    /** The face at which one coordinate has a value. */
    Face face(Wave wave, int axis, double position, double[] re, double[] im) {
        double[] lower = from.clone();
        double[] upper = to.clone();
        lower[axis] = position;
        upper[axis] = position;
        int[] rest = new int[axes.length - 1];
        Arrays.setAll(rest, p -> axes[p] < axis ? axes[p] : axes[p + 1]);
        return new Face(wave, lower, upper, rest, re, im);
    }
}
