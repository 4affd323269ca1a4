package org.gridless.numerics.linalg;

import java.util.List;

/** The Gram-Schmidt process of the eigensolvers. It takes four vectors at a time, which must be orthogonal to rounding. */
public final class GramSchmidt {
    private GramSchmidt() {}

    /** Subtracts from x its parts along some orthonormal vectors, in one pass, and returns their coefficients. */
    public static double[] subtract(List<double[]> basis, double[] x) {
        return subtract(basis, basis, x);
    }

    /** The same under the inner product of a matrix M, given M times each of the vectors. */
    public static double[] subtract(List<double[]> basis, List<double[]> weighted, double[] x) {
        double[][] vectors = basis.toArray(double[][]::new);
        double[][] duals = weighted.toArray(double[][]::new);
        double[] f = new double[vectors.length];
        int k = 0;
        for (; k + 4 <= f.length; k += 4) {
            Vectors.subtractFourProducts(duals, k, x, x.length, f, k);
            Vectors.addFour(f[k], f[k + 1], f[k + 2], f[k + 3], vectors, k, x, 0, x.length);
        }
        for (; k < f.length; k++) {
            f[k] = -Vectors.dot(duals[k], x);
            Vectors.add(f[k], vectors[k], x);
        }
        return Vectors.times(-1, f);
    }

    /** In two passes, which leave x orthogonal to rounding however much of it cancels. */
    public static double[] subtractTwice(List<double[]> basis, List<double[]> weighted, double[] x) {
        double[] coefficients = subtract(basis, weighted, x);
        Vectors.add(1, subtract(basis, weighted, x), coefficients);
        return coefficients;
    }
}
