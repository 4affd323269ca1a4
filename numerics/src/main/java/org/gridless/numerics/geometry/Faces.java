package org.gridless.numerics.geometry;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.gridless.api.InputException;
import org.gridless.api.domain.Combination;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Solid;

/** The faces of a boundary: the sets of facets that join with no sharp edge between. The largest is number 0. Immutable. */
public final class Faces {
    /** Rounding must not decide for a regular polygon whose angle is just the crease angle. */
    private static final double MARGIN = 1.01;

    private final Boundary boundary;
    private final double tolerance;
    private final IdentityHashMap<Facet, Integer> numbers = new IdentityHashMap<>();
    private final List<Face> faces;

    /**
     * One face.
     *
     * @param facet one of its larger facets, near its middle
     */
    public record Face(double area, Facet facet, boolean flat) {
        /**
         * The middle of that facet, rounded well within it, and by too little to reach the other side of a thin wall.
         *
         * @param origin what was subtracted from the facet's coordinates
         * @param size of the domain
         */
        public double[] point(double[] origin, double size) {
            double[] middle = facet.centroid();
            double room = Math.min(facet.measure() / facet.reach(middle) / 20, 1e-4 * size);
            int decimals = (int) Math.ceil(-Math.log10(room + Double.MIN_NORMAL));
            return Arrays.stream(Space.step(middle, 1, origin))
                    .map(x -> BigDecimal.valueOf(x)
                            .setScale(decimals, RoundingMode.HALF_EVEN)
                            .doubleValue())
                    .toArray();
        }
    }

