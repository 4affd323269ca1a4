package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.cut.Cell;
import org.gridless.numerics.cut.CutSolid;
import org.gridless.numerics.cut.Frame;
import org.gridless.numerics.cut.Plane;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.geometry.Space;

/**
 * Cuts the first cells that span a bar, or a sheet between held walls, and are symmetric across it. The solution there
 * would have no terms of every other degree or more, and the last change would then say nothing of its error.
 */
record Symmetry(CutSolid solid, Form form) {
    /** The share of its side at which a cell is cut when nothing else decides. */
    static final double OFF_CENTER = 0.47;

    /** A cell is symmetric if its centroid is within this share of the middle; a wall faces an axis from this cosine on. */
    private static final double SYMMETRIC = 0.01;

    private static final double FACING = 0.9;

    /** A cut along a longer beam would drown its bending in rounding, so only slices around watched points are cut. */
    private static final double SLENDER = 150;

    /** Those reach this many thicknesses each way. */
    private static final double SLICE = 3;

    /** The parts of some cells. A constraint leaves so few polynomials that each axis of symmetry is cut. */
    List<Cell> broken(List<Cell> cells) {
        List<Cell> parts = cells;
        for (int pass = 0; pass < (form.isConstrained() ? form.dimension : 1); pass++) {
            parts = parts.stream().flatMap(this::broken).toList();
        }
        return parts;
    }

    private Stream<Cell> broken(Cell cell) {
        Frame frame = cell.frame;
        int[] spanning = IntStream.range(0, form.dimension)
                .filter(a -> Math.abs(frame.low()[a] + frame.high()[a]) < SYMMETRIC * frame.side(a))
                .filter(a -> spans(cell, a, label -> true))
                .toArray();
        Optional<Integer> axis = Arrays.stream(spanning)
                .filter(a -> spanning.length >= form.dimension - 1 || isHeld(cell, a))
                .boxed()
                .min(Comparator.comparingDouble(frame::side));
        if (axis.isEmpty()) {
            return Stream.of(cell);
        }
        double thickness = frame.side(axis.get());
        boolean beam = form.components > 1 && !isHeld(cell, axis.get());
        return beam && frame.side(frame.longest()) > SLENDER * thickness
                ? sliced(cell, SLICE * thickness)
                : solid.split(cell, frame.across(axis.get(), OFF_CENTER)).stream();
    }

    private Stream<Cell> sliced(Cell cell, double reach) {
        double[] along = cell.frame.axes()[cell.frame.longest()];
        for (double[] point : solid.watchedIn(cell)) {
            for (double offset : new double[] {-reach, reach}) {
                Plane plane = Plane.through(Space.step(point, offset, along), along);
                double[] range = cell.range(plane);
                List<Cell> parts = Math.min(-range[0], range[1]) > reach / 2 ? solid.split(cell, plane) : List.of(cell);
                if (parts.size() > 1) {
                    return parts.stream().flatMap(this::broken);
                }
            }
        }
        return Stream.of(cell);
    }

    private boolean isHeld(Cell cell, int axis) {
        return spans(cell, axis, label -> form.boundary.held(label) != 0);
    }

    /** Whether a cell has walls with some labels at both ends of one of its axes. */
    private static boolean spans(Cell cell, int axis, IntPredicate labels) {
        return Stream.of(-1, 1)
                .allMatch(end -> cell.walls.stream()
                        .anyMatch(wall -> labels.test(wall.label())
                                && end * Space.dot(wall.normal(), cell.frame.axes()[axis]) > FACING));
    }
}
