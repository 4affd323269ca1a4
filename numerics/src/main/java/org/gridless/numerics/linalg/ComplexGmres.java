package org.gridless.numerics.linalg;

import java.util.function.UnaryOperator;
import org.gridless.api.Complex;

/**
 * Restarted GMRES on a complex linear operator. On the real form of such an operator, {@link Gmres} sees the conjugate
 * spectrum too, and may need many times the iterations. A vector is its real parts and its imaginary parts.
 *
 * @param tolerance on the Euclidean norm of the residual, relative to that of the right-hand side
 */
public record ComplexGmres(double tolerance, int restart, int maxIterations) {
    /** The last iterate, with its relative residual computed afresh. */
    public record Result(double[][] solution, int iterations, double residual) {}

    /** Solves from zero; the operator returns a new vector. It stops early when a whole cycle gains less than 10%. */
    public Result solve(UnaryOperator<double[][]> operator, double[][] b) {
        double[][] x = new double[2][b[0].length];
        double[][] residual = b;
        int iterations = 0;
        double before = Double.POSITIVE_INFINITY;
        while (norm(residual) > tolerance * norm(b) && norm(residual) < 0.9 * before && iterations < maxIterations) {
            before = norm(residual);
            iterations +=
                    cycle(operator, residual, tolerance * norm(b), Math.min(restart, maxIterations - iterations), x);
            residual = scaled(-1, operator.apply(x));
            add(Complex.ONE, b, residual);
        }
        return new Result(x, iterations, norm(b) == 0 ? 0 : norm(residual) / norm(b));
    }

    private static double norm(double[][] v) {
        return Math.hypot(Vectors.norm(v[0]), Vectors.norm(v[1]));
    }

    private static double[][] scaled(double factor, double[][] v) {
        return new double[][] {Vectors.times(factor, v[0]), Vectors.times(factor, v[1])};
    }

    private static void add(Complex factor, double[][] x, double[][] y) {
        ComplexProducts.add(factor.re(), factor.im(), x[0], x[1], y[0], y[1], 0);
    }

    /** Arnoldi's process with Givens rotations; adds the correction to x, and returns the number of steps. */
    private static int cycle(UnaryOperator<double[][]> operator, double[][] r, double goal, int most, double[][] x) {
        double[][][] basis = new double[most + 1][][];
        Complex[][] columns = new Complex[most][];
        Complex[] cos = new Complex[most];
        double[] sin = new double[most];
        Complex[] g = new Complex[most + 1];
        g[0] = Complex.of(norm(r));
        basis[0] = scaled(1 / norm(r), r);
        int steps = 0;
        while (steps < most && g[steps].abs() > goal) {
            double[][] w = operator.apply(basis[steps]);
            Complex[] h = new Complex[steps + 1];
            for (int i = 0; i <= steps; i++) {
                h[i] = ComplexProducts.dot(basis[i][0], basis[i][1], w[0], w[1], 0);
                add(h[i].times(-1), basis[i], w);
            }
            for (int i = 0; i < steps; i++) {
                Complex upper = cos[i].conjugate().times(h[i]).plus(h[i + 1].times(sin[i]));
                h[i + 1] = cos[i].times(h[i + 1]).minus(h[i].times(sin[i]));
                h[i] = upper;
            }
            double below = norm(w);
            double diagonal = Math.hypot(h[steps].abs(), below);
            if (!(diagonal > 0)) {
                break;
            }
            cos[steps] = h[steps].times(1 / diagonal);
            sin[steps] = below / diagonal;
            h[steps] = Complex.of(diagonal);
            g[steps + 1] = g[steps].times(-sin[steps]);
            g[steps] = g[steps].times(cos[steps].conjugate());
            columns[steps++] = h;
            basis[steps] = scaled(below > 0 ? 1 / below : 0, w);
        }
        for (int j = steps - 1; j >= 0; j--) {
            Complex y = g[j].over(columns[j][j]);
            for (int i = 0; i < j; i++) {
                g[i] = g[i].minus(y.times(columns[j][i]));
            }
            add(y, basis[j], x);
        }
        return Math.max(steps, 1);
    }
}
