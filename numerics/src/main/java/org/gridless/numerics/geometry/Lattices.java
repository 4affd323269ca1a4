package org.gridless.numerics.geometry;

import java.util.List;
import java.util.function.Predicate;
import org.gridless.api.InputException;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Points;

/** Grids and Halton points. */
public final class Lattices {
    private static final int[] PRIMES = {2, 3, 5};

    private Lattices() {}

    /** Writes the point of this index, from 1, of the Halton sequence on a box. */
    public static void halton(Bounds box, long index, double[] point) {
        for (int a = 0; a < box.dimension(); a++) {
            int base = PRIMES[a];
            long reversed = 0;
            long scale = 1;
            for (long rest = index; rest > 0; rest /= base) {
                reversed = reversed * base + rest % base;
                scale *= base;
            }
            point[a] = box.along(a, (double) reversed / scale);
        }
    }

    /** The first Halton points that lie in a shape. */
    public static Points halton(Shape shape, int count) {
        Points points = new Points(shape.dimension());
        double[] point = new double[shape.dimension()];
        for (long index = 1; points.count() < count; index++) {
            halton(shape.bounds(), index, point);
            if (shape.contains(point)) {
                points.add(point);
            } else if (index > 1_000_000 + 10_000L * points.count()) {
                throw new InputException("domain", "is empty, or fills too little of its bounding box");
            }
        }
        return points;
    }

    /**
     * The points of a grid over a box that pass a test. The last axis varies fastest; a count of 1 gives the middle.
     *
     * @param key the key that asks for the grid
     */
    public static Points grid(Bounds box, List<Integer> counts, Predicate<double[]> keep, String key) {
        int d = box.dimension();
        if (counts.size() != d) {
            throw new InputException(key, "needs one count for each of the " + d + " axes, not " + counts.size());
        }
        double total = counts.stream().mapToDouble(n -> Math.max(n, 0)).reduce(1, (a, b) -> a * b);
        if (total < 1 || total > NodeSet.MAX_COUNT) {
            throw new InputException(key, "must give 1 to " + NodeSet.MAX_COUNT + " points, not " + (long) total);
        }
        Points points = new Points(d);
        double[] point = new double[d];
        for (int k = 0; k < total; k++) {
            int rest = k;
            for (int a = d - 1; a >= 0; a--) {
                int n = counts.get(a);
                point[a] = box.along(a, n == 1 ? 0.5 : rest % n / (n - 1.0));
                rest /= n;
            }
            if (keep.test(point)) {
                points.add(point);
            }
        }
        if (points.count() == 0) {
            throw new InputException(key, "no point of the grid lies in the domain");
        }
        return points;
    }
}
