package org.gridless.numerics.fit;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.Householder;
import org.gridless.numerics.linalg.Vectors;

/**
 * A polynomial fitted by weighted least squares, through the QR factors of √W P: the normal equations would square the
 * condition. Everything is in the stencil's coordinates. Belongs to one thread.
 */
public final class WeightedFit {
    /** A support is widened by {@link #GROWTH} while the condition of its fit is above this. */
    private static final double MAX_CONDITION = 1e7;

    private static final double GROWTH = 1.1;

    /** So many wider supports are tried once all nodes are within: the weights of the far ones still grow. */
    private static final int ROUNDS_WITH_ALL = 20;

    private final Monomials monomials;
    private final Stencil stencil = new Stencil();
    private final Householder qr = new Householder();
    private double[][] table = new double[0][];
    private double[] roots = new double[0];
    private double[] work = new double[0];

    public WeightedFit(Monomials monomials) {
        this.monomials = monomials;
    }

    /** The points, to be set before {@link #factor}. Where weights differ vastly, put the heaviest first. */
    public Stencil stencil() {
        return stencil;
    }

    /** Factors for one weight a point, and returns the condition with unit columns; infinite if the rank is lacking. */
    public double factor(double[] weights) {
        int n = stencil.size();
        int q = monomials.size();
        if (n < q) {
            return Double.POSITIVE_INFINITY;
        }
        table = Vectors.atLeast(table, q, n);
        roots = Vectors.atLeast(roots, n);
        work = Vectors.atLeast(work, n);
        monomials.tabulate(stencil.axes(), n, table);
        for (int a = 0; a < monomials.dimension() && q > 1; a++) {
            // Scaled to a unit column, the rounding errors of a flat stencil would pass for rank.
            if (Vectors.largest(stencil.axes()[a], 0, n) < 1e-9) {
                return Double.POSITIVE_INFINITY;
            }
        }
        for (int i = 0; i < n; i++) {
            roots[i] = Math.sqrt(Math.max(0, weights[i]));
        }
        double[][] columns = qr.reset(n, q);
        for (int k = 0; k < q; k++) {
            for (int i = 0; i < n; i++) {
                columns[k][i] = roots[i] * table[k][i];
            }
        }
        qr.factor();
        return qr.condition();
    }

    /**
     * Widens a support until its nodes determine the polynomial, and returns the radius at which it has factored.
     *
     * @param weigher sets the stencil for a radius, and returns its weights
     * @throws NotSolvedException if all nodes together do not
     */
    public double widen(double[] point, double start, int nodes, DoubleFunction<double[]> weigher) {
        int withAll = 0;
        for (double radius = start;
                withAll < ROUNDS_WITH_ALL && radius > 0 && Double.isFinite(radius);
                radius *= GROWTH) {
            if (factor(weigher.apply(radius)) <= MAX_CONDITION) {
                return radius;
            }
            withAll += stencil.size() == nodes ? 1 : 0;
        }
        throw new NotSolvedException(
                NotSolvedException.Shortage.NODES,
                "the nodes cannot determine a polynomial of degree " + monomials.degree() + " near "
                        + PointFunction.show(point) + ", however wide the support",
                "Add nodes off the lines or curves that these lie on, or lower the degree.");
    }

    /** Writes the weights on the data of a functional, given by its values on the monomials: WP(PᵀWP)⁻¹λ. */
    public void weights(double[] onMonomials, double[] out) {
        int n = stencil.size();
        System.arraycopy(onMonomials, 0, out, 0, monomials.size());
        qr.solveTransposed(out);
        Arrays.fill(out, monomials.size(), n, 0);
        qr.apply(out);
        for (int i = 0; i < n; i++) {
            out[i] *= roots[i];
        }
    }

    /** Writes P(PᵀWP)⁻¹λ, which is {@link #weights} over the points' weights, also where these vanish. */
    public void unweighted(double[] onMonomials, double[] out) {
        System.arraycopy(onMonomials, 0, work, 0, monomials.size());
        qr.solveTransposed(work);
        qr.solve(work);
        Arrays.fill(out, 0, stencil.size(), 0);
        for (int k = 0; k < monomials.size(); k++) {
            Vectors.add(work[k], table[k], out, 0, stencil.size());
        }
    }

    /** Subtracts Pᵀb from a functional on the monomials. */
    public void subtractMoments(double[] b, double[] onMonomials) {
        for (int k = 0; k < monomials.size(); k++) {
            onMonomials[k] -= Vectors.dot(table[k], b, 0, stencil.size());
        }
    }
}
