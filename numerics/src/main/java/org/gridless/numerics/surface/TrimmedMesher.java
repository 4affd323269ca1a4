package org.gridless.numerics.surface;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Space;

/** Makes curved triangles on a trimmed level set: it evens out those of a grid, cuts them along each curve, and bends them. For one use. */
final class TrimmedMesher {
    private static final int SMOOTHINGS = 5;

    /** A vertex within this share of an edge from a curve is moved onto it, so that no sliver is cut off. */
    private static final double SNAP = 0.35;

    private final Trimming trimming;
    private final double step;
    private final Run run;
    private final List<double[]> points = new ArrayList<>();

    /** For each vertex the curves that it lies on, as bits. */
    private final List<Long> marks = new ArrayList<>();

    private int[] corners;

    TrimmedMesher(Trimming trimming, Bounds box, double step, Run run) {
        this.trimming = trimming;
        this.step = step;
        this.run = run;
        MarchingTetrahedra grid = new MarchingTetrahedra(trimming.level::valuesOrNaN, box, step, run);
        corners = grid.corners();
        for (int v = 0; v < grid.vertices.count(); v++) {
            points.add(grid.vertices.point(v));
            marks.add(0L);
        }
    }

    /** The triangles of degree 2; empty if none is kept. */
    Optional<Triangulation> triangles() {
        if (corners.length > 0) {
            for (int round = 0; round <= SMOOTHINGS; round++) {
                smooth(round > 0);
            }
            IntStream.range(0, trimming.curves.size()).forEach(this::cut);
            dropOutside();
        }
        if (corners.length == 0) {
            return Optional.empty();
        }
        smooth(true);
        double[][] x = axes();
        Oriented vertices = new Oriented(x, trimming.level.normals(x));
        return Optional.of(Triangulation.of(vertices, corners).quadratic(this::bend));
    }

    private double[][] axes() {
        double[][] x = new double[3][];
        Arrays.setAll(x, a -> points.stream().mapToDouble(point -> point[a]).toArray());
        return x;
    }

    private int next(int c) {
        return corners[c - c % 3 + (c + 1) % 3];
    }

    /** Moves each vertex that is on no edge of the mesh to the mean of its neighbors, and all onto the level set. */
    private void smooth(boolean averages) {
        run.checkpoint("placing nodes", Double.NaN);
        double[][] x = axes();
        double[][] sums = new double[3][points.size()];
        int[] counts = new int[points.size()];
        // Around an inner vertex every neighbor comes once before it and once after.
        long[] balance = new long[points.size()];
        for (int t = 0; t < corners.length && averages; t += 3) {
            addNeighbor(corners[t], corners[t + 1], x, sums, counts, balance);
            addNeighbor(corners[t + 1], corners[t + 2], x, sums, counts, balance);
            addNeighbor(corners[t + 2], corners[t], x, sums, counts, balance);
        }
        for (int v = 0; v < counts.length; v++) {
            for (int a = 0; a < 3; a++) {
                sums[a][v] = averages && balance[v] == 0 ? 0.25 * x[a][v] + 0.75 * sums[a][v] / counts[v] : x[a][v];
            }
        }
        Oriented moved = trimming.level.project(sums);
        for (int v = 0; v < counts.length; v++) {
            if (marks.get(v) == 0 && Space.distance(moved.point(v), points.get(v)) < 2 * step) {
                points.set(v, moved.point(v));
            }
        }
    }

    private static void addNeighbor(int from, int to, double[][] x, double[][] sums, int[] counts, long[] balance) {
        counts[from]++;
        balance[from] += to;
        balance[to] -= from;
        sums[0][from] += x[0][to];
        sums[1][from] += x[1][to];
        sums[2][from] += x[2][to];
    }

    /** Whether a function is of one strict sign at the corners of a triangle, as it is on most. */
    private boolean isBeside(double[] g, int t) {
        return g[corners[t]] * g[corners[t + 1]] > 0 && g[corners[t]] * g[corners[t + 2]] > 0;
    }

