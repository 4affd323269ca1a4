package org.gridless.spherical.internal.space;

import java.util.Arrays;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Vectors;

/**
 * The integrals of ∇χ·∇χ for thin-plate splines, with no quadrature: one with a fixed number of points a node does not
 * converge on them. By the theorem of Funk and Hecke, r² log r multiplies the harmonics of degree l ≥ 2 by
 * 8π/((l − 1) l (l + 1)(l + 2)); the moment conditions leave the lower ones to the polynomials.
 */
final class ThinPlateEnergy {
    /** What lies beyond this degree falls as its fourth power. */
    private static final int DEGREE = 3000;

    private ThinPlateEnergy() {}

    /** −∫ ∇χ_i·∇χ_j. */
    static double[][] laplacian(LagrangeBasis basis, Run run) {
        double[] series = new double[DEGREE];
        double[] ratios = new double[DEGREE];
        for (int l = 2; l < DEGREE; l++) {
            double factor = 8 * Math.PI / ((l - 1.0) * l * (l + 1) * (l + 2));
            series[l] = -factor * factor * l * (l + 1) * (2 * l + 1) / (4 * Math.PI);
            ratios[l] = (l - 1.0) / l;
        }
        ChordTable table = new ChordTable(
                chord -> {
                    double cosine = 1 - chord * chord / 2;
                    double before = 1;
                    double legendre = cosine;
                    double sum = 0;
                    for (int l = 2; l < DEGREE; l++) {
                        double next = cosine * legendre + ratios[l] * (cosine * legendre - before);
                        before = legendre;
                        legendre = next;
                        sum += series[l] * legendre;
                    }
                    return sum;
                },
                run);
        int n = basis.size();
        double[][] rows = Arrays.copyOf(table.matrix(basis.kernels, run), n + 4);
        for (int m = n; m < n + 4; m++) {
            rows[m] = new double[n + 4];
            rows[m][m] = m == n ? 0 : -8 * Math.PI / 3;
        }
        return basis.lift(Vectors.transposed(basis.lift(rows, run)), run);
    }
}
