package org.gridless.numerics.formula;

import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * Pieces shrink toward every singular point. Methods see such a point and grade toward it by themselves, so those pieces
 * ask for nothing, unless the formula changes its law on the way.
 */
final class SelfSimilarity {
    /** Grading resolves a piece whose proved length is this share of its distance to the point. */
    static final double GRADED = 0.125;

    /** The octaves of distance between two ranges that are compared. */
    private static final int STRIDE = 4;

    /** A power law makes each range the geometric mean of its neighbors; this many times that is a feature. */
    private static final double EXCESS = 16;

    private SelfSimilarity() {}

    /**
     * Lifts the proved length of the pieces that follow a power law.
     *
     * @param distance from a piece's middle to the nearest singular point, as a share of the whole
     * @param length the least proved length of a piece, in the same measure
     */
    static void relax(List<Piece> pieces, ToDoubleFunction<Piece> distance, ToDoubleFunction<Piece> length) {
        double[] distances = pieces.stream().mapToDouble(distance).toArray();
        TreeMap<Integer, Double> swings = new TreeMap<>();
        for (int k = 0; k < distances.length; k++) {
            if (pieces.get(k).reach < Double.POSITIVE_INFINITY && !pieces.get(k).singular) {
                swings.merge(Math.getExponent(distances[k]), pieces.get(k).swing, Math::max);
            }
        }
        for (int k = 0; k < distances.length && !swings.isEmpty(); k++) {
            Piece piece = pieces.get(k);
            int octave = Math.max(swings.firstKey(), Math.getExponent(distances[k]));
            boolean feature = false;
            for (int near = octave - STRIDE / 2; near <= octave + STRIDE / 2; near++) {
                feature |= standsOut(swings, near);
            }
            if (!feature && length.applyAsDouble(piece) >= GRADED * distances[k]) {
                piece.reach = Double.POSITIVE_INFINITY;
            }
        }
    }

    private static boolean standsOut(NavigableMap<Integer, Double> swings, int octave) {
        double own = around(swings, octave);
        double inner = octave - STRIDE < swings.firstKey() ? own : around(swings, octave - STRIDE);
        return octave + STRIDE < -2 && own > EXCESS * Math.sqrt(inner) * Math.sqrt(around(swings, octave + STRIDE));
    }

    private static double around(NavigableMap<Integer, Double> swings, int octave) {
        double most = 0;
        for (double swing : swings.subMap(octave - 1, true, octave + 1, true).values()) {
            most = Math.max(most, swing);
        }
        return most;
    }
}
