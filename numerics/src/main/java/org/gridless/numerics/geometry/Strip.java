package org.gridless.numerics.geometry;

import java.util.ArrayList;
import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.domain.Between;

/** The region between two graphs. */
final class Strip implements Shape {
    private static final int SAMPLES = 512;

    private final int outer;
    private final Bounds range;
    private final PointFunction lower;
    private final PointFunction upper;
    private final Bounds bounds;
    private final List<Arc> outline = new ArrayList<>();

    Strip(Between between, String key) {
        outer = between.outer();
        range = new Bounds(
                new double[] {between.range().from()},
                new double[] {between.range().to()});
        String variable = outer == 0 ? "x" : "y";
        String limits = key + (outer == 0 ? ".y" : ".x");
        lower = PointFunction.of(between.lower(), limits + ".0", variable);
        upper = PointFunction.of(between.upper(), limits + ".1", variable);
        Arc bottom = t -> point(lower, range.along(0, t));
        Arc top = t -> point(upper, range.along(0, t));
        outline.addAll(List.of(bottom, top));
        bounds = Shapes.around(outline);
        double widest = 0;
        for (int k = 0; k <= SAMPLES; k++) {
            double[] from = bottom.at((double) k / SAMPLES);
            double[] to = top.at((double) k / SAMPLES);
            double width = to[1 - outer] - from[1 - outer];
            if (width < -bounds.tolerance(1 - outer)) {
                throw new InputException(limits, "the first limit exceeds the second at " + PointFunction.show(from));
            }
            if (k % SAMPLES == 0 && width > bounds.tolerance(1 - outer)) {
                outline.add(Arc.line(from[0], from[1], to[0], to[1]));
            }
            widest = Math.max(widest, width);
        }
        if (widest == 0) {
            throw new InputException(limits, "the domain is empty: the two limits are equal");
        }
    }

    private double[] point(PointFunction limit, double along) {
        double across = limit(limit, along);
        return outer == 0 ? new double[] {along, across} : new double[] {across, along};
    }

    /** At an end, rounding can take a root's argument below zero; the limit is then read just inside. */
    private double limit(PointFunction limit, double along) {
        double value = limit.at(along);
        double margin = 1e-15 * range.side(0) + 4 * Math.ulp(along);
        return Double.isFinite(value)
                ? value
                : limit.finiteAt(Math.max(range.min(0) + margin, Math.min(range.max(0) - margin, along)));
    }

    @Override
    public Bounds bounds() {
        return bounds;
    }

    @Override
    public int locate(double[] point) {
        int place = bounds.locate(point);
        if (place > 0) {
            return place;
        }
        double along = Math.max(range.min(0), Math.min(range.max(0), point[outer]));
        double across = point[1 - outer];
        double beyond = Math.max(limit(lower, along) - across, across - limit(upper, along));
        return Math.max(place, Shape.sign(beyond, bounds.tolerance(1 - outer)));
    }

    @Override
    public List<Arc> outline() {
        return List.copyOf(outline);
    }
}
