package org.gridless.numerics.geometry;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The facets of a closed boundary, in a tree of boxes. Immutable. */
public final class Boundary {
    private static final int LEAF = 4;

    /** Rays that run along no edge or face that a person would draw. */
    private static final double[][] RAYS = {
        {1, 0, 0}, {0.9993908270191, 0.0348994967025, 0}, {0.99817, 0.0412310562, 0.0442718872}
    };

    private final int dimension;
    private final List<Facet> facets;
    private final Node root;

    /** The box of each facet. */
    private final double[][] boxes;

    /** The box of a range of facets: least coordinates, then greatest. */
    private record Node(double[] box, int from, int to, List<Node> children) {}

    /**
     * What lies of a convex cell inside the domain.
     *
     * @param pieces convex, and together the cell's part of the domain; their faces keep the cell's labels
     * @param walls the parts of the boundary inside the cell
     */
    public record Clipped(List<Convex> pieces, List<Facet> walls) {}

    /** Indexes some facets, of which there is at least one. */
    public Boundary(int dimension, List<Facet> facets) {
        this.dimension = dimension;
        double[][] given = facets.stream().map(Boundary::box).toArray(double[][]::new);
        int[] order = IntStream.range(0, given.length).toArray();
        root = build(given, new int[][] {ranks(given, 0), ranks(given, 1), ranks(given, 2)}, order, 0, order.length);
        this.facets = Arrays.stream(order).mapToObj(List.copyOf(facets)::get).toList();
        boxes = Arrays.stream(order).mapToObj(f -> given[f]).toArray(double[][]::new);
    }

    public int dimension() {
        return dimension;
    }

    public List<Facet> facets() {
        return facets;
    }

    public Bounds bounds() {
        return new Bounds(Arrays.copyOf(root.box(), dimension), Arrays.copyOfRange(root.box(), 3, 3 + dimension));
    }

    /** The length, area or volume inside, by the divergence theorem. */
    public double volume() {
        return -facets.stream()
                        .mapToDouble(facet -> facet.measure() * facet.height(new double[3]))
                        .sum()
                / dimension;
    }

    /** Whether a ray from a point crosses the facets an odd number of times. */
    public boolean encloses(double[] point) {
        return crossedFrom(point).size() % 2 == 1;
    }

    /** The facets that a ray from a point crosses. */
    public List<Facet> crossedFrom(double[] point) {
        List<Facet> crossed = new ArrayList<>();
        crossings(root, point, RAYS[dimension - 1], crossed);
        return crossed;
    }

    /** The facets whose boxes come within a distance of a facet's box. */
    public List<Facet> near(Facet facet, double distance) {
        double[] box = box(facet);
        Arrays.setAll(box, k -> box[k] + (k < 3 ? -distance : distance));
        List<Facet> found = new ArrayList<>();
        collect(root, box, found);
        return found;
    }

    /** The facets whose boxes come within a distance of a point, along every axis. */
    public List<Facet> near(double[] point, double distance) {
        List<Facet> found = new ArrayList<>();
        collect(root, around(point, distance), found);
        return found;
    }

    /** Whether there is such a facet. */
    public boolean isNear(double[] point, double distance) {
        return meets(root, around(point, distance));
    }

    private static double[] around(double[] point, double distance) {
        double[] box = new double[6];
        Arrays.setAll(box, k -> point[k % 3] + (k < 3 ? -distance : distance));
        return box;
    }

    private boolean meets(Node node, double[] box) {
        if (!overlap(node.box(), box)) {
            return false;
        }
        return node.children().isEmpty()
                ? IntStream.range(node.from(), node.to()).anyMatch(f -> overlap(boxes[f], box))
                : node.children().stream().anyMatch(child -> meets(child, box));
    }

    /** The facets that come within a distance of a point, nearest first. */
    public List<Facet> within(double[] point, double distance) {
        return near(point, distance).stream()
                .map(facet -> Map.entry(facet, Space.distance(facet.nearest(point), point)))
                .filter(entry -> entry.getValue() <= distance)
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
    }

    /**
     * Cuts a cell into convex pieces by the planes of the facets in it, and keeps those inside.
     *
     * @param inside a point of the cell that lies in the domain, unless the boundary passes through the cell
     */
    public Clipped clip(Convex cell, double[] inside) {
        List<Facet> walls = new ArrayList<>();
        for (Facet facet : near(inside, cell.reach(inside))) {
            Facet part = facet;
            for (int f = 0; f < cell.faces().size() && part != null; f++) {
                part = part.behind(
                        cell.faces().get(f).normal(), cell.faces().get(f).vertices()[0]);
            }
            if (part != null && part.measure() > 0) {
                walls.add(part);
            }
        }
        if (walls.isEmpty()) {
            return new Clipped(List.of(cell), List.of());
        }
        List<Convex> pieces = new ArrayList<>();
        Deque<Map.Entry<Convex, List<Facet>>> open = new ArrayDeque<>(List.of(Map.entry(cell, walls)));
        while (!open.isEmpty()) {
            Map.Entry<Convex, List<Facet>> next = open.pop();
            if (next.getKey().faces().size() > dimension && !next.getValue().isEmpty()) {
                divide(next.getKey(), next.getValue(), open);
            } else if (next.getKey().faces().size() > dimension
                    && encloses(next.getKey().center())) {
                pieces.add(next.getKey());
            }
        }
        return new Clipped(pieces, walls);
    }

