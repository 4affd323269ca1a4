package org.gridless.api.domain;

import java.util.Arrays;
import org.gridless.api.InputException;

/** Triangles in space that share their vertices by number, from 0. Immutable. */
public final class TriangleMesh {
    private final double[] coordinates;
    private final int[] corners;

    /** Takes the arrays as they are. */
    TriangleMesh(double[] coordinates, int[] corners) {
        this.coordinates = coordinates;
        this.corners = corners;
    }

    /**
     * The mesh with a copy of these arrays.
     *
     * @param coordinates x, y and z of each vertex
     * @param corners three numbers of vertices for each triangle
     * @throws InputException unless the coordinates are finite, and each number is that of a vertex
     */
    public static TriangleMesh of(double[] coordinates, int[] corners) {
        InputException.require(
                coordinates.length % 3 == 0 && Arrays.stream(coordinates).allMatch(Double::isFinite),
                "domain",
                "a vertex needs three finite coordinates");
        InputException.require(
                corners.length % 3 == 0 && Arrays.stream(corners).allMatch(v -> v >= 0 && v < coordinates.length / 3),
                "domain",
                "a triangle needs three of the " + coordinates.length / 3 + " vertices, numbered from 0");
        return new TriangleMesh(coordinates.clone(), corners.clone());
    }

    /** The number of vertices. */
    public int vertices() {
        return coordinates.length / 3;
    }

    /** The number of triangles. */
    public int triangles() {
        return corners.length / 3;
    }

    /** A copy of the coordinates of a vertex. */
    public double[] vertex(int number) {
        return Arrays.copyOfRange(coordinates, 3 * number, 3 * number + 3);
    }

    /** The number of one of a triangle's three vertices. */
    public int corner(int triangle, int corner) {
        return corners[3 * triangle + corner];
    }

    /** The mesh with its coordinates multiplied by a factor. */
    public TriangleMesh scaled(double factor) {
        return of(Arrays.stream(coordinates).map(c -> factor * c).toArray(), corners);
    }

    /** The mesh without unused vertices, and with its seams closed as those of a {@link Solid} are. */
    TriangleMesh joined() {
        return new SurfaceRepair(coordinates, corners).mesh();
    }
}
