package org.gridless.levin.internal.transform;

import java.util.List;

/**
 * A range of the transform variable, mapped to [-1, 1].
 *
 * @param origin the map is linear in the logarithm of the distance from this point, or in the variable if it is NaN
 */
record Span(double from, double to, double origin) {
    /** A range whose ends are at distances from the origin in a smaller ratio than this is mapped linearly. */
    private static final double MIN_RATIO = 4;

    static Span linear(double from, double to) {
        return new Span(from, to, Double.NaN);
    }

    /** Logarithmic about a point outside the range, if that is near enough to matter. */
    static Span about(double origin, double from, double to) {
        double ratio = (to - origin) / (from - origin);
        boolean wide = ratio > 0 && Double.isFinite(ratio) && Math.max(ratio, 1 / ratio) > MIN_RATIO;
        return new Span(from, to, wide ? origin : Double.NaN);
    }

    /** The logarithm of the ratio of the ends' distances from the origin; NaN if the map is linear. */
    double logRatio() {
        return Math.log((to - origin) / (from - origin));
    }

    double at(double t) {
        double k = Double.isNaN(origin)
                ? from + (to - from) * (1 + t) / 2
                : origin + (from - origin) * Math.exp(logRatio() * (1 + t) / 2);
        return Math.max(from, Math.min(to, k));
    }

    double parameter(double k) {
        return 2
                        * (Double.isNaN(origin)
                                ? (k - from) / (to - from)
                                : Math.log((k - origin) / (from - origin)) / logRatio())
                - 1;
    }

    /** The derivative of {@link #parameter}. */
    double slope(double k) {
        return 2 / (Double.isNaN(origin) ? to - from : (k - origin) * logRatio());
    }

    List<Span> halves() {
        return List.of(about(origin, from, at(0)), about(origin, at(0), to));
    }
}
