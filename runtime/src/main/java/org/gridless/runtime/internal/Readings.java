package org.gridless.runtime.internal;

import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.gridless.api.field.Points;

/**
 * Some of the points at which a field was read. They are chosen by a hash of their coordinates, so that the choice does
 * not depend on the order of reading. Safe to use from several threads.
 */
final class Readings {
    private static final int KEPT = 400;
    private static final long ODD = 0x9E3779B97F4A7C15L;

    private final int dimension;
    private final NavigableMap<Long, double[]> kept = new TreeMap<>();
    private volatile long highest = Long.MAX_VALUE;

    Readings(int dimension) {
        this.dimension = dimension;
    }

    void add(Points x) {
        for (int p = 0; p < x.count(); p++) {
            long hash = 0;
            for (int a = 0; a < dimension; a++) {
                hash = (Long.rotateLeft(hash, 23) ^ Long.reverseBytes(Double.doubleToLongBits(x.axis(a)[p]))) * ODD
                        + ODD;
            }
            hash = (hash ^ hash >>> 32) * ODD;
            if (hash < highest) {
                keep(hash, Arrays.copyOf(x.point(p), dimension));
            }
        }
    }

    private synchronized void keep(long hash, double[] point) {
        kept.put(hash, point);
        if (kept.size() > KEPT) {
            kept.pollLastEntry();
            highest = kept.lastKey();
        }
    }

    /** Those that pass a test. */
    synchronized Points points(Predicate<double[]> test) {
        Points points = new Points(dimension);
        kept.values().stream().filter(test).forEach(points::add);
        return points;
    }
}
