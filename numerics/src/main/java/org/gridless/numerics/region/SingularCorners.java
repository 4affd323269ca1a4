package org.gridless.numerics.region;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;

/** Finds the places of a boundary where a stress or a gradient is infinite, by the wedge angles of Williams (1952). */
public final class SingularCorners {
    /** A point within this many node spacings of such a place counts as at it. */
    private static final double REACH = 0.25;

    /** A point within this share of the domain is at such a place. */
    private static final double AT = 1e-6;

    /** Of the facets near a point, so many are looked at. */
    private static final int MAX_FACETS = 200;

    /** In degrees: room for the angle between two facets of a smooth boundary. */
    private static final double SLACK = 15;

    private final NodeLayout layout;
    private final Predicate<double[]> contracts;
    private final ToDoubleFunction<double[]> reach;
    private final int all;

    private SingularCorners(NodeLayout layout, Predicate<double[]> contracts, ToDoubleFunction<double[]> reach) {
        this.layout = layout;
        this.contracts = contracts;
        this.reach = reach;
        all = (1 << layout.outline().variables().components()) - 1;
    }

    /**
     * For a solution that is known to about the layout's spacing.
     *
     * @param contracts whether the material at a point contracts sideways, so that the end of a clamp is singular
     */
    public static SingularCorners near(NodeLayout layout, Predicate<double[]> contracts) {
        return new SingularCorners(
                layout, contracts, point -> REACH * layout.spacing().applyAsDouble(point));
    }

    /** For one that is refined toward each point: only the places themselves count. */
    public static SingularCorners exact(NodeLayout layout, Predicate<double[]> contracts) {
        return new SingularCorners(
                layout, contracts, point -> AT * layout.boundary().bounds().size());
    }

    /** Warns once if a result is infinite at one of some points of the user's. */
    public void warn(String result, Points reported, Run run) {
        for (int p = 0; p < reported.count(); p++) {
            double[] point = Space.minus(Space.point(reported, p), layout.origin());
            Optional<String> cause = within(point, reach.applyAsDouble(point)).map(Place::cause);
            if (cause.isPresent()) {
                run.warn("the " + result + " at " + PointFunction.show(reported.point(p))
                        + " is not reliable: it is in general infinite " + cause.get() + ", and grows with refinement");
                return;
            }
        }
    }

    /** Those of some points in the layout's coordinates that are not singular. */
    public Points without(Points points) {
        Points regular = new Points(points.dimension());
        for (int p = 0; p < points.count(); p++) {
            double[] point = Space.point(points, p);
            if (within(point, reach.applyAsDouble(point)).isEmpty()) {
                regular.add(points.point(p));
            }
        }
        return regular;
    }

    /** A singular place, and what makes it so, in words. */
    public record Place(double[] point, String cause) {}

    /** A singular place within a distance of a point; the nearest facets are looked at first. */
    public Optional<Place> within(double[] point, double distance) {
        List<Facet> near = layout.boundary().within(point, distance);
        double touching = AT * layout.boundary().bounds().size();
        for (Facet first : near.subList(0, Math.min(MAX_FACETS, near.size()))) {
            for (double[] vertex : first.vertices()) {
                for (Facet second : layout.boundary().near(vertex, touching)) {
                    Optional<String> cause = cause(first, second, point);
                    if (cause.isPresent() && Space.distance(second.nearest(vertex), vertex) < touching) {
                        // Projections in turn end on the edge that the two share.
                        double[] place = first.nearest(second.nearest(first.nearest(second.nearest(point))));
                        if (Space.distance(second.nearest(point), point) <= distance) {
                            return Optional.of(new Place(place, cause.get()));
                        }
                    }
                }
            }
        }
        return Optional.empty();
    }

    private boolean isOnAxis(Facet facet) {
        return layout.outline().revolved()
                && facet.centroid()[0] + layout.origin()[0]
                        < AT * layout.boundary().bounds().size();
    }

    private Optional<String> cause(Facet first, Facet second, double[] point) {
        if (isOnAxis(first) || isOnAxis(second)) {
            // A wall that meets the axis aslant is a cone.
            Facet wall = isOnAxis(first) ? second : first;
            return wall.normal()[0] < -Math.sin(Math.toRadians(SLACK)) && !isOnAxis(wall)
                    ? Optional.of("at the tip of a conical hollow")
                    : Optional.empty();
        }
        double turn = Math.toDegrees(Math.acos(Math.max(-1, Math.min(1, Space.dot(first.normal(), second.normal())))));
        // Beside a hole, a flat wall may reach in front of the hole's facets; but not those in front of it too.
        boolean concave = first.height(second.centroid()) > 0 && second.height(first.centroid()) > 0;
        double angle = 180 + (concave ? turn : -turn);
        int one = layout.outline().held(first.label());
        int other = layout.outline().held(second.label());
        if (angle > 180 + 2 * SLACK) {
            return Optional.of("at a re-entrant corner");
        }
        boolean clampEnds = one * other == 0 && one + other == all && angle > 60 && contracts.test(point);
        return clampEnds || (one != other && angle > 90 + SLACK)
                ? Optional.of(all > 1 ? "where a support ends" : "where a given value ends")
                : Optional.empty();
    }
}
