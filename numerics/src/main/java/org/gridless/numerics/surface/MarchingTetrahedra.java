package org.gridless.numerics.surface;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.sparse.Memory;

/** Triangles on a level set, from a grid whose cubes are cut into six tetrahedra each (Doi and Koide, 1991). For one use. */
final class MarchingTetrahedra {
    /** The corners of a cube, by their bits x, y, z, on each path along its edges from 0 to 7. */
    private static final int[][] TETRAHEDRA = {
        {0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}
    };

    /** The grid reaches this many cells beyond its box, shifted so that it meets no plane of symmetry. */
    private static final double[] MARGINS = {2.37, 2.29, 2.43};

    /** The crossings of the grid's edges, by linear interpolation. */
    final Points vertices = new Points(3);

    private final IntStream.Builder corners = IntStream.builder();
    private final Map<Long, Integer> numbers = new HashMap<>();
    private final Bounds box;
    private final double step;
    private final int[] counts = new int[3];
    private final double[] values = new double[8];
    private final int[] cube = new int[3];

    /** The {@link #crossedEdges} of each pattern of signs that has been met. */
    private final int[][] edges = new int[256][];

    /** @param level its values at some points; NaN where it has none */
    MarchingTetrahedra(Function<Points, double[]> level, Bounds box, double step, Run run) {
        this.box = box;
        this.step = step;
        for (int a = 0; a < 3; a++) {
            counts[a] = (int) Math.ceil(box.side(a) / step + 2 * MARGINS[a]) + 1;
        }
        Memory.require(100.0 * counts[0] * counts[1], "the grid that finds the surface", "Shrink the box.");
        double[] below = layer(level, 0);
        for (cube[2] = 0; cube[2] + 1 < counts[2]; cube[2]++) {
            run.checkpoint("finding the surface", (double) cube[2] / counts[2]);
            double[] above = layer(level, cube[2] + 1);
            for (cube[1] = 0; cube[1] + 1 < counts[1]; cube[1]++) {
                for (cube[0] = 0; cube[0] + 1 < counts[0]; cube[0]++) {
                    visit(below, above);
                }
            }
            below = above;
        }
    }

    /** Three vertices for each triangle, counterclockwise as seen from where the formula is positive. */
    int[] corners() {
        return corners.build().toArray();
    }

    private double coordinate(int axis, int index) {
        return box.min(axis) + (index - MARGINS[axis]) * step;
    }

    private double[] layer(Function<Points, double[]> level, int k) {
        Points points = new Points(3);
        points.resize(counts[0] * counts[1]);
        for (int e = 0; e < points.count(); e++) {
            points.axis(0)[e] = coordinate(0, e % counts[0]);
            points.axis(1)[e] = coordinate(1, e / counts[0]);
            points.axis(2)[e] = coordinate(2, k);
        }
        return level.apply(points);
    }

    private void visit(double[] below, double[] above) {
        int negative = 0;
        boolean finite = true;
        for (int c = 0; c < 8; c++) {
            values[c] = (c < 4 ? below : above)[cube[0] + (c & 1) + counts[0] * (cube[1] + (c >> 1 & 1))];
            negative |= values[c] < 0 ? 1 << c : 0;
            finite &= Double.isFinite(values[c]);
        }
        if (!finite) {
            return;
        }
        if (edges[negative] == null) {
            edges[negative] = crossedEdges(negative);
        }
        int[] crossed = edges[negative];
        for (int e = 0; e < crossed.length; e += 2) {
            corners.add(crossing(crossed[e], crossed[e + 1]));
        }
    }

    /** The edges that the triangles of a cube have their corners on, given its negative corners as bits. */
    private static int[] crossedEdges(int negative) {
        IntStream.Builder all = IntStream.builder();
        for (int[] tetrahedron : TETRAHEDRA) {
            int[] in = IntStream.of(tetrahedron)
                    .filter(c -> (negative >> c & 1) == 1)
                    .toArray();
            int[] out = IntStream.of(tetrahedron)
                    .filter(c -> (negative >> c & 1) == 0)
                    .toArray();
            if (in.length == 2) {
                triangle(all, in[0], out[0], in[0], out[1], in[1], out[1]);
                triangle(all, in[0], out[0], in[1], out[1], in[1], out[0]);
            } else if (in.length == 1) {
                triangle(all, in[0], out[0], in[0], out[1], in[0], out[2]);
            } else if (in.length == 3) {
                triangle(all, in[0], out[0], in[1], out[0], in[2], out[0]);
            }
        }
        return all.build().toArray();
    }

    /** Adds three edges, each as its negative corner and then its positive one. Their middles decide the sense. */
    private static void triangle(IntStream.Builder all, int... ends) {
        double[][] middles = new double[3][];
        for (int k = 0; k < 3; k++) {
            middles[k] = Space.step(offset(ends[2 * k]), 1, offset(ends[2 * k + 1]));
        }
        double[] normal = Space.cross(Space.minus(middles[1], middles[0]), Space.minus(middles[2], middles[0]));
        boolean forward = Space.dot(normal, Space.minus(offset(ends[1]), offset(ends[0]))) > 0;
        for (int k = 0; k < 3; k++) {
            int edge = forward ? k : 2 - k;
            all.add(ends[2 * edge]).add(ends[2 * edge + 1]);
        }
    }

    private static double[] offset(int corner) {
        return new double[] {corner & 1, corner >> 1 & 1, corner >> 2};
    }

    private int crossing(int from, int to) {
        int low = Math.min(from, to);
        long place = cube[0]
                + (low & 1)
                + counts[0] * (cube[1] + (low >> 1 & 1) + (long) counts[1] * (cube[2] + (low >> 2)));
        return numbers.computeIfAbsent(8 * place + (from ^ to), key -> {
            double[] point = Space.step(
                    offset(from), values[from] / (values[from] - values[to]), Space.minus(offset(to), offset(from)));
            for (int a = 0; a < 3; a++) {
                point[a] = coordinate(a, cube[a]) + step * point[a];
            }
            vertices.add(point);
            return vertices.count() - 1;
        });
    }
}
