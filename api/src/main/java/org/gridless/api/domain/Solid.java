package org.gridless.api.domain;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.InputException;

/**
 * The solid inside a closed surface of triangles, as in an STL file. The order of a triangle's vertices does not
 * matter: a shell wholly inside another is a void, and bodies that touch or overlap are united.
 */
public final class Solid implements Domain {
    /** The most triangles. */
    public static final int MAX_TRIANGLES = 2_000_000;

    /** Vertices that are closer than this share of the bounding box's diagonal differ by rounding only. */
    public static final double ROUNDING = 1e-6;

    /** The default of {@link #crease()}. */
    public static final double CREASE = 30;

    static final String KEY = "domain.stl";

    private final TriangleMesh surface;
    private final List<String> repairs;
    private final double crease;

    Solid(TriangleMesh surface, List<String> repairs, double crease) {
        this.crease = crease;
        this.surface = surface;
        this.repairs = List.copyOf(repairs);
    }

    /**
     * The solid with a copy of these coordinates: x, y and z of three vertices for each triangle. A surface that is not
     * closed as it stands is mended: vertices that differ by {@link #ROUNDING} become one, repeated and empty triangles
     * are dropped, and a vertex on another triangle's edge splits that edge.
     *
     * @throws InputException if a gap remains; the message gives its place and size
     */
    public static Solid of(double[] coordinates) {
        if (coordinates.length % 9 != 0
                || coordinates.length > 9 * MAX_TRIANGLES
                || !Arrays.stream(coordinates).allMatch(Double::isFinite)) {
            throw new InputException(
                    KEY, "needs nine finite coordinates for each of at most " + MAX_TRIANGLES + " triangles");
        }
        return new SurfaceRepair(coordinates).solid();
    }

    /**
     * The same with another {@link #crease()}.
     *
     * @throws InputException unless it is at least 0 and below 89
     */
    public Solid withCrease(double degrees) {
        InputException.require(
                degrees >= 0 && degrees < 89, "domain.crease", "must be at least 0 and below 89 degrees");
        return new Solid(surface, repairs, degrees);
    }

    /** The angle in degrees up to which two triangles stand for one smooth face; an edge that turns by more is sharp. */
    public double crease() {
        return crease;
    }

    @Override
    public int dimension() {
        return 3;
    }

    /** The number of triangles, after mending. */
    public int triangles() {
        return surface.triangles();
    }

    /** A copy of one of a triangle's three vertices. */
    public double[] vertex(int triangle, int corner) {
        return surface.vertex(surface.corner(triangle, corner));
    }

    /** The closed surface, after mending. The shells of its bodies may still cross. */
    public TriangleMesh surface() {
        return surface;
    }

    /** What was mended, in words; empty if nothing was. */
    public List<String> repairs() {
        return repairs;
    }
}
