package org.gridless.numerics.surface;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.parallel.Parallel;

/**
 * Triangles on a cloud, with no global mesh to get right (Sharp and Crane, 2020): each point brings the Delaunay
 * triangles around itself, and each counts for a third. They come from the point's Voronoi cell in space, cut by its
 * tangent plane (Boltcheva and Lévy, 2017), which keeps the two faces of a thin part apart.
 */
final class LocalDelaunay {
    private static final int NEIGHBORS = 30;
    private static final int MOST_NEIGHBORS = 480;

    /** A cell that reaches this many times as far as the neighbors lie is open. Random points leave gaps of up to 0.7. */
    private static final double OPEN = 1.25;

    /** The sides of the polygon that a cell starts as. */
    private static final int SIDES = 12;

    /** A shorter loop of open cells is the tip of a thin part, and no rim. */
    private static final int SHORTEST_RIM = 12;

    /** An edge is long at this multiple of the length that nine in ten points stay below. Random points reach 1.6. */
    private static final double LONG_EDGE = 1.7;

    /** Normals whose product is below this face opposite ways. */
    private static final double OPPOSITE = -0.5;

    private static final int OUTSIDE = -1;

    private final Oriented sites;
    private final Star[] stars;

    /**
     * The triangles around a point.
     *
     * @param ring its neighbors, counterclockwise, with {@link #OUTSIDE} for a gap
     * @param outward the direction of the gap; empty if there is none
     */
    private record Star(int[] ring, double[] outward, double reach) {}

    /** A corner of a cell in the tangent plane, and the neighbor whose bisector runs from it to the next. */
    private record Corner(double a, double b, int neighbor) {}

    LocalDelaunay(Oriented sites, Run run) {
        this.sites = sites;
        stars = new Star[sites.count()];
        Parallel.loop(
                run,
                "triangulating the cloud",
                stars.length,
                new KdTree(sites.x(), stars.length)::search,
                (search, i) -> stars[i] = star(search, i));
    }

    private Star star(KdTree.Search search, int i) {
        double[] origin = sites.point(i);
        double[][] frame = sites.frame(i);
        int size = NEIGHBORS;
        int found = search.nearest(origin, size);
        while (size < MOST_NEIGHBORS && CloudNormals.leastAxis(sites.x(), search.indices(), false).length == 0) {
            size *= 2;
            found = search.nearest(origin, size);
        }
        double reach = OPEN * search.distance(found - 1);
        List<Corner> cell = IntStream.range(0, SIDES)
                .mapToObj(k -> new Corner(
                        reach * Math.cos(2 * Math.PI * k / SIDES), reach * Math.sin(2 * Math.PI * k / SIDES), OUTSIDE))
                .toList();
        for (int k = 1; k < found; k++) {
            int j = search.index(k);
            // The slight weights decide between the two diagonals of a square alike for all of its corners.
            double half = Math.pow(search.distance(k), 2) / 2 + 1e-9 * reach * reach * (weight(i) - weight(j));
            cell = clip(cell, sites.along(j, origin, frame[0]), sites.along(j, origin, frame[1]), half, j);
            if (k == found - 1 && found == size && size < MOST_NEIGHBORS && 2 * farthest(cell) > search.distance(k)) {
                // Points at equal distances may come in another order, and cutting twice does no harm.
                size *= 2;
                found = search.nearest(origin, size);
                k /= 2;
            }
        }
        double[] outward = new double[3];
        for (Corner corner : cell) {
            if (corner.neighbor() == OUTSIDE) {
                outward = Space.step(Space.step(outward, corner.a(), frame[0]), corner.b(), frame[1]);
            }
        }
        return new Star(
                cell.stream().mapToInt(Corner::neighbor).toArray(),
                Space.length(outward) > 0 ? Space.unit(outward) : new double[0],
                reach);
    }

    /**
     * Takes out the edges that are much longer than the cloud's are elsewhere. On an open cloud they span a notch of the
     * rim, or a hole.
     */
    void dropLongEdges() {
        double[] usual = IntStream.range(0, stars.length)
                .filter(i -> stars[i].outward().length == 0)
                .mapToDouble(i -> Arrays.stream(stars[i].ring())
                        .mapToDouble(j -> length(i, j))
                        .max()
                        .orElse(0))
                .sorted()
                .toArray();
        double limit = usual.length == 0 ? Double.POSITIVE_INFINITY : LONG_EDGE * usual[usual.length * 9 / 10];
        for (int i = 0; i < stars.length; i++) {
            int[] ring = stars[i].ring().clone();
            double[] outward = stars[i].outward();
            for (int k = 0; k < ring.length; k++) {
                if (ring[k] != OUTSIDE && length(i, ring[k]) > limit) {
                    outward = outward.length > 0
                            ? outward
                            : Space.unit(Space.minus(sites.point(ring[k]), sites.point(i)));
                    ring[k] = OUTSIDE;
                }
            }
            stars[i] = new Star(ring, outward, stars[i].reach());
        }
    }

    /** Of an edge, relative to the spacing at its ends. */
    private double length(int i, int j) {
        return Space.distance(sites.point(i), sites.point(j)) / Math.max(stars[i].reach(), stars[j].reach());
    }

    /** The points that share a triangle with one that faces the other way. */
    int[] crowded() {
        return IntStream.range(0, stars.length)
                .filter(i -> Arrays.stream(stars[i].ring())
                        .anyMatch(j -> j != OUTSIDE && sites.facing(j, sites.normalAt(i)) < OPPOSITE))
                .toArray();
    }

    private static double weight(int point) {
        return Math.sin(point * (point + 1.0));
    }

    private static double farthest(List<Corner> cell) {
        return cell.stream().mapToDouble(c -> Math.hypot(c.a(), c.b())).max().orElse(0);
    }

