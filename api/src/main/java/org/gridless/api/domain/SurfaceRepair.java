package org.gridless.api.domain;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.api.InputException;

/**
 * Makes a closed surface of loose triangles. Each step is taken only while the surface is still open, so that a sound
 * one keeps every detail. For one use.
 */
final class SurfaceRepair {
    /** A pass splits one edge of a triangle, which has three. */
    private static final int SPLITTING_PASSES = 3;

    /** Past this many free edges the triangles are loose, and no seam between faces. */
    private static final int MAX_SEAM_EDGES = 1_000_000;

    /** The squares of areas must neither overflow nor vanish. */
    private static final double MAX_SIZE = 1e50;

    private final List<String> repairs = new ArrayList<>();
    private double[] points;
    private int[] corners;

    SurfaceRepair(double[] coordinates) {
        points = coordinates;
        corners = Welding.firstEqual(coordinates);
        dropUnusedVertices();
    }

    /** Takes triangles that share their vertices already. */
    SurfaceRepair(double[] coordinates, int[] given) {
        points = coordinates;
        corners = given.clone();
    }

    /** A surface that may keep its rims. */
    TriangleMesh mesh() {
        dropTriangles(this::hasEqualCorners);
        double size = size(ClosedSurface.Mesh.KEY);
        double distance = Solid.ROUNDING * size;
        if (corners.length == points.length / 3) {
            // Loose triangles, as in STL, say nothing but where they lie.
            weld(distance);
        } else {
            joinSeams(distance);
        }
        dropTriangles(this::hasEqualCorners);
        if (irregularEdges().length > 0) {
            mend(distance, false);
            // The ends of a seam meet only once its edges are split alike.
            joinSeams(distance);
            dropTriangles(this::hasEqualCorners);
        }
        size(ClosedSurface.Mesh.KEY);
        return new TriangleMesh(points, corners);
    }

    /** Drops the unused vertices, and returns the diagonal of the box around the others. */
    private double size(String key) {
        dropUnusedVertices();
        InputException.require(corners.length > 0, key, "holds no triangle");
        double size = diagonal(IntStream.range(0, points.length / 3).toArray());
        InputException.require(size < MAX_SIZE && size > 1 / MAX_SIZE, key, "its size must be between 1e-50 and 1e50");
        return size;
    }

    Solid solid() {
        int empty = dropTriangles(this::hasEqualCorners);
        double size = size(Solid.KEY);
        if (irregularEdges().length > 0) {
            double distance = Solid.ROUNDING * size;
            weld(distance);
            empty += dropTriangles(this::hasEqualCorners);
            int[] welded = corners;
            int noted = repairs.size();
            int collapsed = mend(distance, false);
            int open = freeEdges().length;
            if (open > 0) {
                corners = welded;
                repairs.subList(noted, repairs.size()).clear();
                collapsed = mend(distance, true);
                if (corners.length == 0 || freeEdges().length > open) {
                    // The first attempt tells better where the gap is.
                    corners = welded;
                    mend(distance, false);
                }
            }
            empty += collapsed;
            requireClosed();
            dropUnusedVertices();
        }
        note(empty, "empty triangle dropped", "empty triangles dropped");
        return new Solid(new TriangleMesh(points, corners), repairs, Solid.CREASE);
    }

    /** Joins free edges that lie on each other, and the ends of an edge of no length. Pieces that touch in a point stay apart. */
    private void joinSeams(double distance) {
        int[] same = IntStream.range(0, points.length / 3).toArray();
        long[] free = freeEdges();
        int[] first = free.length == 0 ? same : Welding.firstNear(points, distance);
        Map<List<Integer>, int[]> seen = new HashMap<>();
        for (long edge : free) {
            boolean rising = first[Edges.low(edge)] < first[Edges.high(edge)];
            int[] ends = {rising ? Edges.low(edge) : Edges.high(edge), rising ? Edges.high(edge) : Edges.low(edge)};
            int[] twin = seen.computeIfAbsent(List.of(first[ends[0]], first[ends[1]]), key -> ends);
            join(same, ends[0], twin[0]);
            join(same, ends[1], twin[1]);
        }
        for (int c = 0; c < corners.length; c++) {
            int next = corner(c / 3, c % 3 + 1);
            if (Arrays.equals(points, 3 * corners[c], 3 * corners[c] + 3, points, 3 * next, 3 * next + 3)) {
                join(same, corners[c], next);
            }
        }
        Arrays.setAll(corners, c -> root(same, corners[c]));
    }

