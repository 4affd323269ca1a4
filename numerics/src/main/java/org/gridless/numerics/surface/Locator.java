package org.gridless.numerics.surface;

import java.util.ArrayList;
import java.util.List;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Lazy;
import org.gridless.numerics.parallel.Parallel;

/** Finds the nearest point of a {@link Triangulation}. Immutable. */
public final class Locator {
    /** A point within this share of the diameter from a node is that node. */
    private static final double SAME = 1e-12;

    /** Newton's steps from a flat triangle onto the curved one. */
    private static final int STEPS = 3;

    private final Triangulation mesh;
    private final double diameter;
    private final Lazy<KdTree> tree;
    private final Lazy<Boundary> facets;

    public Locator(Triangulation mesh) {
        this.mesh = mesh;
        diameter = Oriented.diameter(mesh.nodes().x());
        tree = new Lazy<>(() -> new KdTree(mesh.nodes().x(), mesh.nodes().count()));
        facets = new Lazy<>(this::flatTriangles);
    }

    private Boundary flatTriangles() {
        List<Facet> all = new ArrayList<>();
        for (int t = 0; t < mesh.triangles(); t++) {
            double[][] v = new double[3][];
            for (int k = 0; k < 3; k++) {
                v[k] = mesh.nodes().point(mesh.node(t, k));
            }
            double[] normal = Space.cross(Space.minus(v[1], v[0]), Space.minus(v[2], v[0]));
            if (Space.length(normal) > 0) {
                all.add(new Facet(v, Space.unit(normal), t, null));
            }
        }
        return new Boundary(3, all);
    }

    /** The nearest points, with the normal of a node or else of a triangle; NaN for a point that is not finite. */
    Oriented nearest(double[][] x) {
        Oriented out = new Oriented(new double[3][x[0].length], new double[3][x[0].length]);
        Probe probe = new Probe();
        for (int i = 0; i < out.count(); i++) {
            double[] point = {x[0][i], x[1][i], x[2][i]};
            boolean finite = Double.isFinite(Space.length(point));
            int node = finite ? probe.find(point) : 0;
            for (int a = 0; a < 3; a++) {
                out.x()[a][i] = !finite
                        ? Double.NaN
                        : node < 0 ? probe.element.point[a] : mesh.nodes().x()[a][node];
                out.normal()[a][i] =
                        node < 0 ? probe.element.normal[a] : mesh.nodes().normal()[a][node];
            }
        }
        return out;
    }

    /** The functions that have these values at the nodes. */
    public SurfaceFunction.Sampler sampler(double[][] columns) {
        return (points, run) -> {
            double[][] values = new double[columns.length][points.count()];
            Parallel.loop(run, "evaluating", points.count(), Probe::new, (probe, i) -> {
                int node = probe.find(points.point(i));
                for (int c = 0; c < columns.length; c++) {
                    values[c][i] = node < 0 ? 0 : columns[c][node];
                    for (int k = 0; k < mesh.width() && node < 0; k++) {
                        values[c][i] += probe.element.values[k] * columns[c][mesh.node(probe.triangle, k)];
                    }
                }
            });
            return values;
        };
    }

    /** A workspace for one thread. */
    private final class Probe {
        private final KdTree.Search search = tree.get().search();
        private final Element element = new Element(mesh);
        private int triangle;

        /** The node at a point; or else -1, with the element placed nearest to it. */
        int find(double[] point) {
            search.nearest(point, 1);
            if (search.distance(0) <= SAME * diameter) {
                return search.index(0);
            }
            List<Facet> near = List.of();
            for (double reach = search.distance(0) / 8; near.isEmpty(); reach *= 2) {
                near = facets.get().within(point, reach);
            }
            Facet facet = near.get(0);
            triangle = facet.label();
            double[] first = Space.minus(facet.vertices()[1], facet.vertices()[0]);
            double[] second = Space.minus(facet.vertices()[2], facet.vertices()[0]);
            double[] foot = Space.minus(facet.nearest(point), facet.vertices()[0]);
            double twice = Space.dot(Space.cross(first, second), facet.normal());
            double[] place = {
                Space.dot(Space.cross(foot, second), facet.normal()) / twice,
                Space.dot(Space.cross(first, foot), facet.normal()) / twice
            };
            element.place(triangle, place[0], place[1]);
            for (int step = 0; step < STEPS && mesh.degree() > 1; step++) {
                double[] gap = Space.minus(point, element.point);
                double[] move = {Space.dot(element.duals[0], gap), Space.dot(element.duals[1], gap)};
                // A point beyond the rim is followed only as far as an edge may bulge.
                Vectors.add(Math.min(1, 0.1 / Vectors.largest(move)), move, place);
                element.place(triangle, place[0], place[1]);
            }
            return -1;
        }
    }
}
