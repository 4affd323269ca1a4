package org.gridless.numerics.surface;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.numerics.surface.Triangulation.RimEdge;

/** Cuts the triangles of a rim where a condition on it changes, so that a boundary condition ends at a node. */
public final class RimCuts {
    private static final int SAMPLES = 32;
    private static final int HALVINGS = 30;

    /** A change within this share of an edge from its end is taken to lie at that end. */
    private static final double END = 1e-6;

    /** A pass cuts a triangle once. */
    private static final int PASSES = 6;

    private static final double[][] CORNERS = {{0, 0}, {1, 0}, {0, 1}};

    private RimCuts() {}

    /** A point of the rim, at a share of an edge's length. */
    public record Place(RimEdge edge, double share) {
        /** Its two coordinates in the triangle. */
        public double[] local() {
            return between(CORNERS[edge.edge()], CORNERS[(edge.edge() + 1) % 3], share);
        }

        /** From the start of its edge to the end, in those coordinates. */
        public double[] direction() {
            double[] from = CORNERS[edge.edge()];
            double[] to = CORNERS[(edge.edge() + 1) % 3];
            return new double[] {to[0] - from[0], to[1] - from[1]};
        }
    }

    private static double[] between(double[] from, double[] to, double share) {
        return new double[] {from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])};
    }

    /** The same surface, given a condition that is 0 or not at some places of some triangles. */
    public static Triangulation along(Triangulation given, BiFunction<Triangulation, List<Place>, double[]> condition) {
        Triangulation mesh = given;
        for (int pass = 0; pass < PASSES; pass++) {
            Map<Integer, Place> changes = changes(mesh, condition);
            if (changes.isEmpty()) {
                break;
            }
            mesh = cut(mesh, changes);
        }
        return mesh;
    }

    /** One place for each triangle that has any. */
    private static Map<Integer, Place> changes(
            Triangulation mesh, BiFunction<Triangulation, List<Place>, double[]> condition) {
        List<Place> samples = mesh.rim().stream()
                .flatMap(edge -> IntStream.rangeClosed(0, SAMPLES)
                        .mapToObj(k -> new Place(edge, END + (1 - 2 * END) * k / SAMPLES)))
                .toList();
        double[] values = condition.apply(mesh, samples);
        Map<Integer, Place> changes = new HashMap<>();
        for (int k = 1; k < values.length; k++) {
            RimEdge edge = samples.get(k).edge();
            boolean before = values[k - 1] != 0;
            if (k % (SAMPLES + 1) > 0 && before != (values[k] != 0) && !changes.containsKey(edge.triangle())) {
                double[] ends = {samples.get(k - 1).share(), samples.get(k).share()};
                for (int step = 0; step < HALVINGS; step++) {
                    Place middle = new Place(edge, (ends[0] + ends[1]) / 2);
                    ends[before == (condition.apply(mesh, List.of(middle))[0] != 0) ? 0 : 1] = middle.share();
                }
                changes.put(edge.triangle(), new Place(edge, ends[0]));
            }
        }
        return changes;
    }

    /** A triangle (a, b, c) that is cut at m on its edge from a to b becomes (a, m, c), and (m, b, c) is added. */
    private static Triangulation cut(Triangulation mesh, Map<Integer, Place> changes) {
        int width = mesh.width();
        int fresh = mesh.degree() == 1 ? 1 : 3;
        int count = mesh.nodes().count();
        Oriented nodes = mesh.nodes().followedBy(mesh.nodes().pick(new int[fresh * changes.size()]));
        int[] cells = Arrays.copyOf(mesh.cells(), width * (mesh.triangles() + changes.size()));
        DoubleStream.Builder shares = DoubleStream.builder();
        Arrays.stream(mesh.shares()).forEach(shares);
        Map<Integer, Integer> added = new HashMap<>();
        Element element = new Element(mesh);
        for (Place place : changes.values()) {
            int t = place.edge().triangle();
            int e = place.edge().edge();
            int[] old = IntStream.range(0, width)
                    .map(k -> mesh.node(t, k - k % 3 + (k + e) % 3))
                    .toArray();
            int m = fresh == 1 ? count : old[3];
            write(element, t, place.local(), nodes, m);
            int[] first = {old[0], m, old[2], count, count + 2, old[width - 1]};
            int[] second = {m, old[1], old[2], count + 1, old[width - 2], count + 2};
            for (int k = 0; k < fresh && fresh > 1; k++) {
                write(element, t, between(place.local(), CORNERS[(e + k) % 3], 0.5), nodes, count + k);
            }
            added.put(t, mesh.triangles() + added.size());
            System.arraycopy(first, 0, cells, width * t, width);
            System.arraycopy(second, 0, cells, width * (mesh.triangles() + added.size() - 1), width);
            shares.add(mesh.shares()[t]);
            count += fresh;
        }
        List<RimEdge> rim = new ArrayList<>();
        for (RimEdge edge : mesh.rim()) {
            Place place = changes.get(edge.triangle());
            int k = place == null
                    ? edge.edge()
                    : (edge.edge() + 3 - place.edge().edge()) % 3;
            if (place == null || k != 1) {
                rim.add(new RimEdge(edge.triangle(), k, edge.share()));
            }
            if (place != null && k != 2) {
                rim.add(new RimEdge(added.getOrDefault(edge.triangle(), 0), k, edge.share()));
            }
        }
        return new Triangulation(nodes, mesh.degree(), cells, shares.build().toArray(), rim);
    }

    private static void write(Element element, int triangle, double[] local, Oriented nodes, int node) {
        element.place(triangle, local[0], local[1]);
        for (int a = 0; a < 3; a++) {
            nodes.x()[a][node] = element.point[a];
            nodes.normal()[a][node] = element.normal[a];
        }
    }
}
