package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;

/**
 * The sites within some width of a curve along which the data were taken: a polygonal line that follows them, and goes
 * straight on from its ends.
 *
 * @param point the site that it was followed from
 * @param direction a unit tangent there
 */
record Track(double[] point, double[] direction, double width, List<Segment> segments) {
    /** A step goes to the farthest of so many nearest sites that lies ahead. */
    private static final int STRIDE = 7;

    /** The most steps to each side. */
    private static final int STEPS = 40;

    /** The cosine of the sharpest turn in one step, 25 degrees: a crossing line is not followed. */
    private static final double AHEAD = 0.9;

    /** A piece of a line, from a point along a unit vector. */
    record Segment(double[] start, double[] direction, double length) {
        static Segment between(double[] start, double[] end) {
            double[] step = end.clone();
            Vectors.add(-1, start, step);
            return new Segment(start, Vectors.times(1 / Statistics.norm(step), step), Statistics.norm(step));
        }

        double squaredDistance(double[] x) {
            double along = 0;
            for (int a = 0; a < x.length; a++) {
                along += (x[a] - start[a]) * direction[a];
            }
            along = Math.max(0, Math.min(length, along));
            double sum = 0;
            for (int a = 0; a < x.length; a++) {
                double across = x[a] - start[a] - along * direction[a];
                sum += across * across;
            }
            return sum;
        }
    }

    /** The track through a site whose nearest neighbors lie on a line. */
    static Track through(Sites sites, int site, double width, KdTree.Search search) {
        double[] point = sites.point(site);
        double[] direction = Segment.between(point, sites.point(search.index(search.nearest(point, STRIDE) - 1)))
                .direction();
        List<Segment> segments = new ArrayList<>();
        follow(sites, point, direction, search, segments);
        follow(sites, point, Vectors.times(-1, direction), search, segments);
        return new Track(point, direction, width, segments);
    }

    private static void follow(Sites sites, double[] from, double[] tangent, KdTree.Search search, List<Segment> out) {
        double[] here = from;
        double[] heading = tangent;
        boolean moved = true;
        for (int step = 0; step < STEPS && moved; step++) {
            moved = false;
            for (int k = search.nearest(here, STRIDE) - 1; k > 0 && !moved; k--) {
                double[] next = sites.point(search.index(k));
                Segment segment = Segment.between(here, next);
                moved = Vectors.dot(segment.direction(), heading) > AHEAD;
                if (moved) {
                    out.add(segment);
                    here = next;
                    heading = segment.direction();
                }
            }
        }
        out.add(new Segment(here, heading, Double.POSITIVE_INFINITY));
    }

    boolean holds(double[] x) {
        for (Segment segment : segments) {
            if (segment.squaredDistance(x) <= width * width) {
                return true;
            }
        }
        return false;
    }

    /** Those of some sites that are off it; none if they lie to one side of its tangent, as the wanted points do not. */
    int[] beside(Sites sites, int[] members) {
        int[] rest =
                Arrays.stream(members).filter(site -> !holds(sites.point(site))).toArray();
        double[] side = rest.length == 0 ? direction : offset(sites.point(rest[0]));
        return Arrays.stream(rest).anyMatch(site -> Vectors.dot(offset(sites.point(site)), side) < 0)
                ? rest
                : new int[0];
    }

    /** From the tangent to a point. */
    private double[] offset(double[] x) {
        double[] offset = x.clone();
        Vectors.add(-1, point, offset);
        Vectors.add(-Vectors.dot(offset, direction), direction, offset);
        return offset;
    }
}
