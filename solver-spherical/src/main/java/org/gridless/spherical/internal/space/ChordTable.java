package org.gridless.spherical.internal.space;

import java.util.function.DoubleUnaryOperator;
import org.gridless.api.Run;
import org.gridless.numerics.parallel.Parallel;

/** A function of the chord between two points of the unit sphere, by cubic interpolation in a table. Immutable. */
final class ChordTable {
    private static final int STEPS = 8000;

    private final double[] table = new double[STEPS + 1];

    ChordTable(DoubleUnaryOperator function, Run run) {
        Parallel.loop(run, "tabulating kernels", table.length, k -> table[k] = function.applyAsDouble(2.0 * k / STEPS));
    }

    /** The function between each two nodes, in rows with room for the monomials. */
    double[][] matrix(KernelBasis kernels, Run run) {
        double[][] rows = new double[kernels.nodes()][kernels.size()];
        Parallel.loop(run, "testing kernels", rows.length, i -> {
            double[] point = kernels.centers().point(i);
            for (int j = 0; j < rows.length; j++) {
                double place = Math.sqrt(kernels.square(point, j)) * STEPS / 2;
                int k = Math.max(1, Math.min(STEPS - 2, (int) place));
                double s = place - k;
                rows[i][j] = s * (s - 1) * ((s + 1) * table[k + 2] - (s - 2) * table[k - 1]) / 6
                        + (s + 1) * (s - 2) * ((s - 1) * table[k] - s * table[k + 1]) / 2;
            }
        });
        return rows;
    }
}
