package org.gridless.numerics.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.Ball;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Combination;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Extrusion;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.Polygon;
import org.gridless.api.domain.Solid;
import org.gridless.numerics.parallel.Parallel;

/**
 * Replaces the boundary of a domain by facets with outward normals, in coordinates measured from an origin.
 *
 * @param size the size of the whole domain
 * @param spacing the distance between nodes near a point, in the shifted coordinates
 * @param turn if positive, round faces get facets that turn by about this angle , or by less where the spacing asks, and that lie as
 *     much outside the true face as inside it
 */
public record Faceting(double[] origin, double size, ToDoubleFunction<double[]> spacing, double turn, Run run) {
    private static final int MAX_SPHERE_LEVEL = 7;

    /** A facet is cut by another that comes within this share of the size. */
    private static final double SLACK = 1e-9;

    /** The least share of the turn to which the spacing may hold a chord. */
    private static final double FINER = 0.2;

    /** For facets with their vertices on the boundary, as fine as the spacing asks. */
    public Faceting(double[] origin, double size, ToDoubleFunction<double[]> spacing, Run run) {
        this(origin, size, spacing, 0, run);
    }

    /**
     * The boundary of a domain.
     *
     * @throws InputException if it is empty, or its boundary is not known
     */
    public Boundary of(Domain domain) {
        return of(domain, false);
    }

    private Boundary of(Domain domain, boolean coarse) {
        if (domain instanceof Ball ball && ball.dimension() > 1) {
            double[] center = shifted(ball.center().stream().mapToDouble(c -> c).toArray());
            return new Boundary(
                    ball.dimension(),
                    primitive(ball, coarse).stream()
                            .map(facet -> facet.height(center) < 0 ? facet : facet.flipped())
                            .toList());
        }
        if (domain instanceof Solid) {
            return new Boundary(3, primitive(domain, coarse));
        }
        List<Domain> parts = domain instanceof Combination combination ? combination.parts() : List.of(domain);
        Combination.Operation operation =
                domain instanceof Combination combination ? combination.operation() : Combination.Operation.UNION;
        List<Boundary> surfaces = parts.stream()
                .map(part -> part instanceof Combination
                        ? of(part, coarse)
                        : new Boundary(part.dimension(), primitive(part, coarse)))
                .toList();
        List<Facet> kept = new ArrayList<>();
        for (int k = 0; k < surfaces.size(); k++) {
            kept.addAll(bounding(surfaces, k, operation));
        }
        if (kept.isEmpty()) {
            throw new InputException("domain", "is empty");
        }
        return new Boundary(domain.dimension(), kept);
    }

    /** The fragments of one part's surface that bound the whole. */
    private List<Facet> bounding(List<Boundary> surfaces, int own, Combination.Operation operation) {
        List<Facet> facets = surfaces.get(own).facets();
        Facet[][] kept = new Facet[facets.size()][];
        Parallel.loop(
                run,
                "finding the boundary",
                kept.length,
                f -> kept[f] = fragments(facets.get(f), surfaces, own).stream()
                        .flatMap(fragment -> orient(fragment, surfaces, own, operation).stream())
                        .toArray(Facet[]::new));
        return Arrays.stream(kept).flatMap(Arrays::stream).toList();
    }

    /** A facet, cut wherever a facet of another part meets it. */
    private List<Facet> fragments(Facet facet, List<Boundary> surfaces, int own) {
        double tolerance = 1e-12 * size;
        List<Facet> knives = new ArrayList<>();
        double[] center = facet.centroid();
        for (int k = 0; k < surfaces.size(); k++) {
            for (Facet other :
                    k == own ? List.<Facet>of() : surfaces.get(k).near(center, facet.reach(center) + tolerance)) {
                if (other.reaches(facet.normal(), center, -tolerance)
                        && other.reaches(Space.times(-1, facet.normal()), center, -tolerance)) {
                    knives.add(other);
                }
            }
        }
        List<Facet> fragments = List.of(facet);
        for (Facet knife : knives) {
            run.checkpoint("finding the boundary", Double.NaN);
            // Only the parts that a knife meets are cut, or n walls would leave n² parts.
            double[][] trace = trace(knife, facet, 2 * tolerance);
            double[] middle = Space.mean(trace);
            double reach = Arrays.stream(trace)
                            .mapToDouble(point -> Space.distance(point, middle))
                            .max()
                            .orElseThrow()
                    + SLACK * size;
            fragments = fragments.stream()
                    .flatMap(part -> Space.distance(part.nearest(middle), middle) > reach
                            ? Stream.of(part)
                            : part.split(knife.normal(), knife.vertices()[0], tolerance).stream())
                    .toList();
        }
        return fragments;
    }

    /** The corners of the part of a facet that lies in the plane of another; all its corners if it passes that by. */
    private static double[][] trace(Facet facet, Facet other, double tolerance) {
        double[][] v = facet.vertices();
        List<double[]> trace = new ArrayList<>();
        for (int k = 0; k < v.length; k++) {
            double[] next = v[(k + 1) % v.length];
            double from = other.height(v[k]);
            double to = other.height(next);
            if (Math.abs(from) <= tolerance) {
                trace.add(v[k]);
            } else if (from * to < 0) {
                trace.add(Space.step(v[k], from / (from - to), Space.minus(next, v[k])));
            }
        }
        return trace.isEmpty() ? v : trace.toArray(double[][]::new);
    }

