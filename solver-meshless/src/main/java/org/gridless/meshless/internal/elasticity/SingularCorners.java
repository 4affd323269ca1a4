package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.region.NodeLayout;

/** Finds the places of a boundary where the stress is infinite, by the wedge angles of Williams (1952). */
final class SingularCorners {
    /** A point within this many node spacings of such a place counts as at it. */
    private static final double REACH = 0.25;

    /** In degrees: room for the angle between two facets of a smooth boundary. */
    private static final double SLACK = 15;

    private final NodeLayout layout;
    private final Materials materials;
    private final int all;

    SingularCorners(Body body, NodeLayout layout) {
        this.layout = layout;
        materials = new Materials(body, layout.origin());
        all = (1 << body.dimension) - 1;
    }

    /** Warns once if the stress is infinite at one of some points. */
    void warn(Points reported, Run run) {
        for (int p = 0; p < reported.count(); p++) {
            double[] point = Space.minus(Space.point(reported, p), layout.origin());
            double h = layout.spacing().applyAsDouble(point);
            List<Facet> near = layout.boundary().within(point, REACH * h);
            for (int k = 0; k < near.size() * near.size(); k++) {
                Facet first = near.get(k / near.size());
                Facet second = near.get(k % near.size());
                Optional<String> cause = cause(first, second, point);
                if (cause.isPresent()
                        && Arrays.stream(first.vertices())
                                .anyMatch(vertex -> Space.distance(second.nearest(vertex), vertex) < 1e-6 * h)) {
                    run.warn("the stress at " + PointFunction.show(reported.point(p))
                            + " is not reliable: it is in general infinite " + cause.get()
                            + ", and grows as nodes are added");
                    return;
                }
            }
        }
    }

    private Optional<String> cause(Facet first, Facet second, double[] point) {
        double turn = Math.toDegrees(Math.acos(Math.max(-1, Math.min(1, Space.dot(first.normal(), second.normal())))));
        // Beside a hole, a flat wall may reach in front of the hole's facets; but not those in front of it too.
        boolean concave = first.height(second.centroid()) > 0 && second.height(first.centroid()) > 0;
        double angle = 180 + (concave ? turn : -turn);
        int one = layout.outline().held(first.label());
        int other = layout.outline().held(second.label());
        if (angle > 180 + 2 * SLACK) {
            return Optional.of("at a re-entrant corner");
        }
        boolean clampEnds = one * other == 0 && one + other == all && angle > 60 && contracts(point);
        return clampEnds || (one != other && angle > 90 + SLACK)
                ? Optional.of("where a support ends")
                : Optional.empty();
    }

    private boolean contracts(double[] point) {
        materials.run(Points.ofRows(Arrays.copyOf(point, layout.boundary().dimension())));
        return materials.poisson()[0] > 0;
    }
}
