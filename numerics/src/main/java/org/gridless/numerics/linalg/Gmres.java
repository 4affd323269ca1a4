package org.gridless.numerics.linalg;

import java.util.function.UnaryOperator;

/**
 * Restarted GMRES (Saad and Schultz, 1986) on any real linear operator, preconditioned on the right so that the residual
 * it measures is the true one.
 *
 * @param tolerance on the Euclidean norm of the residual, relative to that of the right-hand side
 */
public record Gmres(double tolerance, int restart, int maxIterations) {
    /**
     * The last iterate.
     *
     * @param residual its relative residual, computed afresh
     */
    public record Result(double[] solution, int iterations, double residual, boolean converged) {}

    /** Solves from zero, with no preconditioner. The operator returns a new array. */
    public Result solve(UnaryOperator<double[]> operator, double[] b) {
        return solve(operator, v -> v, b);
    }

    /** Solves from zero. It stops early when a whole cycle gains less than 1%. */
    public Result solve(UnaryOperator<double[]> operator, UnaryOperator<double[]> preconditioner, double[] b) {
        double[] x = new double[b.length];
        double size = Vectors.norm(b);
        double[] residual = b.clone();
        double norm = size;
        double before = Double.POSITIVE_INFINITY;
        int iterations = 0;
        while (norm > tolerance * size && norm < 0.99 * before && iterations < maxIterations) {
            double[] correction = new double[b.length];
            iterations += cycle(
                    v -> operator.apply(preconditioner.apply(v)),
                    residual,
                    tolerance * size,
                    Math.min(restart, maxIterations - iterations),
                    correction);
            Vectors.add(1, preconditioner.apply(correction), x);
            residual = b.clone();
            Vectors.add(-1, operator.apply(x), residual);
            before = norm;
            norm = Vectors.norm(residual);
        }
        return new Result(x, iterations, size == 0 ? 0 : norm / size, norm <= tolerance * size);
    }

    /** Arnoldi's process with Givens rotations; returns the number of steps. */
    private static int cycle(UnaryOperator<double[]> operator, double[] r, double goal, int most, double[] out) {
        double[][] basis = new double[most + 1][];
        double[][] columns = new double[most][];
        double[] cos = new double[most];
        double[] sin = new double[most];
        double[] g = new double[most + 1];
        g[0] = Vectors.norm(r);
        basis[0] = Vectors.times(1 / g[0], r);
        int steps = 0;
        while (steps < most && Math.abs(g[steps]) > goal) {
            double[] w = operator.apply(basis[steps]);
            double[] h = new double[steps + 1];
            for (int i = 0; i <= steps; i++) {
                h[i] = Vectors.dot(w, basis[i]);
                Vectors.add(-h[i], basis[i], w);
            }
            double below = Vectors.norm(w);
            for (int i = 0; i < steps; i++) {
                double upper = cos[i] * h[i] + sin[i] * h[i + 1];
                h[i + 1] = cos[i] * h[i + 1] - sin[i] * h[i];
                h[i] = upper;
            }
            double diagonal = Math.hypot(h[steps], below);
            if (!(diagonal > 0)) {
                break;
            }
            cos[steps] = h[steps] / diagonal;
            sin[steps] = below / diagonal;
            h[steps] = diagonal;
            g[steps + 1] = -sin[steps] * g[steps];
            g[steps] *= cos[steps];
            columns[steps++] = h;
            basis[steps] = Vectors.times(below > 0 ? 1 / below : 0, w);
        }
        for (int j = steps - 1; j >= 0; j--) {
            double y = g[j] / columns[j][j];
            Vectors.add(-y, columns[j], g, 0, j);
            Vectors.add(y, basis[j], out);
        }
        return Math.max(steps, 1);
    }
}
