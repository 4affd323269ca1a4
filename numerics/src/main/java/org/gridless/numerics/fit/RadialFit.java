package org.gridless.numerics.fit;

import java.util.Arrays;
import java.util.function.DoubleConsumer;
import org.gridless.api.field.Partial;
import org.gridless.numerics.linalg.Cholesky;
import org.gridless.numerics.linalg.Householder;
import org.gridless.numerics.linalg.Spectrum;
import org.gridless.numerics.linalg.Vectors;

/**
 * The system [K P; Pᵀ 0] of a radial fit, factored through a basis Z of the null space of Pᵀ: ZᵀKZ = LLᵀ, and S =
 * Z(ZᵀKZ)⁻¹Zᵀ takes data to kernel coefficients (Farazandeh and Mirzaei, 2021, lemma 1). Costs O(n³) for n points.
 * Everything is in the stencil's coordinates. Immutable between calls of {@link #factor}, but for one thread.
 */
public final class RadialFit {
    /** How a factorization ended. */
    public enum Outcome {
        FACTORED,
        /** There are fewer points than polynomials, or the points do not determine them. */
        DEFICIENT,
        /** The kernel's matrix is not definite to rounding. */
        INDEFINITE
    }

    private static final int BLOCK = 16;

    private final Stencil stencil;
    private final Householder qr;
    private final DoubleConsumer progress;
    private double[][] kernel = new double[0][];
    private double[][] factors = new double[0][];
    private double[][] block = new double[0][];
    private double[] work = new double[0];
    private double[] product = new double[0];
    private double[] functional = new double[0];
    private RadialSpace space = RadialSpace.polyharmonic(1, 1, 0);
    private double[] roots = new double[0];
    private int n;
    private int q;

    /** A workspace for small fits. */
    public RadialFit() {
        this(share -> {});
    }

    /** A workspace that reports the progress of large factorizations. */
    public RadialFit(DoubleConsumer progress) {
        this.progress = progress;
        stencil = new Stencil();
        qr = new Householder();
    }

    /** A workspace for another thread that shares these factors. Neither may be factored again. */
    public RadialFit(RadialFit factored) {
        progress = factored.progress;
        stencil = factored.stencil;
        qr = factored.qr;
        kernel = factored.kernel;
        factors = factored.factors;
        resize(factored.space);
    }

    /** The points, to be set before {@link #factor}. */
    public Stencil stencil() {
        return stencil;
    }

    /** The space last factored. */
    public RadialSpace space() {
        return space;
    }

    private void resize(RadialSpace chosen) {
        space = chosen;
        n = stencil.size();
        q = chosen.monomials().size();
        work = Vectors.atLeast(work, n);
        product = Vectors.atLeast(product, n);
        functional = Vectors.atLeast(functional, n);
    }

    /**
     * Weighs the points in later factorizations: with D = diag(roots), K and P become DKD and DP, so the data must be Df
     * and the kernel coefficients come out over D. With smoothing, that is how one point stands for roots² equal ones.
     *
     * @param newRoots kept, not copied; empty for no weights
     */
    public void weigh(double[] newRoots) {
        roots = newRoots;
    }

    public Outcome factor(RadialSpace chosen) {
        if (!project(chosen)) {
            return Outcome.DEFICIENT;
        }
        return Cholesky.factor(factors, q, n, progress) ? Outcome.FACTORED : Outcome.INDEFINITE;
    }

    private boolean project(RadialSpace chosen) {
        resize(chosen);
        if (n < q) {
            return false;
        }
        double[][] x = stencil.axes();
        double[][] polynomials = qr.reset(n, q);
        chosen.monomials().tabulate(x, n, polynomials);
        for (int i = 0; i < roots.length; i++) {
            for (int k = 0; k < q; k++) {
                polynomials[k][i] *= roots[i];
            }
        }
        qr.factor();
        if (!(qr.pivotRatio() > 1e-8)) {
            return false;
        }
        kernel = Vectors.triangle(kernel, n);
        factors = Vectors.triangle(factors, n);
        double shape = chosen.localShape(stencil.radius());
        double smoothing = chosen.smoothing() == 0 ? 0 : chosen.smoothing() / chosen.magnification(stencil.radius());
        for (int i = 0; i < n; i++) {
            stencil.squares(x[0][i], x[1][i], x[2][i], shape * shape, i + 1, work);
            chosen.kernel().values(work, i + 1, kernel[i]);
            for (int j = 0; j <= i && roots.length > 0; j++) {
                kernel[i][j] *= roots[i] * roots[j];
            }
            kernel[i][i] += smoothing;
            System.arraycopy(kernel[i], 0, factors[i], 0, i + 1);
        }
        qr.project(factors);
        return true;
    }

