package org.gridless.numerics.chebyshev;

import org.gridless.api.discretization.Basis;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;

/** The polynomials on [-1, 1] that are 1 at one Chebyshev point and 0 at the others: the unknowns are values. */
public record CardinalChebyshev(int size) implements Basis {
    @Override
    public int order() {
        return Integer.MAX_VALUE;
    }

    @Override
    public boolean conforming() {
        return true;
    }

    @Override
    public Local local() {
        double[] points = Chebyshev.points(size);
        double[][] d = Chebyshev.differentiation(size);
        return new GlobalLocal(size) {
            @Override
            public void evaluate(Points x, int order, Jets out) {
                out.resize(size, x.count());
                for (int p = 0; p < x.count(); p++) {
                    double[] row = new double[size];
                    Chebyshev.cardinal(points, x.axis(0)[p], row);
                    for (int l = 0; l <= order; l++) {
                        row = l == 0 ? row : times(row, d);
                        double[] target = out.re(new Partial(l, 0, 0));
                        for (int j = 0; j < size; j++) {
                            target[j * x.count() + p] = row[j];
                        }
                    }
                }
            }
        };
    }

    private static double[] times(double[] row, double[][] matrix) {
        double[] product = new double[row.length];
        for (int i = 0; i < row.length; i++) {
            for (int j = 0; j < row.length; j++) {
                product[j] += row[i] * matrix[i][j];
            }
        }
        return product;
    }
}
