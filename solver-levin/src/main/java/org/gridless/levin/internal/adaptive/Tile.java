package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.List;
import org.gridless.levin.internal.waves.Wave;

/** A rectangle of a chart, reduced to line integrals that are taken only if refinement keeps it. */
final class Tile {
    final TileRule rule;
    final double[] from;
    final double[] to;

    /** The error that halving along each axis would reduce. */
    final double[] errors = new double[2];

    final List<Edge> edges = new ArrayList<>(2);
    double scale;
    double noise;
    double phaseRounding;
    double amplitudeRounding;

    /**
     * The integral of q exp(ig) along a line through the tile.
     *
     * @param axis the axis that the line runs along
     * @param position its other coordinate
     * @param re q at the Chebyshev points of the line
     */
    record Edge(Wave wave, int axis, double position, double[] re, double[] im) {}

    Tile(TileRule rule, double[] from, double[] to) {
        this.rule = rule;
        this.from = from;
        this.to = to;
    }

    double half(int axis) {
        return (to[axis] - from[axis]) / 2;
    }

    double middle(int axis) {
        return from[axis] + half(axis);
    }

    /** How many half-widths its far end lies from zero: the factor by which rounding displaces its nodes. */
    double offset(int axis) {
        return Math.max(Math.abs(from[axis]), Math.abs(to[axis])) / half(axis);
    }

    double error() {
        return errors[0] + errors[1];
    }

    /** The axis to halve. */
    int worse() {
        return errors[1] > errors[0] ? 1 : 0;
    }

    boolean isTiny(int axis) {
        return 2 * half(axis) < 64 * Math.ulp(1.0) * Math.max(Math.abs(middle(axis)), 1e-60);
    }

    /** The lower or upper half along an axis, not yet integrated. */
    Tile half(int axis, boolean upper) {
        Tile part = new Tile(rule, from.clone(), to.clone());
        (upper ? part.from : part.to)[axis] = middle(axis);
        return part;
    }
}