    /** A fragment bounds the whole if that lies on one side of it only, and no earlier part has the same fragment. */
    private Optional<Facet> orient(Facet fragment, List<Boundary> surfaces, int own, Combination.Operation operation) {
        double[] center = fragment.centroid();
        boolean[] inside = new boolean[2];
        for (int k = 0; k < surfaces.size(); k++) {
            boolean[] inPart = new boolean[2];
            for (int side = 0; side < 2; side++) {
                inPart[side] =
                        surfaces.get(k).encloses(Space.step(center, (2 * side - 1) * 1e-10 * size, fragment.normal()));
                inside[side] = k == 0
                        ? inPart[side]
                        : switch (operation) {
                            case UNION -> inside[side] || inPart[side];
                            case INTERSECTION -> inside[side] && inPart[side];
                            case DIFFERENCE -> inside[side] && !inPart[side];
                        };
            }
            if (k < own && inPart[0] != inPart[1]) {
                return Optional.empty();
            }
        }
        return inside[0] == inside[1] ? Optional.empty() : Optional.of(inside[0] ? fragment : fragment.flipped());
    }

    private List<Facet> primitive(Domain domain, boolean coarse) {
        List<Facet> facets = new ArrayList<>();
        if (domain instanceof Interval interval) {
            DoubleStream.of(interval.from(), interval.to())
                    .forEach(end -> Facet.through(null, shifted(end)).ifPresent(facets::add));
        } else if (domain instanceof Solid solid) {
            facets.addAll(SolidUnion.of(solid, origin, run).facets());
            InputException.require(!facets.isEmpty(), "domain", "is empty");
        } else if (domain instanceof Extrusion extrusion) {
            extrude(extrusion.base(), extrusion.z(), facets);
        } else if (domain instanceof Box box && box.dimension() == 3) {
            extrude(new Box(box.ranges().subList(0, 2)), box.ranges().get(2), facets);
        } else if (domain instanceof Ball ball && ball.dimension() == 3) {
            sphere(shifted(ball.center().stream().mapToDouble(c -> c).toArray()), ball.radius(), facets);
        } else {
            boolean straight = domain instanceof Box || domain instanceof Polygon;
            for (Arc arc : Shape.of(domain).outline()) {
                int parts = straight ? 1 : 64;
                for (int k = 0; k < parts; k++) {
                    chords(arc, (double) k / parts, (k + 1.0) / parts, straight, coarse, facets);
                }
            }
        }
        if (facets.isEmpty()) {
            throw new InputException("domain", "must be a shape whose boundary is known, and inside is not");
        }
        return facets;
    }

    /** Halves until a chord's gap to its arc is of third order in the spacing; for the base of a solid, of second. */
    private void chords(Arc arc, double from, double to, boolean straight, boolean coarse, List<Facet> out) {
        double[] a = shifted(arc.at(from));
        double[] b = shifted(arc.at(to));
        if (!straight) {
            double[] middle = shifted(arc.at((from + to) / 2));
            double h = spacing.applyAsDouble(middle);
            double length = Space.distance(a, b);
            double gap = Space.length(Space.cross(Space.minus(middle, a), Space.minus(b, a))) / length;
            boolean fine = turn > 0
                    ? 8 * gap <= turn * length * (length <= h ? 1 : FINER)
                    : coarse
                            ? length < h / 4
                            : length < h / 64 || (length < h / 2 && gap < 0.02 * h * (h / size) * (h / size));
            if (!fine && to - from > 1e-12) {
                chords(arc, from, (from + to) / 2, false, coarse, out);
                chords(arc, (from + to) / 2, to, false, coarse, out);
                return;
            }
        }
        if (straight || turn == 0) {
            chord(arc, from, to, a, b, straight, out);
            return;
        }
        // Two chords to this apex enclose the same area as the arc.
        double[] foot = Space.mean(new double[][] {a, b});
        double[] apex = Space.step(foot, 4.0 / 3, Space.minus(shifted(arc.at((from + to) / 2)), foot));
        chord(arc, from, (from + to) / 2, a, apex, false, out);
        chord(arc, (from + to) / 2, to, apex, b, false, out);
    }

    private void chord(Arc arc, double from, double to, double[] a, double[] b, boolean straight, List<Facet> out) {
        double[] chord = Space.minus(b, a);
        UnaryOperator<double[]> onto = point -> {
            double share = Space.dot(Space.minus(point, a), chord) / Space.dot(chord, chord);
            double[] moved = shifted(arc.at(Math.max(0, Math.min(1, from + share * (to - from)))));
            moved[2] = point[2];
            return moved;
        };
        Facet.through(straight ? null : onto, a, b).ifPresent(out::add);
    }

