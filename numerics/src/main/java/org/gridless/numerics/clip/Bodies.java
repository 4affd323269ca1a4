package org.gridless.numerics.clip;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.gridless.api.domain.Solid;
import org.gridless.api.domain.TriangleMesh;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.MeshTopology;
import org.gridless.numerics.geometry.Space;
import org.jspecify.annotations.Nullable;

/** How the connected shells of a solid's surface lie to each other, and what they enclose. Belongs to one thread. */
public final class Bodies {
    /** A facet is cut at no more of its neighbors' planes, since the pieces grow as their square. */
    private static final int MAX_CUTS = 16;

    private final TriangleMesh mesh;
    private final MeshTopology.Pieces shells;
    private final double[] origin;
    private final Bounds bounds;
    private final double tolerance;

    /** The facets, labeled by their shells; not needed for one shell. */
    private final @Nullable Boundary facets;

    /** For each shell, whether the normals of {@link #corners} point out of the solid. */
    private final boolean[] facesOut;

    private final boolean[] isVoid;
    private double @Nullable [] contact;

    public Bodies(Solid solid) {
        mesh = solid.surface();
        shells = new MeshTopology(mesh).pieces();
        origin = mesh.vertex(0);
        double[][] axes = new double[3][];
        Arrays.setAll(
                axes,
                a -> IntStream.range(0, mesh.vertices())
                        .mapToDouble(v -> mesh.vertex(v)[a])
                        .toArray());
        bounds = Bounds.of(Points.of(axes));
        tolerance = Solid.ROUNDING * bounds.size();
        isVoid = new boolean[shells.count()];
        facesOut = new boolean[shells.count()];
        List<Facet> all = new ArrayList<>();
        for (int t = 0; t < mesh.triangles() && shells.count() > 1; t++) {
            int shell = shells.of(t);
            Facet.through(null, corners(t)).ifPresent(facet -> all.add(facet.withLabel(shell)));
        }
        facets = all.isEmpty() ? null : new Boundary(3, all);
        if (facets != null) {
            locateShells(facets);
        }
    }

    public Bounds bounds() {
        return bounds;
    }

    /** The shells that lie inside no other, or inside a void. */
    public int count() {
        return isVoid.length - voids();
    }

    public int voids() {
        return (int) IntStream.range(0, isVoid.length).filter(s -> isVoid[s]).count();
    }

    /** A place where two shells cross or share part of a face; the volume and the voids mean nothing then. */
    public Optional<double[]> contact() {
        return Optional.ofNullable(contact).map(point -> Space.step(origin, 1, point));
    }

    /** By the divergence theorem, shell by shell. */
    public double volume() {
        double[] volumes = new double[shells.count()];
        for (int t = 0; t < mesh.triangles(); t++) {
            double[][] v = corners(t);
            volumes[shells.of(t)] += Space.dot(v[0], Space.cross(v[1], v[2])) / 6;
        }
        return IntStream.range(0, volumes.length)
                .mapToDouble(s -> facets == null ? Math.abs(volumes[s]) : facesOut[s] ? volumes[s] : -volumes[s])
                .sum();
    }

    public double area() {
        return IntStream.range(0, mesh.triangles())
                .mapToObj(this::corners)
                .mapToDouble(v -> Space.length(Space.cross(Space.minus(v[1], v[0]), Space.minus(v[2], v[0]))) / 2)
                .sum();
    }

    /** A triangle's vertices, in the sense of rotation that its shell has throughout. */
    private double[][] corners(int triangle) {
        double[][] corners = new double[3][];
        Arrays.setAll(
                corners,
                k -> Space.minus(mesh.vertex(mesh.corner(triangle, shells.isReversed(triangle) ? 2 - k : k)), origin));
        return corners;
    }

    /** A shell that crosses no other lies inside the same others everywhere. */
    private void locateShells(Boundary all) {
        Map<Integer, Set<Integer>> around = new HashMap<>();
        double[] largest = new double[shells.count()];
        for (Facet facet : all.facets()) {
            List<Facet> others = all.near(facet, tolerance).stream()
                    .filter(other -> other.label() != facet.label())
                    .toList();
            if (others.isEmpty() && facet.measure() <= 2 * largest[facet.label()]) {
                continue;
            }
            for (Facet piece : contact == null ? cut(facet, others) : List.<Facet>of()) {
                double[] center = piece.centroid();
                if (others.stream().allMatch(other -> Space.distance(other.nearest(center), center) > tolerance)) {
                    double[] front = Space.step(center, 1e-4 * tolerance, piece.normal());
                    Set<Integer> enclosing = enclosing(all, front);
                    boolean outside = enclosing.size() % 2 == 0;
                    enclosing.remove(facet.label());
                    contact = around.computeIfAbsent(facet.label(), shell -> enclosing)
                                    .equals(enclosing)
                            ? contact
                            : center;
                    if (piece.measure() > largest[facet.label()]) {
                        largest[facet.label()] = piece.measure();
                        facesOut[facet.label()] = outside;
                        isVoid[facet.label()] = enclosing.size() % 2 == 1;
                    }
                } else if (piece.measure() > 100 * tolerance * piece.reach(center)) {
                    // A sliver is that close wherever two shells meet in a line.
                    contact = center;
                }
            }
        }
    }

    private List<Facet> cut(Facet facet, List<Facet> others) {
        List<Facet> pieces = List.of(facet);
        for (Facet other : others.subList(0, Math.min(others.size(), MAX_CUTS))) {
            pieces = pieces.stream()
                    .flatMap(piece -> piece.split(other.normal(), other.vertices()[0], tolerance).stream())
                    .toList();
        }
        return pieces;
    }

    /** The shells that a ray from a point crosses an odd number of times. */
    private static Set<Integer> enclosing(Boundary all, double[] point) {
        Set<Integer> odd = new HashSet<>();
        for (Facet hit : all.crossedFrom(point)) {
            if (!odd.add(hit.label())) {
                odd.remove(hit.label());
            }
        }
        return odd;
    }
}
