package org.gridless.numerics.cut;

import java.util.List;
import org.gridless.numerics.geometry.Space;

/** Where two cells meet. The normals of its polygons point from the near cell into the far one. Immutable. */
public final class Face {
    public final Cell near;
    public final Cell far;
    public final List<Polygon> polygons;

    /** Whether its polygons all have one normal; one between two materials may be curved. */
    public final boolean flat;

    private Face(Cell near, Cell far, List<Polygon> polygons) {
        this.near = near;
        this.far = far;
        this.polygons = polygons;
        flat = areParallel(polygons);
    }

    /** Whether some polygons all have one normal. */
    public static boolean areParallel(List<Polygon> polygons) {
        double[] first = polygons.get(0).normal();
        for (Polygon polygon : polygons) {
            if (polygon.normal() != first && Space.distance(first, polygon.normal()) > 1e-13) {
                return false;
            }
        }
        return true;
    }

    /** Joins two cells by some polygons, if there are any. */
    static void link(Cell near, Cell far, List<Polygon> polygons) {
        if (!polygons.isEmpty()) {
            Face face = new Face(near, far, polygons);
            near.faces.add(face);
            far.faces.add(face);
        }
    }

    /** The cell beyond it. */
    public Cell other(Cell own) {
        return own == near ? far : near;
    }

    /** Its polygons, with normals that point out of one of its cells. */
    List<Polygon> outOf(Cell own) {
        return own == near ? polygons : polygons.stream().map(Polygon::flipped).toList();
    }
}
