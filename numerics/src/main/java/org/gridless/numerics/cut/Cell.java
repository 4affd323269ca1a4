package org.gridless.numerics.cut;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.parallel.Lazy;
import org.jspecify.annotations.Nullable;

/**
 * A piece of the domain, known by its surface: walls in the domain's boundary, and faces toward other cells. Its shape
 * never changes; but its faces are divided when a neighbor is cut, and it learns its parts when it is cut itself.
 */
public final class Cell {
    /** Its pieces of the domain's boundary. */
    public final List<Polygon> walls;

    /** Its centroid, axes and extents. */
    public final Frame frame;

    /** The number of the region, between the jumps of the coefficients, in which it lies. */
    public final int region;

    /** Its whole surface as it was cut out, with outward normals. */
    public final List<Polygon> surface;

    final List<Face> faces = new ArrayList<>();
    final List<Seam> seams;
    final @Nullable Cell parent;

    /** Whether it is known to be convex, as its parts then are. */
    boolean convex;

    /** Once it is cut: the two sides of a plane, or else its separate pieces. */
    List<Cell> parts = List.of();

    @Nullable
    Plane plane;

    /** A point this near the plane may lie on a wall in it, where only one part reaches. */
    double margin;

    private final Lazy<Boundary> indexed;

    Cell(List<Polygon> walls, List<Polygon> surface, List<Seam> seams, int region, @Nullable Cell parent) {
        this.walls = walls;
        this.surface = surface;
        this.seams = seams;
        this.region = region;
        this.parent = parent;
        Frame own = Frame.of(surface);
        frame = own;
        convex = parent != null && parent.convex;
        indexed = new Lazy<>(() -> new Boundary(
                own.dimension(), surface.stream().map(Polygon::facet).toList()));
    }

    /** A copy of the list of its present faces. */
    public List<Face> faces() {
        return List.copyOf(faces);
    }

    /** The cell that it was cut from. */
    public Optional<Cell> parent() {
        return Optional.ofNullable(parent);
    }

    /** The least and the greatest height of its vertices over a plane. */
    public double[] range(Plane over) {
        double[] range = {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
        for (Polygon polygon : surface) {
            for (double[] vertex : polygon.vertices()) {
                double height = over.height(vertex);
                range[0] = Math.min(range[0], height);
                range[1] = Math.max(range[1], height);
            }
        }
        return range;
    }

    /** Whether a point lies inside. */
    public boolean encloses(double[] point) {
        return frame.distance(point) == 0 && indexed.get().encloses(point);
    }

    /** The part that a point belongs to, once it is cut. */
    Cell partAt(double[] point) {
        int side = plane == null ? 0 : plane.side(point, margin);
        return side == 0 ? nearest(parts, point) : parts.get((side + 1) / 2);
    }

    /** The one of some cells that holds a point, or else is nearest to it. */
    static Cell nearest(List<Cell> cells, double[] point) {
        List<Cell> sorted = new ArrayList<>(cells);
        sorted.sort(Comparator.comparingDouble(cell -> cell.frame.distance(point)));
        Cell best = sorted.get(0);
        if (sorted.size() == 1
                || (best.frame.distance(point) == 0 && sorted.get(1).frame.distance(point) > best.frame.least() / 20)) {
            return best;
        }
        double least = Double.POSITIVE_INFINITY;
        for (Cell cell : sorted) {
            if (cell.frame.distance(point) >= least) {
                break;
            }
            double distance = cell.encloses(point) ? 0 : Space.distance(cell.nearestOnSurface(point), point);
            if (distance < least) {
                least = distance;
                best = cell;
            }
        }
        return best;
    }

    /** The point of its surface that is nearest to another. */
    public double[] nearestOnSurface(double[] point) {
        for (double reach = frame.distance(point) + 1e-3 * frame.least(); Double.isFinite(reach); reach *= 4) {
            List<Facet> near = indexed.get().within(point, reach);
            if (!near.isEmpty()) {
                return near.get(0).nearest(point);
            }
        }
        return frame.center();
    }
}