    private void cut(int curve) {
        long bit = 1L << curve;
        LevelFunction function = trimming.curves.get(curve);
        double[] g = Arrays.copyOf(function.valuesOrNaN(Points.of(axes())), points.size());
        snap(g, bit);
        Map<Long, Integer> crossings = new HashMap<>();
        IntStream.Builder out = IntStream.builder();
        for (int t = 0; t < corners.length; t += 3) {
            if (isBeside(g, t)) {
                out.add(corners[t]).add(corners[t + 1]).add(corners[t + 2]);
                continue;
            }
            int[] on = new int[3];
            for (int k = 0; k < 3; k++) {
                int a = Math.min(corners[t + k], next(t + k));
                int b = Math.max(corners[t + k], next(t + k));
                on[k] = g[a] * g[b] < 0
                        ? crossings.computeIfAbsent((long) a << 32 | b, key -> crossing(a, b, g, bit))
                        : -1;
            }
            divide(Arrays.copyOfRange(corners, t, t + 3), on, out);
        }
        corners = out.build().toArray();
    }

    /** Moves vertices onto a curve. One that is on an earlier curve moves along that, and no triangle is flattened. */
    private void snap(double[] g, long bit) {
        double[] given = g.clone();
        Map<Integer, List<Integer>> opposite = new HashMap<>();
        int[] toward = new int[g.length];
        double[] shares = new double[g.length];
        Arrays.fill(shares, SNAP);
        int[] crossed = IntStream.range(0, corners.length / 3)
                .filter(t -> !isBeside(given, 3 * t))
                .toArray();
        for (int k = 0; k < 6 * crossed.length; k++) {
            int e = 6 * crossed[k / 6] + k % 6;
            int from = e % 2 == 0 ? corners[e / 2] : next(e / 2);
            int to = corners[e / 2] + next(e / 2) - from;
            double share = given[from] / (given[from] - given[to]);
            boolean slides = (marks.get(from) & marks.get(to)) == marks.get(from) || share < 1e-6;
            if (given[from] * given[to] <= 0 && share < shares[from] && slides) {
                shares[from] = share;
                toward[from] = to;
            }
        }
        for (int c = 0; c < corners.length; c++) {
            if (shares[corners[c]] < SNAP) {
                opposite.computeIfAbsent(corners[c], v -> new ArrayList<>()).add(c - c % 3 + (c + 1) % 3);
            }
        }
        for (int v = 0; v < g.length; v++) {
            if (shares[v] < 1e-6) {
                // It lies on the curve already, as where two comparisons describe the same one.
                g[v] = 0;
                marks.set(v, marks.get(v) == 0 ? bit : marks.get(v));
                if (marks.get(v) == bit) {
                    points.set(v, trimming.onto(points.get(v), bit, step).orElse(points.get(v)));
                }
            } else if (shares[v] < SNAP
                    && opposite.getOrDefault(v, List.of()).stream()
                            .noneMatch(c -> g[corners[c]] == 0 && g[next(c)] == 0)) {
                Optional<double[]> moved = trimming.onto(between(v, toward[v], shares[v]), marks.get(v) | bit, step);
                if (moved.isPresent()) {
                    points.set(v, moved.get());
                    marks.set(v, marks.get(v) | bit);
                    g[v] = 0;
                }
            }
        }
    }

    private double[] between(int from, int to, double share) {
        return Space.step(points.get(from), share, Space.minus(points.get(to), points.get(from)));
    }

    private int crossing(int a, int b, double[] g, long bit) {
        long mark = (marks.get(a) & marks.get(b)) | bit;
        double[] start = between(a, b, g[a] / (g[a] - g[b]));
        points.add(trimming.onto(start, mark, step)
                .or(() -> trimming.onto(start, 0, step))
                .orElse(start));
        marks.add(mark);
        return points.size() - 1;
    }

