package org.gridless.meshless.internal.interpolation;

import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.kernel.Jet;

/**
 * Makes a smoothed field pass through the data. Each site adds its residual times (1 − r²)³ on a ball that holds no other
 * site and meets no other ball, so that noise cannot be amplified. Belongs to one thread.
 */
final class Bumps implements Surface.Probe {
    /** The greatest reach at which no two balls meet. */
    static final double WIDEST = 0.5;

    /** A point this close to a site, as a share of the distance to the next, is that site but for rounding. */
    private static final double SAME = 1e-9;

    private final Sites sites;
    private final Surface.Probe field;
    private final double reach;
    private final KdTree.Search search;
    private final double[] there = new double[Jet.SIZE];

    /** The radius of a ball is the share {@code reach} of the distance to the next site, and at most half of it. */
    Bumps(Sites sites, Surface.Probe field, double reach) {
        this.sites = sites;
        this.field = field;
        this.reach = reach;
        search = sites.tree().search();
    }

    @Override
    public void at(double[] point, int order, double[] jet) {
        field.at(point, order, jet);
        search.nearest(point, 1);
        int site = search.index(0);
        double distance = search.distance(0);
        double[] center = sites.point(site);
        double next = search.distance(search.nearest(center, 2) - 1);
        double radius = reach * next;
        if (distance > Math.max(radius, SAME * next)) {
            return;
        }
        field.at(center, 0, there);
        double residual = sites.values()[site] - there[0];
        if (radius == 0) {
            jet[0] += residual;
            return;
        }
        double rest = 1 - Math.pow(distance / radius, 2);
        jet[0] += residual * rest * rest * rest;
        for (int a = 0; a < point.length && order > 0; a++) {
            double along = (point[a] - center[a]) / radius;
            jet[1 + a] -= 6 * residual * rest * rest * along / radius;
            for (int b = a; b < point.length && order > 1; b++) {
                double curve = 24 * along * (point[b] - center[b]) / radius - (a == b ? 6 * rest : 0);
                jet[Jet.second(a, b)] += residual * rest * curve / (radius * radius);
            }
        }
    }
}
