package org.gridless.spherical.internal.space;

import org.gridless.api.Run;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Points;

/** The whole unit sphere. A rule runs along z, with twice as many longitudes as it has nodes. */
record Globe(Run run) implements Region {
    @Override
    public void carry(double[] nodes, double[] weights, Rule out) {
        SphereRule.count(2.0 * nodes.length * nodes.length);
        new Rings(nodes, weights).placed().writeTo(out);
    }

    @Override
    public void scatter(Points unit, Rule out) {
        new Cap(2).scatter(unit, out);
    }
}