    /** Adds a triangle in pieces, given the new vertex on each of its edges, or -1. At most two edges have one. */
    private void divide(int[] v, int[] on, IntStream.Builder out) {
        for (int k = 0; k < 3; k++) {
            int a = v[k];
            int b = v[(k + 1) % 3];
            int c = v[(k + 2) % 3];
            int second = on[(k + 1) % 3];
            if (on[k] >= 0 && on[(k + 2) % 3] < 0) {
                int[] pieces = second < 0
                        ? new int[] {a, on[k], c, on[k], b, c}
                        : Space.distance(points.get(a), points.get(second))
                                        < Space.distance(points.get(c), points.get(on[k]))
                                ? new int[] {on[k], b, second, a, on[k], second, a, second, c}
                                : new int[] {on[k], b, second, a, on[k], c, on[k], second, c};
                Arrays.stream(pieces).forEach(out);
                return;
            }
        }
        Arrays.stream(v).forEach(out);
    }

    /** A point that tells on which side a triangle lies. The center of a thin one may lie across a curved rim; a corner that is on no curve does not. */
    private double[] telling(int t) {
        for (int c = t + 2; c >= t; c--) {
            if (marks.get(corners[c]) == 0) {
                return points.get(corners[c]);
            }
        }
        return Space.mean(
                new double[][] {points.get(corners[t]), points.get(corners[t + 1]), points.get(corners[t + 2])});
    }

    private void dropOutside() {
        double[][] centers = new double[3][corners.length / 3];
        for (int t = 0; t < corners.length / 3; t++) {
            double[] center = telling(3 * t);
            for (int a = 0; a < 3; a++) {
                centers[a][t] = center[a];
            }
        }
        double[][] moved = trimming.level.project(centers).x();
        for (int a = 0; a < 3; a++) {
            double[] flat = centers[a];
            double[] curved = moved[a];
            Arrays.setAll(curved, t -> Double.isNaN(curved[t]) ? flat[t] : curved[t]);
        }
        boolean[] kept = trimming.keeps(moved);
        int[] all = corners;
        corners = IntStream.range(0, all.length)
                .filter(c -> kept[c / 3])
                .map(c -> all[c])
                .toArray();
        BitSet seen = new BitSet();
        Arrays.stream(corners).forEach(seen::set);
        int[] used = seen.stream().toArray();
        int[] numbers = new int[points.size()];
        for (int k = 0; k < used.length; k++) {
            numbers[used[k]] = k;
            points.set(k, points.get(used[k]));
            marks.set(k, marks.get(used[k]));
        }
        points.subList(used.length, points.size()).clear();
        marks.subList(used.length, marks.size()).clear();
        Arrays.setAll(corners, c -> numbers[corners[c]]);
    }

    /** Moves the middles of the edges onto the level set, and those of the rim onto its curve. */
    private Oriented bend(Triangulation flat, Oriented middles) {
        double[][] x = trimming.level.project(middles.x()).x();
        for (int m = 0; m < middles.count(); m++) {
            boolean lost = !(Space.distance(new double[] {x[0][m], x[1][m], x[2][m]}, middles.point(m)) < step);
            for (int a = 0; a < 3 && lost; a++) {
                x[a][m] = middles.x()[a][m];
            }
        }
        for (Triangulation.RimEdge edge : flat.rim()) {
            int[] nodes = flat.nodes(edge);
            if (marks.get(nodes[0]) == 0 || marks.get(nodes[1]) == 0) {
                throw new InputException(
                        "nodes",
                        "the rim near " + PointFunction.show(points.get(nodes[0]))
                                + " was not found: the nodes are too few, or a formula is not finite just beyond it");
            }
            int m = nodes[2] - points.size();
            double length = Space.distance(points.get(nodes[0]), points.get(nodes[1]));
            trimming.onto(middles.point(m), Long.lowestOneBit(marks.get(nodes[0]) & marks.get(nodes[1])), length / 4)
                    .ifPresent(point -> IntStream.range(0, 3).forEach(a -> x[a][m] = point[a]));
        }
        return new Oriented(x, trimming.level.normals(x));
    }
}
