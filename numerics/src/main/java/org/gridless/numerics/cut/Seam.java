package org.gridless.numerics.cut;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;

/**
 * A segment, or a point, near which the solution changes over a short distance: where two boundary entries meet on a
 * smooth wall, or at a narrow peak of the data.
 *
 * @param directions unit vectors along which the cells that touch it must be short; the first is across it, in the wall
 * @param scale the width of the patch that it bounds
 * @param uncut whether cells are still to be cut along it
 */
public record Seam(double[] from, double[] to, List<double[]> directions, double scale, boolean uncut) {
    /** A cell that touches a seam is at most this many times as wide as its patch. */
    private static final double WIDEST = 8;

    /** Cells that lead up to something small shrink by this factor from one to the next. */
    static final double GRADING = 3.5;

    /** A plane follows the seams in a cell if it holds this share of their length. */
    private static final double FOLLOWED = 0.2;

    private static final int TRIED = 16;

    /** A peak of some width. */
    public static Seam peak(double[] center, double width, int dimension) {
        return new Seam(
                center,
                center,
                IntStream.range(0, dimension).mapToObj(a -> Space.axis(a, 1)).toList(),
                width / 2,
                false);
    }

    /** Where the labels of a boundary change, other than at its sharp edges. */
    static List<Seam> between(Boundary boundary, double tolerance) {
        int labels = 1 + boundary.facets().stream().mapToInt(Facet::label).max().orElse(0);
        double[] areas = new double[labels];
        double[] rims = new double[labels];
        int[] counts = new int[labels];
        for (Facet facet : boundary.facets()) {
            areas[facet.label()] += facet.measure();
            counts[facet.label()]++;
        }
        List<Seam> seams = new ArrayList<>();
        List<int[]> sides = new ArrayList<>();
        int commonest = IntStream.range(0, labels)
                .reduce((a, b) -> counts[b] > counts[a] ? b : a)
                .orElseThrow();
        for (Facet facet : boundary.facets()) {
            double[][] v = facet.vertices();
            for (int k = 0; k < v.length && facet.label() != commonest; k++) {
                double[] to = v.length == 2 ? v[k] : v[(k + 1) % v.length];
                double[] middle = Space.mean(new double[][] {v[k], to});
                double[] along = v.length == 2 ? Space.axis(2, 1) : Space.minus(to, v[k]);
                int beyond = Space.length(along) > tolerance ? beyond(boundary, facet, middle, tolerance) : -1;
                if (beyond == commonest || beyond > facet.label()) {
                    double[] across = Space.unit(Space.cross(along, facet.normal()));
                    seams.add(new Seam(v[k], to, List.of(across, facet.normal()), 0, true));
                    sides.add(new int[] {facet.label(), beyond});
                    rims[facet.label()] += Space.length(along);
                    rims[beyond] += Space.length(along);
                }
            }
        }
        return IntStream.range(0, seams.size())
                .mapToObj(k -> new Seam(
                        seams.get(k).from,
                        seams.get(k).to,
                        seams.get(k).directions,
                        Arrays.stream(sides.get(k))
                                .mapToDouble(label -> 2 * areas[label] / rims[label])
                                .min()
                                .orElseThrow(),
                        true))
                .toList();
    }

    private static int beyond(Boundary boundary, Facet facet, double[] point, double tolerance) {
        for (Facet other : boundary.near(point, tolerance)) {
            if (other.label() != facet.label()
                    && Space.dot(other.normal(), facet.normal()) > Math.sqrt(0.6)
                    && Space.distance(other.nearest(point), point) <= tolerance) {
                return other.label();
            }
        }
        return -1;
    }

    /** The same after the cells beside it were joined again. */
    Seam reopened() {
        return new Seam(from, to, directions, scale, true);
    }

    double[] middle() {
        return Space.mean(new double[][] {from, to});
    }

    /** The part on one side of a plane, -1 or 1. One in the plane is on both sides, and needs no more cuts. */
    Optional<Seam> part(Plane plane, int side, double tolerance) {
        int first = side * plane.side(from, tolerance);
        int second = side * plane.side(to, tolerance);
        if (first == 0 && second == 0) {
            return Optional.of(new Seam(from, to, directions, scale, false));
        } else if (first <= 0 && second <= 0) {
            // A cell that a point misses by little feels it too.
            return from == to && Math.abs(plane.height(from)) < scale
                    ? Optional.of(new Seam(from, to, directions, scale, false))
                    : Optional.empty();
        } else if (first >= 0 && second >= 0) {
            return Optional.of(this);
        }
        double[] crossing = plane.crossing(from, to);
        return Optional.of(new Seam(first > 0 ? from : crossing, first > 0 ? crossing : to, directions, scale, uncut));
    }

    /** The next cut that a cell's seams ask for: first toward them, and then along them. */
    static Optional<Plane> cutOf(Cell cell, double tolerance) {
        List<Seam> tried = new ArrayList<>();
        for (int k = 0; k < Math.min(TRIED, cell.seams.size()); k++) {
            tried.add(cell.seams.get((int) ((k + 0.5) * cell.seams.size() / Math.min(TRIED, cell.seams.size()))));
        }
        Plane toward = null;
        double worst = 1;
        for (Seam seam : tried) {
            for (double[] direction : seam.directions) {
                Plane through = Plane.through(seam.middle(), direction);
                double[] range = cell.range(through);
                double far = -range[0] > range[1] ? range[0] : range[1];
                double excess = Math.abs(far) / (WIDEST * seam.scale);
                if (excess > worst) {
                    worst = excess;
                    toward = new Plane(direction, through.offset() + far / GRADING);
                }
            }
        }
        return toward != null ? Optional.of(toward) : along(cell, tolerance);
    }

    private static Optional<Plane> along(Cell cell, double tolerance) {
        List<Seam> open = cell.seams.stream().filter(Seam::uncut).toList();
        double most = FOLLOWED * open.stream().mapToDouble(Seam::length).sum();
        Plane best = null;
        for (int k = 0; k < open.size(); k += 1 + open.size() / TRIED) {
            Plane plane =
                    Plane.through(open.get(k).middle(), open.get(k).directions.get(0));
            double held = open.stream()
                    .filter(seam -> plane.side(seam.from, tolerance) == 0 && plane.side(seam.to, tolerance) == 0)
                    .mapToDouble(Seam::length)
                    .sum();
            double[] range = cell.range(plane);
            if (held >= most
                    && Math.min(-range[0], range[1]) > 1e-3 * Math.min(open.get(k).scale, range[1] - range[0])) {
                most = held;
                best = plane;
            }
        }
        return Optional.ofNullable(best);
    }

    private double length() {
        return from == to ? 1 : Space.distance(from, to);
    }
}