    private void divide(Convex piece, List<Facet> walls, Deque<Map.Entry<Convex, List<Facet>>> open) {
        Facet knife = walls.get(walls.size() / 2);
        double tolerance = 1e-13 * (Space.length(knife.vertices()[0]) + piece.reach(knife.vertices()[0]));
        for (double[] direction : List.of(knife.normal(), Space.times(-1, knife.normal()))) {
            double[] opposite = Space.times(-1, direction);
            List<Facet> rest = new ArrayList<>();
            for (int w = 0; w < walls.size(); w++) {
                if (w != walls.size() / 2 && walls.get(w).reaches(opposite, knife.vertices()[0], tolerance)) {
                    rest.add(Objects.requireNonNull(walls.get(w).behind(direction, knife.vertices()[0])));
                }
            }
            open.push(Map.entry(piece.behind(direction, knife.vertices()[0], Convex.SPLIT), rest));
        }
    }

    /** The places of the boxes' middles along an axis, as integers, which sort much faster than objects. */
    private static int[] ranks(double[][] boxes, int axis) {
        double[] middles = new double[boxes.length];
        Arrays.setAll(middles, f -> boxes[f][axis] + boxes[f][3 + axis]);
        double[] sorted = middles.clone();
        Arrays.sort(sorted);
        int[] ranks = new int[boxes.length];
        Arrays.setAll(ranks, f -> Arrays.binarySearch(sorted, middles[f]));
        return ranks;
    }

    private static Node build(double[][] boxes, int[][] ranks, int[] order, int from, int to) {
        double[] box = boxes[order[from]].clone();
        for (int f = from + 1; f < to; f++) {
            double[] own = boxes[order[f]];
            for (int a = 0; a < 3; a++) {
                box[a] = own[a] < box[a] ? own[a] : box[a];
                box[3 + a] = own[3 + a] > box[3 + a] ? own[3 + a] : box[3 + a];
            }
        }
        if (to - from <= LEAF) {
            return new Node(box, from, to, List.of());
        }
        int axis = 0;
        for (int a = 1; a < 3; a++) {
            axis = box[3 + a] - box[a] > box[3 + axis] - box[axis] ? a : axis;
        }
        int[] before = Arrays.copyOfRange(order, from, to);
        long[] keys = new long[to - from];
        for (int k = 0; k < keys.length; k++) {
            keys[k] = (long) ranks[axis][before[k]] << 32 | k;
        }
        Arrays.sort(keys);
        for (int k = 0; k < keys.length; k++) {
            order[from + k] = before[(int) keys[k]];
        }
        int middle = (from + to) / 2;
        return new Node(
                box,
                from,
                to,
                List.of(build(boxes, ranks, order, from, middle), build(boxes, ranks, order, middle, to)));
    }

    private static double[] box(Facet facet) {
        double[] box = new double[6];
        Arrays.setAll(box, k -> facet.vertices()[0][k % 3]);
        for (double[] vertex : facet.vertices()) {
            for (int a = 0; a < 3; a++) {
                box[a] = Math.min(box[a], vertex[a]);
                box[3 + a] = Math.max(box[3 + a], vertex[a]);
            }
        }
        return box;
    }

    private void collect(Node node, double[] box, List<Facet> found) {
        if (!overlap(node.box(), box)) {
            return;
        }
        for (int k = 0; k < node.children().size(); k++) {
            collect(node.children().get(k), box, found);
        }
        for (int f = node.from(); f < node.to() && node.children().isEmpty(); f++) {
            if (overlap(boxes[f], box)) {
                found.add(facets.get(f));
            }
        }
    }

    private static boolean overlap(double[] a, double[] b) {
        return a[0] <= b[3] && b[0] <= a[3] && a[1] <= b[4] && b[1] <= a[4] && a[2] <= b[5] && b[2] <= a[5];
    }

    private void crossings(Node node, double[] origin, double[] ray, List<Facet> crossed) {
        double enter = 0;
        double leave = Double.POSITIVE_INFINITY;
        for (int a = 0; a < dimension; a++) {
            enter = Math.max(enter, (node.box()[a] - origin[a]) / ray[a]);
            leave = Math.min(leave, (node.box()[3 + a] - origin[a]) / ray[a]);
        }
        if (enter > leave * (1 + 1e-12)) {
            return;
        }
        for (int k = 0; k < node.children().size(); k++) {
            crossings(node.children().get(k), origin, ray, crossed);
        }
        for (int f = node.from(); f < node.to() && node.children().isEmpty(); f++) {
            if (facets.get(f).isHit(origin, ray)) {
                crossed.add(facets.get(f));
            }
        }
    }
}
