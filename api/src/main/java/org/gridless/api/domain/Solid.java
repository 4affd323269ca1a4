package org.gridless.api.domain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.gridless.api.InputException;

/**
 * The solid inside a closed surface of triangles, as in an STL file. Equal vertices are one, and their order does not
 * matter: a point is inside if a ray from it crosses the surface an odd number of times.
 */
public final class Solid implements Domain {
    /** The most triangles. */
    public static final int MAX_TRIANGLES = 2_000_000;

    private static final String KEY = "domain.stl";

    private final double[] coordinates;

    private Solid(double[] coordinates) {
        this.coordinates = coordinates;
    }

    /**
     * The solid with a copy of these coordinates: x, y and z of three vertices for each triangle. A triangle with two
     * equal vertices is dropped.
     *
     * @throws InputException unless every edge belongs to exactly two triangles
     */
    public static Solid of(double[] coordinates) {
        if (coordinates.length % 9 != 0
                || coordinates.length > 9 * MAX_TRIANGLES
                || !Arrays.stream(coordinates).allMatch(Double::isFinite)) {
            throw new InputException(
                    KEY, "needs nine finite coordinates for each of at most " + MAX_TRIANGLES + " triangles");
        }
        Map<List<Double>, Integer> numbers = new HashMap<>();
        List<List<Double>> vertices = new ArrayList<>();
        DoubleStream.Builder kept = DoubleStream.builder();
        LongStream.Builder edges = LongStream.builder();
        for (int start = 0; start < coordinates.length; start += 9) {
            int[] corner = new int[3];
            for (int k = 0; k < 3; k++) {
                List<Double> vertex = Arrays.stream(coordinates, start + 3 * k, start + 3 * k + 3)
                        .mapToObj(c -> c + 0.0)
                        .toList();
                corner[k] = numbers.computeIfAbsent(vertex, v -> {
                    vertices.add(v);
                    return vertices.size() - 1;
                });
            }
            if (corner[0] != corner[1] && corner[1] != corner[2] && corner[2] != corner[0]) {
                Arrays.stream(coordinates, start, start + 9).forEach(kept);
                for (int k = 0; k < 3; k++) {
                    edges.add((long) Math.min(corner[k], corner[(k + 1) % 3]) << 32
                            | Math.max(corner[k], corner[(k + 1) % 3]));
                }
            }
        }
        requireClosed(edges.build().sorted().toArray(), vertices);
        return new Solid(kept.build().toArray());
    }

    @Override
    public int dimension() {
        return 3;
    }

    public int triangles() {
        return coordinates.length / 9;
    }

    /** A copy of one of a triangle's three vertices. */
    public double[] vertex(int triangle, int corner) {
        return Arrays.copyOfRange(coordinates, 9 * triangle + 3 * corner, 9 * triangle + 3 * corner + 3);
    }

    private static void requireClosed(long[] edges, List<List<Double>> vertices) {
        if (edges.length == 0) {
            throw new InputException(KEY, "holds no triangle");
        }
        int first = 0;
        for (int k = 1; k <= edges.length; k++) {
            if (k == edges.length || edges[k] != edges[first]) {
                if (k - first != 2) {
                    throw new InputException(
                            KEY,
                            "the surface is not closed: the edge from " + vertices.get((int) (edges[first] >> 32))
                                    + " to " + vertices.get((int) edges[first]) + " belongs to " + (k - first)
                                    + " triangles, not 2");
                }
                first = k;
            }
        }
    }
}
