package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Cholesky;
import org.gridless.numerics.linalg.DenseLu;

/** Functions χ that are 1 at their own node and 0 at the others, as combinations of a {@link KernelBasis}. */
interface Cardinal {
    /** The coefficients of Σ u χ. */
    double[] coefficients(double[] u);

    /** From functionals on the basis, one a column, to the same on each χ. It may destroy its argument. */
    double[][] lift(double[][] onBasis);

    /** The global Lagrange functions, by Cholesky's method if the kernel is definite to rounding, and else by LU. */
    static Cardinal global(KernelBasis basis, Run run) {
        int n = basis.nodes();
        double[][] matrix = basis.bordered(basis.matrix(run));
        double[][] lower = IntStream.range(0, n)
                .mapToObj(i -> Arrays.copyOf(matrix[i], i + 1))
                .toArray(double[][]::new);
        if (basis.size() == n && Cholesky.factor(lower, 0, n, share -> run.checkpoint("factoring", share))) {
            return new Definite(lower);
        }
        if (basis.size() == n) {
            run.warn(
                    "the kernel's matrix is singular to rounding, so that digits are lost; raise the shape, or use fewer nodes");
        }
        return new Bordered(Dense.factor(matrix, run), n, basis.size());
    }

    /** By a Cholesky factor. */
    record Definite(double[][] lower) implements Cardinal {
        @Override
        public double[] coefficients(double[] u) {
            double[] c = u.clone();
            Cholesky.forward(lower, 0, c.length, c);
            Cholesky.backward(lower, 0, c.length, c);
            return c;
        }

        @Override
        public double[][] lift(double[][] onBasis) {
            Cholesky.solve(lower, onBasis);
            return onBasis;
        }
    }

    /** By the LU factors of the matrix with its polynomials. */
    record Bordered(DenseLu factors, int nodes, int size) implements Cardinal {
        @Override
        public double[] coefficients(double[] u) {
            return factors.solve(Arrays.copyOf(u, size));
        }

        @Override
        public double[][] lift(double[][] onBasis) {
            return Arrays.copyOf(factors.solve(onBasis), nodes);
        }
    }
}
