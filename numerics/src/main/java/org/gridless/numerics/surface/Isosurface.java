package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.gridless.api.Run;
import org.gridless.api.domain.Solid;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;

/** The solid in which a function is negative, with its triangles smoothed by Taubin's method (1995). */
public final class Isosurface {
    /** The surface is closed this many steps outside the box, where smoothing cannot draw it in. */
    private static final double MARGIN = 1.8;

    /** A step toward the mean of the neighbors and a slightly longer one back smooth without shrinking. */
    private static final double[] FACTORS = {0.6, -0.63};

    private static final int PASSES = 15;

    /** No sample is nearer to 0 than this, so that no triangle is empty. */
    private static final double CLEAR = 1e-3;

    private Isosurface() {}

    /**
     * A solid that agrees with that region within a box, and ends just outside it; empty if there is no such region.
     *
     * @param level changes by about 1 over a step
     */
    public static Optional<Solid> around(Function<Points, double[]> level, Bounds box, double step, Run run) {
        MarchingTetrahedra grid = new MarchingTetrahedra(points -> closed(level, points, box, step), box, step, run);
        int[] corners = grid.corners();
        double[] coordinates = new double[3 * corners.length];
        for (int a = 0; a < 3; a++) {
            double[] axis = Arrays.copyOf(grid.vertices.axis(a), grid.vertices.count());
            for (int pass = 0; pass < 2 * PASSES; pass++) {
                smooth(axis, corners, FACTORS[pass % 2]);
            }
            for (int c = 0; c < corners.length; c++) {
                coordinates[3 * c + a] = axis[corners[c]];
            }
        }
        return corners.length == 0 ? Optional.empty() : Optional.of(Solid.of(coordinates));
    }

    private static double[] closed(Function<Points, double[]> level, Points points, Bounds box, double step) {
        double[] values = level.apply(points);
        for (int p = 0; p < points.count(); p++) {
            for (int a = 0; a < 3; a++) {
                double beyond = Math.abs(points.axis(a)[p] - box.middle(a)) - box.side(a) / 2;
                values[p] = Math.max(values[p], beyond / step - MARGIN);
            }
            values[p] = Math.copySign(Math.max(CLEAR, Math.abs(values[p])), values[p]);
        }
        return values;
    }

    /** On a closed surface each neighbor of a vertex follows it in exactly one triangle. */
    private static void smooth(double[] axis, int[] corners, double factor) {
        double[] sums = new double[axis.length];
        int[] counts = new int[axis.length];
        for (int c = 0; c < corners.length; c++) {
            sums[corners[c]] += axis[corners[c % 3 == 2 ? c - 2 : c + 1]];
            counts[corners[c]]++;
        }
        Arrays.setAll(axis, v -> axis[v] + factor * (sums[v] / counts[v] - axis[v]));
    }
}