    private static void join(int[] parents, int first, int second) {
        int a = root(parents, first);
        int b = root(parents, second);
        parents[Math.max(a, b)] = Math.min(a, b);
    }

    private long[] irregularEdges() {
        return new Edges(corners).where(triangles -> triangles != 2);
    }

    private long[] freeEdges() {
        return new Edges(corners).where(triangles -> triangles % 2 == 1);
    }

    private void weld(double distance) {
        int[] first = Welding.firstNear(points, distance);
        Arrays.setAll(corners, c -> first[corners[c]]);
        double farthest = IntStream.range(0, first.length)
                .mapToDouble(v -> Welding.distance(points, v, first[v]))
                .max()
                .orElse(0);
        String how = " welded, by at most " + show(farthest, 2);
        note(IntStream.range(0, first.length).filter(v -> first[v] != v).count(), "vertex" + how, "vertices" + how);
    }

    /**
     * Drops repeated and collapsed triangles, splits edges, and returns the number of collapsed triangles.
     *
     * @param walls whether two equal triangles belong to two bodies. Both go if they lie back to back, and else stay
     */
    private int mend(double distance, boolean walls) {
        double[] keys = Arrays.stream(corners).asDoubleStream().toArray();
        for (int c = 0; c < keys.length; c += 3) {
            Arrays.sort(keys, c, c + 3);
        }
        int[] first = Welding.firstEqual(keys);
        int[] copies = new int[first.length];
        int[] senses = new int[first.length];
        for (int t = 0; t < first.length; t++) {
            copies[first[t]]++;
            senses[first[t]] += Integer.signum(corner(t, 1) - corner(t, 0))
                    + Integer.signum(corner(t, 2) - corner(t, 1))
                    + Integer.signum(corner(t, 0) - corner(t, 2));
        }
        note(
                dropTriangles(t -> (walls && copies[first[t]] % 2 == 0) ? senses[first[t]] == 0 : first[t] != t),
                "repeated triangle dropped",
                walls ? "triangles dropped that lie back to back" : "repeated triangles dropped");
        long[] irregular = irregularEdges();
        int collapsed = dropTriangles(t -> touches(t, irregular) && isCollapsed(t, distance));
        splitAtJunctions(distance);
        return collapsed;
    }

    private void splitAtJunctions(double distance) {
        long splits = 0;
        for (int pass = 0; pass < SPLITTING_PASSES; pass++) {
            long[] free = freeEdges();
            if (free.length == 0 || free.length > MAX_SEAM_EDGES) {
                break;
            }
            JunctionSearch search = new JunctionSearch(points, Edges.ends(free, points.length / 3), distance);
            IntStream.Builder split = IntStream.builder();
            for (int t = 0; t < corners.length / 3; t++) {
                splits += split(t, free, search, split);
                InputException.require(
                        splits <= Solid.MAX_TRIANGLES, Solid.KEY, "the surface is not closed: its edges overlap");
            }
            corners = split.build().toArray();
        }
        note(splits, "edge split at a vertex on it", "edges split at a vertex on them");
    }

    /** Adds a triangle, or a fan in its place if vertices lie on one of its free edges. Returns how many do. */
    private int split(int triangle, long[] free, JunctionSearch search, IntStream.Builder out) {
        for (int k = 0; k < 3; k++) {
            int from = corner(triangle, k);
            int to = corner(triangle, k + 1);
            int apex = corner(triangle, k + 2);
            int[] on = Arrays.binarySearch(free, Edges.from(corners, 3 * triangle + k)) < 0
                    ? new int[0]
                    : Arrays.stream(search.between(from, to))
                            .filter(v -> v != apex)
                            .toArray();
            if (on.length > 0) {
                for (int v = 0; v <= on.length; v++) {
                    out.add(v == 0 ? from : on[v - 1])
                            .add(v == on.length ? to : on[v])
                            .add(apex);
                }
                return on.length;
            }
        }
        out.add(corner(triangle, 0)).add(corner(triangle, 1)).add(corner(triangle, 2));
        return 0;
    }

    private void requireClosed() {
        InputException.require(corners.length > 0, Solid.KEY, "holds no triangle that has an area");
        Edges edges = new Edges(corners);
        long[] single = edges.where(triangles -> triangles == 1);
        if (single.length > 0) {
            throw new InputException(Solid.KEY, "the surface is not closed: " + largestGap(single));
        }
        long[] odd = edges.where(triangles -> triangles % 2 == 1);
        if (odd.length > 0) {
            throw new InputException(
                    Solid.KEY,
                    "the surface is not closed: an inner wall joins it along the edge from " + place(Edges.low(odd[0]))
                            + " to " + place(Edges.high(odd[0])) + "; export the part as one solid");
        }
    }

