package org.gridless.numerics.sparse;

import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import org.gridless.numerics.linalg.Gmres;
import org.gridless.numerics.linalg.Vectors;

/** The preconditioned Krylov methods. Each starts from zero, and its caller checks the true residual. */
public enum Krylov {
    /** Conjugate gradients, for symmetric positive definite matrices. */
    CG,
    /** Van der Vorst's stabilized biconjugate gradients. */
    BICGSTAB,
    /** Restarted GMRES. */
    GMRES;

    private static final int RESTART = 50;

    /** Adds to x, which is zero, and returns the number of iterations. */
    int solve(
            UnaryOperator<double[]> operator,
            UnaryOperator<double[]> inverse,
            double[] b,
            double[] x,
            double tolerance,
            int limit) {
        if (this == GMRES) {
            Gmres.Result result = new Gmres(tolerance, RESTART, limit).solve(operator, inverse, b);
            Vectors.add(1, result.solution(), x);
            return result.iterations();
        }
        double goal = tolerance * Vectors.norm(b);
        return this == CG
                ? conjugate(
                        operator, inverse, b.clone(), x, (residual, gain) -> !(Vectors.norm(residual) > goal), limit)
                : stabilized(operator, inverse, b, x, goal, limit);
    }

    /**
     * Conjugate gradients, which overwrite the residual r.
     *
     * @param done asked before each step, with the residual and what the last step took off the error's energy
     * @return the steps; the limit if it breaks down
     */
    static int conjugate(
            UnaryOperator<double[]> operator,
            UnaryOperator<double[]> inverse,
            double[] r,
            double[] x,
            BiPredicate<double[], Double> done,
            int limit) {
        double[] direction = new double[x.length];
        double previous = 1;
        int step = 0;
        for (double gain = 0; step < limit && !done.test(r, gain); step++) {
            double[] z = inverse.apply(r);
            double product = Vectors.dot(r, z);
            Vectors.add(product / previous, direction, z);
            direction = z;
            double[] image = operator.apply(direction);
            double curvature = Vectors.dot(direction, image);
            if (!(curvature > 0 && product > 0)) {
                return limit;
            }
            Vectors.add(product / curvature, direction, x);
            Vectors.add(-product / curvature, image, r);
            previous = product;
            gain = product * product / curvature;
        }
        return step;
    }

    private static int stabilized(
            UnaryOperator<double[]> operator,
            UnaryOperator<double[]> inverse,
            double[] b,
            double[] x,
            double goal,
            int limit) {
        double[] r = b.clone();
        double[] direction = r.clone();
        double rho = Vectors.dot(b, r);
        int step = 0;
        for (; step < limit && Vectors.norm(r) > goal; step++) {
            double[] y = inverse.apply(direction);
            double[] v = operator.apply(y);
            double alpha = rho / Vectors.dot(b, v);
            Vectors.add(alpha, y, x);
            Vectors.add(-alpha, v, r);
            if (Vectors.norm(r) <= goal) {
                return step + 1;
            }
            double[] z = inverse.apply(r);
            double[] t = operator.apply(z);
            double omega = Vectors.dot(t, r) / Vectors.dot(t, t);
            Vectors.add(omega, z, x);
            Vectors.add(-omega, t, r);
            double next = Vectors.dot(b, r);
            Vectors.add(-omega, v, direction);
            direction = Vectors.times(next / rho * alpha / omega, direction);
            Vectors.add(1, r, direction);
            rho = next;
        }
        return step;
    }
}
