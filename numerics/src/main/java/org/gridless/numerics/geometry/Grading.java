package org.gridless.numerics.geometry;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;

/** A spacing that is wanted at some nodes, and between them grows at a bounded slope. */
public record Grading(KdTree tree, double[] wanted) implements Field {
    /** The spacing may grow by this much for each unit of distance. */
    private static final double SLOPE = 0.25;

    private static final int NEIGHBORS = 12;

    /** A spacing that the slope would lower to less than this share is too steep for good stencils. */
    private static final double STEEP = 0.6;

    /** The spacings at some nodes, lowered to the slope; empty if they are nowhere too steep. */
    static Optional<Grading> ifSteep(Points nodes, double[] spacings) {
        KdTree tree = new KdTree(nodes);
        KdTree.Search search = tree.search();
        double[] lowered = spacings.clone();
        double finest = Arrays.stream(spacings).min().orElseThrow();
        int[] order = IntStream.range(0, nodes.count())
                .filter(i -> STEEP * spacings[i] > finest)
                .toArray();
        for (boolean changed = true, first = true; changed; first = false) {
            changed = false;
            for (int i : order) {
                for (int k = search.nearest(nodes.point(i), NEIGHBORS) - 1; k > 0; k--) {
                    double allowed = lowered[search.index(k)] + SLOPE * search.distance(k);
                    changed |= allowed < (first ? STEEP * spacings[i] : 0.95 * lowered[i]);
                    lowered[i] = Math.min(lowered[i], allowed);
                }
            }
            if (first && !changed) {
                return Optional.empty();
            }
        }
        return Optional.of(new Grading(tree, lowered));
    }

    @Override
    public int dimension() {
        return tree.dimension();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        out.resize(1, x.count());
        KdTree.Search search = tree.search();
        for (int p = 0; p < x.count(); p++) {
            double h = Double.POSITIVE_INFINITY;
            for (int k = search.nearest(x.point(p), NEIGHBORS) - 1; k >= 0; k--) {
                h = Math.min(h, wanted[search.index(k)] + SLOPE * (search.distance(k) - search.distance(0)));
            }
            out.re(Partial.VALUE)[p] = h;
        }
    }
}