    private void extrude(Domain base, Interval range, List<Facet> out) {
        double[] heights = {range.from() - origin[2], range.to() - origin[2]};
        ToDoubleFunction<double[]> finest =
                point -> DoubleStream.of(heights[0], (heights[0] + heights[1]) / 2, heights[1])
                        .map(z -> spacing.applyAsDouble(at(point, z)))
                        .min()
                        .orElseThrow();
        Boundary plan = new Faceting(new double[] {origin[0], origin[1], 0}, size, finest, turn, run).of(base, true);
        for (Facet edge : plan.facets()) {
            double[][] ends = edge.vertices();
            double[][] wall = {
                at(ends[0], heights[0]), at(ends[1], heights[0]), at(ends[1], heights[1]), at(ends[0], heights[1])
            };
            out.add(new Facet(wall, edge.normal(), 0, edge.onto()));
        }
        double[] center = {plan.bounds().middle(0), plan.bounds().middle(1), 0};
        for (Convex piece :
                plan.clip(Convex.box(2, center, plan.bounds().size()), center).pieces()) {
            double[] middle = piece.center();
            // Each side of a convex piece gives the corner at which it starts, going round to the left.
            double[][] corners = piece.faces().stream()
                    .filter(side -> side.measure() > 1e-13 * size)
                    .map(side -> side.vertices()[
                            Space.cross(side.normal(), Space.minus(side.vertices()[1], side.vertices()[0]))[2] > 0
                                    ? 0
                                    : 1])
                    .sorted(Comparator.comparingDouble(
                            corner -> Math.atan2(corner[1] - middle[1], corner[0] - middle[0])))
                    .toArray(double[][]::new);
            for (int end = 0; end < 2 && corners.length > 2; end++) {
                double z = heights[end];
                out.add(new Facet(
                        Arrays.stream(corners).map(corner -> at(corner, z)).toArray(double[][]::new),
                        Space.axis(2, 1),
                        0,
                        null));
            }
        }
    }

    /** An octahedron, divided evenly until its edges are about a quarter of the finest spacing on the sphere. */
    private void sphere(double[] center, double radius, List<Facet> out) {
        List<double[][]> triangles = IntStream.range(0, 8)
                .mapToObj(k -> IntStream.range(0, 3)
                        .mapToObj(a -> Space.axis(a, (k >> a & 1) * 2 - 1))
                        .toArray(double[][]::new))
                .toList();
        double h = Double.POSITIVE_INFINITY;
        for (int level = 0;
                level < MAX_SPHERE_LEVEL
                        && (level < 3 || Math.scalb(radius * Math.PI / 2, -level) > (turn > 0 ? turn * radius : h / 3));
                level++) {
            List<double[][]> finer = new ArrayList<>();
            for (double[][] t : triangles) {
                h = level < 3 ? Math.min(h, spacing.applyAsDouble(Space.step(center, radius, t[0]))) : h;
                double[][] m = IntStream.range(0, 3)
                        .mapToObj(k -> Space.unit(Space.step(t[k], 1, t[(k + 1) % 3])))
                        .toArray(double[][]::new);
                IntStream.range(0, 3).forEach(k -> finer.add(new double[][] {t[k], m[k], m[(k + 2) % 3]}));
                finer.add(m);
            }
            triangles = finer;
        }
        UnaryOperator<double[]> onto = point -> Space.step(center, radius, Space.unit(Space.minus(point, center)));
        Map<List<Double>, DoubleSummaryStatistics> depths = turn > 0 ? depths(triangles) : Map.of();
        ToDoubleFunction<double[]> lift =
                v -> depths.getOrDefault(key(v), new DoubleSummaryStatistics()).getAverage();
        for (double[][] t : triangles) {
            Facet.through(
                            onto,
                            Arrays.stream(t)
                                    .map(v -> Space.step(center, radius * (1 + lift.applyAsDouble(v)), v))
                                    .toArray(double[][]::new))
                    .ifPresent(out::add);
        }
    }

    /** For each vertex on the unit sphere, the mean depths of its triangles below the sphere. */
    private static Map<List<Double>, DoubleSummaryStatistics> depths(List<double[][]> triangles) {
        Map<List<Double>, DoubleSummaryStatistics> depths = new HashMap<>();
        for (double[][] t : triangles) {
            double depth = (3 - Space.dot(t[0], t[1]) - Space.dot(t[1], t[2]) - Space.dot(t[2], t[0])) / 12;
            for (double[] vertex : t) {
                depths.computeIfAbsent(key(vertex), k -> new DoubleSummaryStatistics())
                        .accept(depth);
            }
        }
        return depths;
    }

    private static List<Double> key(double[] vertex) {
        return List.of(vertex[0] + 0.0, vertex[1] + 0.0, vertex[2] + 0.0);
    }

    private double[] shifted(double... point) {
        double[] moved = new double[3];
        Arrays.setAll(moved, a -> a < point.length ? point[a] - origin[a] : 0);
        return moved;
    }

    private static double[] at(double[] point, double z) {
        return new double[] {point[0], point[1], z};
    }
}