    /**
     * In place of a factorization: the eigenvalues of ZᵀKZ, none if the points are too few or do not carry the degree.
     * Each array of data is replaced by the components of Zᵀf along the eigenvectors.
     */
    public double[] spectrum(RadialSpace chosen, double[][] data) {
        if (!project(chosen) || n == q) {
            return new double[0];
        }
        for (double[] f : data) {
            qr.applyTransposed(f);
            System.arraycopy(f, q, f, 0, n - q);
        }
        for (int i = q; i < n; i++) {
            System.arraycopy(factors[i], q, factors[i - q], 0, i - q + 1);
        }
        return Spectrum.of(factors, n - q, data, progress);
    }

    /** The columns of G = L⁻¹Zᵀ, for which S = GᵀG, as new arrays; their entries start at the number of monomials. */
    public double[][] rootOfS() {
        double[][] columns = new double[n][n];
        for (int start = 0; start < n; start += BLOCK) {
            double[][] some = Arrays.copyOfRange(columns, start, Math.min(n, start + BLOCK));
            for (int k = 0; k < some.length; k++) {
                some[k][start + k] = 1;
            }
            qr.applyTransposed(some, some.length);
            Cholesky.forward(factors, q, n, some, some.length);
            if (n > 256) {
                progress.accept((double) start / n);
            }
        }
        return columns;
    }

    /** Replaces x by Sx. */
    public void applyS(double[] x) {
        qr.applyTransposed(x);
        Cholesky.forward(factors, q, n, x);
        Cholesky.backward(factors, q, n, x);
        Arrays.fill(x, 0, q, 0);
        qr.apply(x);
    }

    /**
     * Writes the coefficients for some data: n of the kernels, then those of the monomials.
     *
     * @return the Euclidean norm of what the system misses the data by
     */
    public double solve(double[] data, double[] coefficients) {
        System.arraycopy(data, 0, coefficients, 0, n);
        applyS(coefficients);
        Vectors.multiplySymmetric(kernel, 0, n, coefficients, product);
        for (int i = 0; i < n; i++) {
            work[i] = data[i] - product[i];
        }
        qr.applyTransposed(work);
        qr.solve(work);
        System.arraycopy(work, 0, coefficients, n, q);
        return Math.sqrt(Vectors.dot(work, work, q, n));
    }

    /** Writes the weights on the data of a functional, given by its values on the n kernels and then the monomials. */
    public void weights(double[] onFunctions, double[] out) {
        System.arraycopy(onFunctions, n, work, 0, q);
        reproduce();
        for (int i = 0; i < n; i++) {
            out[i] = onFunctions[i] - product[i];
        }
        applyS(out);
        Vectors.add(1, work, out, 0, n);
    }

    /** From a functional on the monomials in {@code work}: the least weights u that reproduce it there, and Ku. */
    private void reproduce() {
        qr.solveTransposed(work);
        Arrays.fill(work, q, n, 0);
        qr.apply(work);
        Vectors.multiplySymmetric(kernel, 0, n, work, product);
    }

    /** The squared power function at a local point: the variance of the kriging error there. */
    public double power(double[] local) {
        double shape = space.localShape(stencil.radius());
        stencil.squares(local[0], local[1], local[2], shape * shape, n, work);
        space.kernel().values(work, n, functional);
        space.monomials().evaluate(local, Partial.VALUE, work);
        reproduce();
        double power =
                space.kernel().value(0) + Vectors.dot(work, product, 0, n) - 2 * Vectors.dot(work, functional, 0, n);
        Vectors.add(-1, product, functional, 0, n);
        qr.applyTransposed(functional);
        Cholesky.forward(factors, q, n, functional);
        return power - Vectors.dot(functional, functional, q, n);
    }

    /**
     * The diagonal entries of S at these places in the stencil. A kernel's coefficient over its entry is the error at
     * its point of the fit that leaves the point out (Rippa, 1999).
     */
    public double[] diagonal(int... places) {
        double[] entries = new double[places.length];
        block = Vectors.atLeast(block, BLOCK, n);
        for (int start = 0; start < places.length; start += BLOCK) {
            int count = Math.min(BLOCK, places.length - start);
            for (int k = 0; k < count; k++) {
                Arrays.fill(block[k], 0, n, 0);
                block[k][places[start + k]] = 1;
            }
            qr.applyTransposed(block, count);
            for (int k = 0; k < count; k++) {
                // The polynomials cannot do without a point whose unit vector they span.
                if (Vectors.dot(block[k], block[k], q, n) < 1e-20) {
                    Arrays.fill(block[k], q, n, 0);
                }
            }
            Cholesky.forward(factors, q, n, block, count);
            for (int k = 0; k < count; k++) {
                entries[start + k] = Vectors.dot(block[k], block[k], q, n);
            }
            if (n > 256) {
                progress.accept((double) start / places.length);
            }
        }
        return entries;
    }
}