    /** The part of a cell where a x + b y is at most a limit. */
    private static List<Corner> clip(List<Corner> cell, double a, double b, double limit, int neighbor) {
        boolean cuts = false;
        for (Corner corner : cell) {
            cuts |= a * corner.a() + b * corner.b() > limit * (1 + 1e-13) && corner.neighbor() != neighbor;
        }
        if (!cuts || limit <= 0 || cell.stream().anyMatch(corner -> corner.neighbor() == neighbor)) {
            return cell;
        }
        List<Corner> kept = new ArrayList<>();
        for (int k = 0; k < cell.size(); k++) {
            Corner from = cell.get(k);
            Corner to = cell.get((k + 1) % cell.size());
            double here = a * from.a() + b * from.b() - limit;
            double there = a * to.a() + b * to.b() - limit;
            if (here <= 0) {
                kept.add(from);
            }
            if ((here > 0) != (there > 0)) {
                double share = here / (here - there);
                kept.add(new Corner(
                        from.a() + share * (to.a() - from.a()),
                        from.b() + share * (to.b() - from.b()),
                        here > 0 ? from.neighbor() : neighbor));
            }
        }
        return kept;
    }

    /** The points whose cells are open. */
    int[] open() {
        return IntStream.range(0, stars.length)
                .filter(i -> stars[i].outward().length > 0)
                .toArray();
    }

    /**
     * Marks the open points that form closed loops. Those along the edge of a thin fin form an arc, which is worn away from
     * its ends.
     *
     * @param arcsToo whether such arcs count
     */
    boolean[] rim(boolean arcsToo) {
        boolean[] rim = new boolean[stars.length];
        int[] open = open();
        if (open.length < SHORTEST_RIM) {
            return rim;
        }
        KdTree.Search search = new KdTree(Oriented.pick(sites.x(), open), open.length).search();
        int[][] near = new int[open.length][];
        for (int k = 0; k < open.length; k++) {
            rim[open[k]] = true;
            search.within(sites.point(open[k]), 1.5 * stars[open[k]].reach());
            near[k] = search.indices();
        }
        for (boolean worn = !arcsToo; worn; ) {
            worn = false;
            for (int k = 0; k < open.length; k++) {
                int[] others = Arrays.stream(near[k])
                        .map(m -> open[m])
                        .filter(j -> rim[j])
                        .toArray();
                if (rim[open[k]] && !liesBetween(open[k], others)) {
                    rim[open[k]] = false;
                    worn = true;
                }
            }
        }
        Partition loops = new Partition(open.length);
        IntStream.range(0, open.length)
                .filter(k -> rim[open[k]])
                .forEach(k -> Arrays.stream(near[k]).filter(m -> rim[open[m]]).forEach(m -> loops.join(k, m)));
        int[] labels = loops.labels();
        int[] lengths = new int[open.length];
        Arrays.stream(labels).forEach(loop -> lengths[loop]++);
        IntStream.range(0, open.length).forEach(k -> rim[open[k]] &= lengths[labels[k]] >= SHORTEST_RIM);
        return rim;
    }

    /** Whether an open point has some of the others on either side along its rim. */
    private boolean liesBetween(int i, int[] others) {
        double[] origin = sites.point(i);
        double[] along = Space.cross(sites.normalAt(i), stars[i].outward());
        int sides = 0;
        for (int j : others) {
            double offset = sites.along(j, origin, along);
            if (Math.abs(offset) > 0.3 * Space.distance(sites.point(j), origin)) {
                sides |= offset > 0 ? 1 : 2;
            }
        }
        return sides == 3;
    }

    /** The triangles, on the points that have any. */
    Triangulation triangles(boolean[] rim) {
        Map<List<Integer>, Integer> numbers = new HashMap<>();
        List<int[]> found = new ArrayList<>();
        List<Integer> votes = new ArrayList<>();
        List<Triangulation.RimEdge> edges = new ArrayList<>();
        for (int i = 0; i < stars.length; i++) {
            int[] ring = stars[i].ring();
            for (int k = 0; k < ring.length; k++) {
                int[] corners = {i, ring[k], ring[(k + 1) % ring.length]};
                if (corners[1] == OUTSIDE || corners[2] == OUTSIDE) {
                    continue;
                }
                int t = numbers.computeIfAbsent(
                        Arrays.stream(corners).sorted().boxed().toList(), key -> found.size());
                if (t == found.size()) {
                    found.add(corners);
                    votes.add(0);
                }
                votes.set(t, votes.get(t) + 1);
                if (rim[i] && ring[(k + ring.length - 1) % ring.length] == OUTSIDE) {
                    edges.add(edge(t, found.get(t), corners[2]));
                }
                if (rim[i] && ring[(k + 2) % ring.length] == OUTSIDE) {
                    edges.add(edge(t, found.get(t), corners[1]));
                }
            }
        }
        int[] used =
                found.stream().flatMapToInt(Arrays::stream).distinct().sorted().toArray();
        int[] places = new int[stars.length];
        IntStream.range(0, used.length).forEach(k -> places[used[k]] = k);
        return new Triangulation(
                sites.pick(used),
                1,
                found.stream().flatMapToInt(Arrays::stream).map(i -> places[i]).toArray(),
                votes.stream().mapToDouble(count -> count / 3.0).toArray(),
                edges);
    }

    /** The edge opposite a corner. Both of its ends bring it, so each counts for half. */
    private static Triangulation.RimEdge edge(int triangle, int[] corners, int opposite) {
        return new Triangulation.RimEdge(triangle, corners[0] == opposite ? 1 : corners[1] == opposite ? 2 : 0, 0.5);
    }
}
