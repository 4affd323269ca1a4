package org.gridless.numerics.hp;

import java.util.List;
import org.gridless.numerics.cut.Frame;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.DenseLu;

/**
 * Takes from a load on some cells the part that does work on linear functions, by a body force that is linear itself.
 * What is left has no resultant and no moment, so its effect dies away beside those cells.
 */
final class Equilibrium {
    private Equilibrium() {}

    /** Changes loads that are given on each cell's monomials. */
    static void restore(List<LocalSpace> spaces, List<double[]> loads) {
        int d = spaces.get(0).form.dimension;
        int m = spaces.get(0).components;
        Frame first = spaces.get(0).cell.frame;
        double[][] gram = new double[d + 1][d + 1];
        double[][] works = new double[m][d + 1];
        List<double[][]> linear =
                spaces.stream().map(space -> linear(space, first)).toList();
        for (int cell = 0; cell < spaces.size(); cell++) {
            LocalSpace space = spaces.get(cell);
            for (int i = 0; i <= d; i++) {
                double[] tested = tested(space, linear.get(cell)[i]);
                for (int k = 0; k <= d; k++) {
                    for (int j = 0; j <= d; j++) {
                        gram[i][j] += tested[k] * linear.get(cell)[j][k];
                    }
                    for (int c = 0; c < m; c++) {
                        works[c][i] += loads.get(cell)[k * m + c] * linear.get(cell)[i][k];
                    }
                }
            }
        }
        DenseLu inverse = new DenseLu(gram);
        for (int c = 0; c < m; c++) {
            double[] force = inverse.solve(works[c]);
            for (int cell = 0; cell < spaces.size(); cell++) {
                for (int i = 0; i <= d; i++) {
                    double[] tested = tested(spaces.get(cell), linear.get(cell)[i]);
                    for (int k = 0; k < tested.length; k++) {
                        loads.get(cell)[k * m + c] -= force[i] * tested[k];
                    }
                }
            }
        }
    }

    /** The function 1 and the coordinates of a frame, each on a cell's first monomials. */
    private static double[][] linear(LocalSpace space, Frame common) {
        Frame own = space.cell.frame;
        int d = own.dimension();
        double[][] functions = new double[d + 1][d + 1];
        functions[0][0] = 1;
        for (int a = 0; a < d; a++) {
            functions[1 + a][0] = common.coordinate(own.center(), a) / common.size();
            for (int b = 0; b < d; b++) {
                functions[1 + a][1 + b] =
                        Space.dot(common.axes()[a], own.axes()[b]) * own.side(b) / (2 * common.size());
            }
        }
        return functions;
    }

    /** The integrals of a linear function times each monomial. */
    private static double[] tested(LocalSpace space, double[] function) {
        double[] integrals = new double[space.powers.size];
        for (int k = 0; k < integrals.length; k++) {
            for (int l = 0; l < function.length; l++) {
                integrals[k] += function[l] * space.moments[space.powers.products[k][l]];
            }
        }
        return integrals;
    }
}
