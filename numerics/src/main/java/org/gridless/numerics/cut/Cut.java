package org.gridless.numerics.cut;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The two sides of a cell, for one plane. Nothing changes until it is {@link #commit committed}. */
final class Cut {
    /** A side whose surface misses closing by more than this share of its area, or that is this share of the cell, is lost in rounding. */
    private static final double OPEN = 1e-5;

    private static final double SLIVER = 1e-9;

    final List<Polygon> section;
    private final Cell cell;
    private final Plane plane;
    private final double tolerance;
    private final List<List<Polygon>> surfaces;

    /** Vertices within a tolerance of the plane count as in it. The section gets a label. */
    Cut(Cell cell, Plane plane, int label, double tolerance) {
        this.cell = cell;
        this.plane = plane;
        this.tolerance = tolerance;
        Section found = new Section(plane, cell.frame, tolerance);
        surfaces = sides(cell.surface, 1, found);
        section = found.polygons(label);
        for (Polygon polygon : section) {
            surfaces.get(0).add(polygon);
            surfaces.get(1).add(polygon.flipped());
        }
    }

    /**
     * The polygons behind the plane, and those in front. One in the plane goes to the side on which the cell lies.
     *
     * @param outward 1 if their normals point out of the cell, and else -1
     */
    private List<List<Polygon>> sides(List<Polygon> polygons, int outward, @Nullable Section edges) {
        List<List<Polygon>> sides = List.of(new ArrayList<>(), new ArrayList<>());
        for (Polygon polygon : polygons) {
            double lowest = polygon.lowest(plane);
            double highest = polygon.highest(plane);
            boolean behind = lowest < -tolerance;
            boolean ahead = highest > tolerance;
            if (!behind && !ahead) {
                sides.get(outward * Space.dot(polygon.normal(), plane.normal()) > 0 ? 0 : 1)
                        .add(polygon);
            }
            for (int side = behind ? -1 : 1; side <= (ahead ? 1 : -1); side += 2) {
                Polygon part = behind && ahead ? polygon.part(plane, side, tolerance) : polygon;
                sides.get((side + 1) / 2).add(part);
                if (edges != null && lowest <= tolerance && highest >= -tolerance) {
                    edges.add(part, side);
                }
            }
        }
        return sides;
    }

    /** Replaces the cell by its two sides, in its neighbors too; empty if one of them is nothing, or is not closed. */
    Optional<List<Cell>> commit() {
        if (!isClosed(surfaces.get(0), tolerance) || !isClosed(surfaces.get(1), tolerance)) {
            return Optional.empty();
        }
        List<List<Polygon>> walls = sides(cell.walls, 1, null);
        List<Cell> parts = new ArrayList<>();
        for (int k = 0; k < 2; k++) {
            List<Seam> seams = new ArrayList<>();
            for (Seam seam : cell.seams) {
                seam.part(plane, 2 * k - 1, tolerance).ifPresent(seams::add);
            }
            Cell part = new Cell(walls.get(k), surfaces.get(k), seams, cell.region, cell);
            if (!(part.frame.volume() > SLIVER * cell.frame.volume())) {
                return Optional.empty();
            }
            parts.add(part);
        }
        for (Face face : cell.faces) {
            List<List<Polygon>> pieces = sides(face.polygons, face.near == cell ? 1 : -1, null);
            face.other(cell).faces.remove(face);
            for (int k = 0; k < 2; k++) {
                Face.link(
                        face.near == cell ? parts.get(k) : face.near,
                        face.far == cell ? parts.get(k) : face.far,
                        pieces.get(k));
            }
        }
        Face.link(parts.get(0), parts.get(1), section);
        cell.faces.clear();
        cell.parts = parts;
        cell.plane = plane;
        cell.margin = 10 * tolerance;
        return Optional.of(parts);
    }

    /** Whether the normals of a surface add up to nothing, as far as gaps of a tolerance allow. */
    static boolean isClosed(List<Polygon> surface, double tolerance) {
        double[] sum = new double[3];
        double area = 0;
        for (Polygon polygon : surface) {
            Vectors.add(polygon.area(), polygon.normal(), sum);
            area += polygon.area();
        }
        if (!(area > 0)) {
            return false;
        }
        double rim = surface.get(0).vertices().length == 2 ? 1 : Math.sqrt(area);
        return Space.length(sum) <= OPEN * area + 10 * tolerance * rim;
    }
}