    /** An edge by its ends, in either order. */
    private record Edge(double[] a, double[] b) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Edge edge
                    && ((Arrays.equals(a, edge.a) && Arrays.equals(b, edge.b))
                            || (Arrays.equals(a, edge.b) && Arrays.equals(b, edge.a)));
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(a) + Arrays.hashCode(b);
        }
    }

    /** Finds the faces of a domain from its facets, which need not share their vertices. */
    public Faces(Boundary boundary, Domain domain) {
        this.boundary = boundary;
        tolerance = 2 * Solid.ROUNDING * boundary.bounds().size();
        List<Facet> facets = boundary.facets();
        facets.forEach(facet -> numbers.put(facet, numbers.size()));
        DisjointSets sets = new DisjointSets(facets.size());
        if (boundary.dimension() > 1) {
            join(sets, crease(domain));
        }
        Map<Integer, List<Facet>> groups = new HashMap<>();
        facets.forEach(facet -> groups.computeIfAbsent(sets.root(of(facet)), root -> new ArrayList<>())
                .add(facet));
        List<Map.Entry<Face, List<Facet>>> found = groups.values().stream()
                .map(group -> Map.entry(describe(group), group))
                .sorted(Comparator.comparingDouble(entry -> -entry.getKey().area()))
                .toList();
        faces = found.stream().map(Map.Entry::getKey).toList();
        for (int k = 0; k < found.size(); k++) {
            for (Facet facet : found.get(k).getValue()) {
                numbers.put(facet, k);
            }
        }
    }

    /** The angle in radians above which an edge between a domain's facets is sharp: the least of its STL parts'. */
    public static double crease(Domain domain) {
        return MARGIN
                * Math.toRadians(
                        solids(domain).stream().mapToDouble(Solid::crease).min().orElse(Solid.CREASE));
    }

    private static List<Solid> solids(Domain domain) {
        return domain instanceof Combination combination
                ? combination.parts().stream()
                        .flatMap(part -> solids(part).stream())
                        .toList()
                : domain instanceof Solid solid ? List.of(solid) : List.of();
    }

    public List<Face> list() {
        return faces;
    }

    /** The face of one of the boundary's own facets. */
    public int of(Facet facet) {
        return Objects.requireNonNull(numbers.get(facet));
    }

    /**
     * The face nearest to a point. Of those that are equally near, it is the one that the point lies most squarely before.
     *
     * @throws InputException if that does not decide
     */
    public int nearest(double[] point, String key) {
        List<Facet> near = List.of();
        for (double reach = tolerance; near.isEmpty(); reach *= 4) {
            near = boundary.within(point, reach);
        }
        near = boundary.within(point, Space.distance(near.get(0).nearest(point), point) + tolerance);
        Facet best = near.stream()
                .max(Comparator.comparingDouble(facet -> Math.abs(facet.height(point))))
                .orElseThrow();
        if (near.stream()
                .anyMatch(facet -> of(facet) != of(best)
                        && Math.abs(facet.height(point)) > Math.abs(best.height(point)) - tolerance)) {
            throw new InputException(
                    key, "is equally near to two faces; give a point on the face, away from its edges");
        }
        return of(best);
    }

    private static Face describe(List<Facet> group) {
        double area = 0;
        double[] sum = new double[3];
        double[] normal = new double[3];
        for (Facet facet : group) {
            double measure = facet.measure();
            area += measure;
            sum = Space.step(sum, measure, facet.centroid());
            normal = Space.step(normal, measure, facet.normal());
        }
        double[] middle = Space.times(1 / area, sum);
        double least = 0.9 * area / group.size();
        Facet central = group.stream()
                .filter(facet -> facet.measure() >= least)
                .min(Comparator.comparingDouble(facet -> Space.distance(facet.centroid(), middle)))
                .orElse(group.get(0));
        return new Face(area, central, Space.length(normal) > (1 - 1e-8) * area);
    }

    private void join(DisjointSets sets, double crease) {
        Map<Edge, List<Facet>> edges = new HashMap<>();
        List<Facet> slivers = new ArrayList<>();
        for (Facet facet : boundary.facets()) {
            if (isSliver(facet)) {
                slivers.add(facet);
            } else {
                edges(facet)
                        .forEach(edge -> edges.computeIfAbsent(edge, key -> new ArrayList<>(2))
                                .add(facet));
            }
        }
        edges.forEach((edge, owners) -> {
            for (Facet other : owners.size() == 2 ? owners : along(edge)) {
                for (Facet own : owners) {
                    // The facets of an exact curve or sphere are smooth whatever the crease angle of a part.
                    double limit = own.onto() != null && other.onto() != null ? Math.toRadians(Solid.CREASE) : crease;
                    if (Space.dot(own.normal(), other.normal()) >= Math.cos(limit) - 1e-9) {
                        sets.join(of(own), of(other));
                    }
                }
            }
        });
        for (Facet sliver : slivers) {
            boundary.within(sliver.centroid(), 2 * tolerance).stream()
                    .filter(other -> !isSliver(other))
                    .max(Comparator.comparingDouble(other -> Space.dot(other.normal(), sliver.normal())))
                    .ifPresent(other -> sets.join(of(sliver), of(other)));
        }
    }

    /** A facet no wider than the rounding has no reliable normal. */
    private boolean isSliver(Facet facet) {
        return boundary.dimension() == 3 && facet.measure() < 0.25 * tolerance * facet.reach(facet.centroid());
    }

    /** In the plane, the ends of a segment. */
    private List<Edge> edges(Facet facet) {
        double[][] v = facet.vertices();
        List<Edge> edges = new ArrayList<>(v.length);
        for (int k = 0; k < v.length; k++) {
            edges.add(new Edge(v[k], v[boundary.dimension() == 2 ? k : (k + 1) % v.length]));
        }
        return edges;
    }

    /** The facets that have a part of an edge. */
    private List<Facet> along(Edge edge) {
        return boundary.near(new Facet(new double[][] {edge.a(), edge.b()}, new double[3], 0, null), tolerance).stream()
                .filter(other -> !isSliver(other) && edges(other).stream().anyMatch(side -> overlap(edge, side)))
                .toList();
    }

    private boolean overlap(Edge first, Edge second) {
        if (boundary.dimension() == 2) {
            return Space.distance(first.a(), second.a()) <= tolerance;
        }
        double length = Space.distance(first.a(), first.b());
        if (length < Space.distance(second.a(), second.b())) {
            return overlap(second, first);
        }
        double[] direction = Space.unit(Space.minus(first.b(), first.a()));
        double[] a = Space.minus(second.a(), first.a());
        double[] b = Space.minus(second.b(), first.a());
        double from = Math.max(0, Math.min(Space.dot(a, direction), Space.dot(b, direction)));
        double to = Math.min(length, Math.max(Space.dot(a, direction), Space.dot(b, direction)));
        return to - from > tolerance
                && Space.length(Space.cross(a, direction)) <= tolerance
                && Space.length(Space.cross(b, direction)) <= tolerance;
    }
}
