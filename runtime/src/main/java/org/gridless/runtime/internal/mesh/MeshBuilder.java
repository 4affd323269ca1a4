package org.gridless.runtime.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Solid;
import org.gridless.api.domain.TriangleMesh;
import org.gridless.numerics.geometry.Space;

/** Collects the vertices and the faces of a file, and cuts the faces into triangles. For one reading. */
final class MeshBuilder {
    static final int MAX_VERTICES = 3 * Solid.MAX_TRIANGLES;

    /** Cutting a face that is not convex costs up to the cube of its corners. */
    static final int MAX_CORNERS = 1000;

    private final Function<String, InputException> error;
    private double[] coordinates = new double[96];
    private int vertices;

    /** Each face as its number of corners, and then those. */
    private final IntStream.Builder faces = IntStream.builder();

    private int triangles;
    private int highest = -1;

    /** Takes what makes the exception for a mistake at the reader's place. */
    MeshBuilder(Function<String, InputException> error) {
        this.error = error;
    }

    int vertices() {
        return vertices;
    }

    void addVertex(double[] point) {
        if (!Double.isFinite(point[0] + point[1] + point[2])) {
            throw error.apply("vertex " + (vertices + 1) + " is not finite");
        }
        if (vertices == MAX_VERTICES) {
            throw error.apply("has more than " + MAX_VERTICES + " vertices");
        }
        if (3 * vertices == coordinates.length) {
            coordinates = Arrays.copyOf(coordinates, 2 * coordinates.length);
        }
        System.arraycopy(point, 0, coordinates, 3 * vertices++, 3);
    }

    /** Takes vertices by their numbers from 0. A face of fewer than three is a line or a point, and is left out. */
    void addFace(int[] corners) {
        if (corners.length < 3) {
            return;
        }
        triangles += corners.length - 2;
        if (triangles > Solid.MAX_TRIANGLES) {
            throw error.apply("has more than " + Solid.MAX_TRIANGLES + " triangles");
        }
        faces.add(corners.length);
        for (int corner : corners) {
            if (corner < 0) {
                throw error.apply("a face names a vertex before the first");
            }
            highest = Math.max(highest, corner);
            faces.add(corner);
        }
    }

    TriangleMesh build() {
        if (highest >= vertices) {
            throw error.apply("a face names vertex " + (highest + 1L) + ", and the file has " + vertices);
        }
        int[] all = faces.build().toArray();
        IntStream.Builder corners = IntStream.builder();
        for (int at = 0; at < all.length; at += all[at] + 1) {
            int[] face = Arrays.copyOfRange(all, at + 1, at + 1 + all[at]);
            if (face.length == 3) {
                Arrays.stream(face).forEach(corners);
            } else {
                clipEars(face, corners);
            }
        }
        return TriangleMesh.of(
                Arrays.copyOf(coordinates, 3 * vertices), corners.build().toArray());
    }

    /** A convex face becomes the fan from its first corner. */
    private void clipEars(int[] face, IntStream.Builder out) {
        double[] normal = new double[3];
        for (int k = 2; k < face.length; k++) {
            normal = Space.step(normal, 1, turn(face[0], face[k - 1], face[k]));
        }
        List<Integer> left = new ArrayList<>(Arrays.stream(face).boxed().toList());
        while (left.size() > 2) {
            int ear = 1;
            while (ear <= left.size() && !isEar(left, ear, normal)) {
                ear++;
            }
            // A face that crosses itself may have no ear.
            for (int k = -1; k <= 1; k++) {
                out.add(left.get((ear + k) % left.size()));
            }
            left.remove(ear % left.size());
        }
    }

    private boolean isEar(List<Integer> face, int place, double[] normal) {
        int a = face.get((place - 1) % face.size());
        int b = face.get(place % face.size());
        int c = face.get((place + 1) % face.size());
        return Space.dot(turn(a, b, c), normal) > 0
                && face.stream()
                        .filter(v -> v != a && v != b && v != c)
                        .noneMatch(v -> Space.dot(turn(a, b, v), normal) > 0
                                && Space.dot(turn(b, c, v), normal) > 0
                                && Space.dot(turn(c, a, v), normal) >= 0);
    }

    private double[] turn(int a, int b, int c) {
        return Space.cross(Space.minus(point(b), point(a)), Space.minus(point(c), point(a)));
    }

    private double[] point(int vertex) {
        return Arrays.copyOfRange(coordinates, 3 * vertex, 3 * vertex + 3);
    }
}
