package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.numerics.cut.Cell;
import org.gridless.numerics.cut.Curvature;
import org.gridless.numerics.cut.CutSolid;
import org.gridless.numerics.cut.Plane;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;

/** How one marked cell is refined: by a higher degree where its solution is smooth, and else by cuts. */
final class CellChange {
    /** In two and three dimensions, the degree is raised while the coefficients fall by this factor or more. */
    private static final double[] SMOOTH = {0.4, 0.36};

    /** Beside a watched gradient, a cell spans at least so many facets for each degree: it must not see their edges. */
    private static final double FACETS_A_DEGREE = 0.25;

    /** A cut keeps this share of its cell from a watched gradient: a polynomial is poorest at its cell's edge. */
    private static final double CLEAR = 0.15;

    /** No cell below this share of the domain is cut. */
    private static final double FINEST = 1e-9;

    /** A solution is singular at one end of its cell if {@link Smoothness#roughEnds} is longer than this. */
    private static final double ONE_SIDED = 0.6;

    /** A further degree, or a further cut toward a singular point, is expected to lower the error by this factor. */
    private static final double GAIN = 4.5;

    /** In the plane, so many of them may be taken at once. In space a step too many would cost more than a round. */
    private static final int MAX_DEGREES = 3;

    private static final int MAX_CUTS = 4;

    private final CutSolid solid;
    private final Cell cell;
    private final int d;
    private final int degree;
    private final Smoothness smoothness;
    private final boolean smooth;
    private final double steps;

    /** Along each axis, the width of the facets that must not be resolved. */
    private final double[] facets;

    /**
     * Looks at the solution on a cell.
     *
     * @param excess the cell's share of the error, over the tolerance
     * @param watched the points of gradients beside which the facets must not be resolved
     */
    CellChange(CutSolid solid, LocalSpace space, List<double[]> functions, double excess, List<double[]> watched) {
        this.solid = solid;
        cell = space.cell;
        d = space.form.dimension;
        degree = space.powers.degree;
        smoothness = new Smoothness(space, functions);
        smooth = !(smoothness.decay() > SMOOTH[d - 2]);
        steps = d == 2 && excess > 1 ? Math.log(excess) / Math.log(GAIN) : 0;
        facets = new double[d];
        if (watched.stream().anyMatch(point -> cell.frame.distance(point) <= cell.frame.least() / 2)) {
            cell.walls.forEach(wall -> wall.creases().forEach(this::heed));
        }
    }

    /** Only a cut across the axis that spans most facets would lay them bare. */
    private void heed(Curvature.Crease crease) {
        IntToDoubleFunction cosine =
                a -> Math.abs(Space.dot(crease.across(), cell.frame.axes()[a]));
        int axis = IntStream.range(0, d)
                .boxed()
                .max(Comparator.comparingDouble(a -> cell.frame.side(a) * cosine.applyAsDouble(a)))
                .orElseThrow();
        if (Math.abs(crease.turn()) > solid.allowed) {
            facets[axis] = Math.max(facets[axis], crease.width() * cosine.applyAsDouble(axis));
        }
    }

    /** Whether the cell could have one more degree. */
    boolean mayRise() {
        return degree < Powers.MAX_DEGREE[d - 2]
                && IntStream.range(0, d)
                        .allMatch(a -> cell.frame.side(a) >= FACETS_A_DEGREE * (degree + 1) * facets[a]);
    }

    /** Whether a higher degree gains more than a cut. */
    boolean prefersDegree() {
        return smooth || axes().length == 0;
    }

    int raisedDegree() {
        int more = Vectors.largest(facets) > 0 ? 1 : Math.min(MAX_DEGREES, 1 + (int) steps);
        return Math.min(Powers.MAX_DEGREE[d - 2], degree + more);
    }

    /** Whether a part of the cell gets one more degree: halving gains less at a watched point than that does. */
    boolean raises(Cell part) {
        return !solid.watchedIn(part).isEmpty()
                && Vectors.largest(facets) * 2 * degree * FACETS_A_DEGREE <= part.frame.least();
    }

    private int[] axes() {
        return Arrays.stream(smoothness.axes())
                .filter(a -> cell.frame.side(a) >= 2 * FACETS_A_DEGREE * degree * facets[a])
                .filter(a ->
                        cell.frame.side(a) > FINEST * solid.boundary.bounds().size())
                .toArray();
    }

    /** Cuts the cell, and returns its parts; itself if it cannot be cut. */
    List<Cell> cut() {
        int[] axes = axes();
        double[] ends = smoothness.roughEnds();
        boolean singular = !smooth && Vectors.norm(ends) > ONE_SIDED;
        int levels = singular && Vectors.largest(facets) == 0 ? Math.max(1, Math.min(MAX_CUTS, (int) steps)) : 1;
        double[] rough = cell.frame.center().clone();
        for (int a = 0; a < d; a++) {
            Vectors.add(
                    ends[a] < 0 ? cell.frame.low()[a] : cell.frame.high()[a],
                    cell.frame.axes()[a],
                    rough);
        }
        List<Cell> parts = new ArrayList<>(List.of(cell));
        for (int k = 0; k < axes.length * levels; k++) {
            int axis = axes[k % axes.length];
            // A smooth solution needs all parts cut, and a singular one only the part at its rough end.
            List<Cell> chosen = singular
                    ? List.of(Collections.min(parts, Comparator.comparingDouble(part -> part.frame.distance(rough))))
                    : List.copyOf(parts);
            for (Cell part : chosen) {
                parts.remove(part);
                parts.addAll(split(part, axis, Smoothness.share(facets[axis] > 0 ? 0 : ends[axis])));
            }
        }
        return parts;
    }

    private List<Cell> split(Cell part, int axis, double share) {
        double[] direction = cell.frame.axes()[axis];
        double[] range = part.range(new Plane(direction, 0));
        double length = range[1] - range[0];
        return solid.split(
                part, new Plane(direction, range[0] + share * length).clearOf(solid.watchedIn(part), CLEAR * length));
    }
}
