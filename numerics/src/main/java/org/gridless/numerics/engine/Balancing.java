package org.gridless.numerics.engine;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.sparse.Csr;

/**
 * A unit for each field in which it drives the others about as strongly as they drive it (Osborne, 1960). Without one, the
 * eigenvalues of fields of very different sizes are lost to rounding.
 */
final class Balancing {
    /** A coupling below this share of a field's own terms needs no balance. */
    private static final double WEAK = 1e-3;

    private static final int SWEEPS = 60;

    private Balancing() {}

    /** The unit of each unknown of a square matrix. */
    static double[] units(Csr matrix, FieldScales scales) {
        int n = matrix.rows();
        double[][] blocks = new double[scales.count()][scales.count()];
        for (int row = 0; row < n; row++) {
            double[] own = blocks[scales.of(row, n)];
            for (int e = matrix.start(row); e < matrix.start(row + 1); e++) {
                int field = scales.of(matrix.column(e), n);
                own[field] = Math.max(own[field], Math.abs(matrix.re(e)));
            }
        }
        double[] units = new double[blocks.length];
        Arrays.fill(units, 1);
        for (int visit = 0; visit < SWEEPS * units.length; visit++) {
            int f = visit % units.length;
            double driven = WEAK;
            double driving = WEAK;
            for (int g = 0; g < units.length; g++) {
                if (g != f && blocks[f][f] > 0 && blocks[g][g] > 0) {
                    driven = Math.max(driven, blocks[f][g] / blocks[f][f] * (units[g] / units[f]));
                    driving = Math.max(driving, blocks[g][f] / blocks[g][g] * (units[f] / units[g]));
                }
            }
            units[f] *= Math.sqrt(driven / driving);
        }
        return IntStream.range(0, n).mapToDouble(i -> units[scales.of(i, n)]).toArray();
    }
}
