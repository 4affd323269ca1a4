package org.gridless.spherical.internal.space;

import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;

/** The points of the unit sphere within a chord of its north pole. In the chord r, the area is r dr dθ exactly. */
record Cap(double radius) implements Region {
    private static final int ANGLES = 24;

    /** The rule runs along the chord; in the height it would meet a square root in the test's weight. */
    @Override
    public void carry(double[] nodes, double[] weights, Rule out) {
        out.resize(SphereRule.count((double) nodes.length * ANGLES));
        for (int e = 0; e < nodes.length * ANGLES; e++) {
            double r = radius * (1 + nodes[e / ANGLES]) / 2;
            place(r, (double) (e % ANGLES) / ANGLES, out, e);
            out.weights()[e] = Math.PI * radius * weights[e / ANGLES] * r / ANGLES;
        }
    }

    @Override
    public void scatter(Points unit, Rule out) {
        out.resize(unit.count());
        for (int e = 0; e < unit.count(); e++) {
            place(radius * Math.sqrt(unit.axis(0)[e]), unit.axis(1)[e], out, e);
            out.weights()[e] = Math.PI * radius * radius / unit.count();
        }
    }

    private static void place(double chord, double turns, Rule out, int e) {
        double across = chord * Math.sqrt(1 - chord * chord / 4);
        out.points().axis(0)[e] = across * Math.cos(2 * Math.PI * turns);
        out.points().axis(1)[e] = across * Math.sin(2 * Math.PI * turns);
        out.points().axis(2)[e] = 1 - chord * chord / 2;
    }
}