    /** Describes the longest chain of free edges, by the box around it. */
    private String largestGap(long[] free) {
        int[] chain = IntStream.range(0, points.length / 3).toArray();
        for (long edge : free) {
            join(chain, Edges.low(edge), Edges.high(edge));
        }
        double[] lengths = new double[chain.length];
        int longest = root(chain, Edges.low(free[0]));
        for (long edge : free) {
            int gap = root(chain, Edges.low(edge));
            lengths[gap] += Welding.distance(points, Edges.low(edge), Edges.high(edge));
            longest = lengths[gap] > lengths[longest] ? gap : longest;
        }
        int chosen = longest;
        int[] rim = Arrays.stream(Edges.ends(free, chain.length))
                .filter(v -> root(chain, v) == chosen)
                .toArray();
        long gaps = Arrays.stream(lengths).filter(length -> length > 0).count();
        return (gaps == 1 ? "it has a gap " : "it has " + gaps + " gaps; the largest is ") + show(diagonal(rim), 3)
                + " across, and its rim passes through " + place(rim[0]);
    }

    private static int root(int[] parents, int start) {
        int at = start;
        while (parents[at] != at) {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        return at;
    }

    private int corner(int triangle, int k) {
        return corners[3 * triangle + k % 3];
    }

    private boolean hasEqualCorners(int t) {
        return corner(t, 0) == corner(t, 1) || corner(t, 1) == corner(t, 2) || corner(t, 2) == corner(t, 0);
    }

    /** Whether one corner lies on the opposite edge. */
    private boolean isCollapsed(int t, double distance) {
        return IntStream.range(0, 3)
                .anyMatch(
                        k -> JunctionSearch.liesOn(points, corner(t, k), corner(t, k + 1), corner(t, k + 2), distance));
    }

    private boolean touches(int t, long[] edges) {
        return IntStream.range(3 * t, 3 * t + 3).anyMatch(c -> Arrays.binarySearch(edges, Edges.from(corners, c)) >= 0);
    }

    /** Returns how many it dropped. */
    private int dropTriangles(IntPredicate dropped) {
        int[] kept = new int[corners.length];
        int length = 0;
        for (int t = 0; t < corners.length / 3; t++) {
            if (!dropped.test(t)) {
                System.arraycopy(corners, 3 * t, kept, length, 3);
                length += 3;
            }
        }
        int count = (corners.length - length) / 3;
        corners = count == 0 ? corners : Arrays.copyOf(kept, length);
        return count;
    }

    private void dropUnusedVertices() {
        int[] numbers = new int[points.length / 3];
        Arrays.fill(numbers, -1);
        int count = 0;
        Arrays.stream(corners).forEach(vertex -> numbers[vertex] = 0);
        for (int vertex = 0; vertex < numbers.length; vertex++) {
            numbers[vertex] = numbers[vertex] < 0 ? -1 : count++;
        }
        double[] used = new double[3 * count];
        for (int c = 0; c < corners.length; c++) {
            System.arraycopy(points, 3 * corners[c], used, 3 * numbers[corners[c]], 3);
            corners[c] = numbers[corners[c]];
        }
        points = used;
    }

    private double diagonal(int[] vertices) {
        double diagonal = 0;
        for (int a = 0; a < 3; a++) {
            int axis = a;
            var range = Arrays.stream(vertices)
                    .mapToDouble(v -> points[3 * v + axis])
                    .summaryStatistics();
            diagonal = Math.hypot(diagonal, range.getMax() - range.getMin());
        }
        return diagonal;
    }

    private void note(long count, String one, String several) {
        if (count > 0) {
            repairs.add(count + " " + (count == 1 ? one : several));
        }
    }

    private String place(int vertex) {
        return Arrays.stream(points, 3 * vertex, 3 * vertex + 3)
                .mapToObj(coordinate -> show(coordinate, 7))
                .collect(Collectors.joining(", ", "(", ")"));
    }

    private static String show(double number, int digits) {
        BigDecimal rounded = new BigDecimal(number, new MathContext(digits)).stripTrailingZeros();
        return Math.abs(number) < 1e-4 || Math.abs(number) > 1e9
                ? rounded.toString().replace('E', 'e')
                : rounded.toPlainString();
    }
}
