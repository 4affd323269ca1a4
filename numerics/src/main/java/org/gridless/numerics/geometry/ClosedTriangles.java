package org.gridless.numerics.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Solid;
import org.gridless.api.domain.TriangleMesh;
import org.gridless.api.field.Points;

/** A boundary in space as one closed surface of triangles, as other programs read it. */
public final class ClosedTriangles {
    /** Shares of the size: vertices this near are one, and one this near to an edge lies on it. */
    private static final double ROUNDING = 1e-9;

    private final KdTree.Search search;
    private final double tolerance;

    /** For each corner of each facet in turn, its point, and the first corner that has the same. */
    private final List<double[]> points;

    private final int[] first;

    private ClosedTriangles(Boundary boundary) {
        tolerance = ROUNDING * boundary.bounds().size();
        points = boundary.facets().stream()
                .flatMap(facet -> Stream.of(facet.vertices()))
                .toList();
        search = new KdTree(Points.ofRows(points.toArray(double[][]::new))).search();
        DisjointSets same = new DisjointSets(points.size());
        for (int p = 0; p < points.size(); p++) {
            for (int k = search.within(points.get(p), tolerance) - 1; k >= 0; k--) {
                same.join(p, search.index(k));
            }
        }
        first = IntStream.range(0, points.size()).map(same::root).toArray();
    }

    /**
     * The solid inside a boundary. Its triangles turn left about their outward normals.
     *
     * @param place from a point of the boundary to that of the solid
     * @param least bodies and voids below this share of the largest body's volume are left out
     * @throws InputException if the facets do not close
     */
    public static Solid of(Boundary boundary, UnaryOperator<double[]> place, double least) {
        DoubleStream.Builder coordinates = DoubleStream.builder();
        ClosedTriangles joined = new ClosedTriangles(boundary);
        int start = 0;
        for (Facet facet : boundary.facets()) {
            joined.triangles(facet, start)
                    .flatMapToDouble(vertex -> Arrays.stream(place.apply(vertex)))
                    .forEach(coordinates);
            start += facet.vertices().length;
        }
        return withoutSpecks(Solid.of(coordinates.build().toArray()).surface(), least);
    }

    /** The corners of a facet's triangles. The corners of its neighbors that lie on its edges are among them. */
    private Stream<double[]> triangles(Facet facet, int start) {
        double[][] v = facet.vertices();
        List<double[]> rim = new ArrayList<>();
        double[] area = new double[3];
        for (int k = 0; k < v.length; k++) {
            int next = (k + 1) % v.length;
            rim.addAll(along(first[start + k], first[start + next]));
            area = Space.step(area, 1, Space.cross(Space.minus(v[k], v[0]), Space.minus(v[next], v[0])));
        }
        if (Space.dot(area, facet.normal()) < 0) {
            Collections.reverse(rim);
        }
        double[] center = facet.centroid();
        return rim.size() <= 3
                ? rim.stream().filter(any -> rim.size() == 3)
                : IntStream.range(0, rim.size())
                        .boxed()
                        .flatMap(k -> Stream.of(center, rim.get(k), rim.get((k + 1) % rim.size())));
    }

    /** The vertices on an edge in their order, without its end. */
    private List<double[]> along(int from, int to) {
        double[] start = points.get(from);
        double[] edge = Space.minus(points.get(to), start);
        double length = Space.length(edge);
        SortedMap<Double, double[]> found = new TreeMap<>();
        for (int k = from == to ? -1 : search.within(Space.step(start, 0.5, edge), length / 2 + tolerance) - 1;
                k >= 0;
                k--) {
            int vertex = search.index(k);
            double[] offset = Space.minus(points.get(vertex), start);
            double share = Space.dot(offset, edge) / (length * length);
            if (first[vertex] == vertex
                    && vertex != to
                    && share >= 0
                    && share < 1
                    && Space.length(Space.step(offset, -share, edge)) <= tolerance) {
                found.put(share, points.get(vertex));
            }
        }
        return List.copyOf(found.values());
    }

    private static Solid withoutSpecks(TriangleMesh mesh, double least) {
        DisjointSets shells = new DisjointSets(mesh.vertices());
        for (int t = 0; t < mesh.triangles(); t++) {
            shells.join(mesh.corner(t, 0), mesh.corner(t, 1));
            shells.join(mesh.corner(t, 0), mesh.corner(t, 2));
        }
        double[] volumes = new double[mesh.vertices()];
        for (int t = 0; t < mesh.triangles(); t++) {
            int shell = shells.root(mesh.corner(t, 0));
            double[][] v = new double[3][];
            for (int k = 0; k < 3; k++) {
                v[k] = Space.minus(mesh.vertex(mesh.corner(t, k)), mesh.vertex(shell));
            }
            volumes[shell] += Space.dot(v[0], Space.cross(v[1], v[2]));
        }
        double bound = least * Arrays.stream(volumes).max().orElseThrow();
        return Solid.of(IntStream.range(0, 3 * mesh.triangles())
                .map(c -> mesh.corner(c / 3, c % 3))
                .filter(vertex -> Math.abs(volumes[shells.root(vertex)]) >= bound)
                .mapToObj(mesh::vertex)
                .flatMapToDouble(Arrays::stream)
                .toArray());
    }
}
