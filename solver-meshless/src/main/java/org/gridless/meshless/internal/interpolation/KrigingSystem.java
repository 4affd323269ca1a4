package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.fit.Stencil;
import org.gridless.numerics.linalg.Cholesky;
import org.gridless.numerics.linalg.Vectors;

/**
 * Ordinary kriging on some sites: K = LLᵀ for the covariance matrix K of their measurements, and the mean by generalized
 * least squares. Costs O(n³) for n sites. One thread factors it; any number may then read it.
 */
final class KrigingSystem {
    /** The share of the sill that is always added to the diagonal, so that rounding does not break the factorization. */
    static final double JITTER = 1e-13;

    private final Sites sites;
    private final DoubleConsumer progress;
    private final Stencil stencil = new Stencil();
    private Covariance covariance = new Covariance(List.of(), 0);
    private double[][] rows = new double[0][];

    /** L⁻¹ times a vector of ones. */
    private double[] ones = {};

    /** L⁻¹ times the values less their mean. */
    private double[] whitened = {};

    /** The covariances between all sites, if they were found beforehand. */
    private double[][] table = new double[0][];

    private double precision;
    private double mean;
    private int n;

    KrigingSystem(Sites sites, DoubleConsumer progress) {
        this.sites = sites;
        this.progress = progress;
    }

    /** The covariance of each site with each. */
    static double[][] table(Sites sites, Covariance model) {
        int n = sites.count();
        Stencil all = new Stencil();
        all.set(sites.axes(), sites.all(), sites.point(0), 1);
        double[][] x = all.axes();
        double[][] table = new double[n][n];
        double[] squares = new double[n];
        for (int i = 0; i < n; i++) {
            all.squares(x[0][i], x[1][i], x[2][i], 1, i + 1, squares);
            model.values(squares, i + 1, table[i]);
            for (int j = 0; j < i; j++) {
                table[j][i] = table[i][j];
            }
        }
        return table;
    }

    /** Reads covariances from a {@link #table} of the only model that will be factored; an empty one changes nothing. */
    KrigingSystem reading(double[][] covariances) {
        table = covariances;
        return this;
    }

    /** Takes these sites; the array is kept. */
    KrigingSystem place(int[] members) {
        stencil.set(sites.axes(), members, sites.point(members[0]), 1);
        n = members.length;
        return this;
    }

    /** The sites, less the first of them. Their coordinates may be changed before {@link #factor}. */
    Stencil stencil() {
        return stencil;
    }

    /** Factors with as little jitter as will do; false if none does, as for a kernel that is not positive definite. */
    boolean factor(Covariance model) {
        for (double jitter = JITTER; jitter < 1e-6; jitter *= 100) {
            if (factor(model, jitter)) {
                return true;
            }
        }
        return false;
    }

    private boolean factor(Covariance model, double jitter) {
        covariance = model;
        rows = Vectors.triangle(rows, n);
        ones = new double[n];
        whitened = new double[n];
        int[] members = stencil.members();
        for (int i = 0; i < n; i++) {
            covariancesUpTo(i, ones);
            rows[i][i] += jitter * rows[i][i] + noise(members[i]);
            whitened[i] = sites.values()[members[i]] - sites.values()[members[0]];
        }
        if (!Cholesky.factor(rows, 0, n, progress)) {
            return false;
        }
        Arrays.fill(ones, 1);
        Cholesky.forward(rows, 0, n, ones);
        Cholesky.forward(rows, 0, n, whitened);
        precision = Vectors.dot(ones, ones);
        mean = Vectors.dot(ones, whitened) / precision;
        Vectors.add(-mean, ones, whitened);
        mean += sites.values()[members[0]];
        return true;
    }

    /** Fills a row of the lower triangle. */
    private void covariancesUpTo(int i, double[] squares) {
        double[] row = rows[i];
        if (table.length == 0) {
            double[][] x = stencil.axes();
            stencil.squares(x[0][i], x[1][i], x[2][i], 1, i + 1, squares);
            covariance.values(squares, i + 1, row);
            return;
        }
        int[] members = stencil.members();
        double[] known = table[members[i]];
        for (int j = 0; j <= i; j++) {
            row[j] = known[members[j]];
        }
    }

    /** The variance of the value at a site about the field. */
    double noise(int site) {
        return covariance.nugget() / sites.measurements(site) + sites.variance(site);
    }

    /** The squared norm of the whitened values, whose expectation is one less than their number. */
    double misfit() {
        return Vectors.dot(whitened, whitened);
    }

    /** Minus twice the restricted log-likelihood, but for a constant. */
    double deviance() {
        double sum = Math.log(precision) + misfit();
        for (int i = 0; i < n; i++) {
            sum -= 2 * Math.log(rows[i][i]);
        }
        return sum;
    }

    /** The weights of the kernels, and last the mean. */
    double[] coefficients() {
        double[] coefficients = Arrays.copyOf(whitened, n + 1);
        Cholesky.backward(rows, 0, n, coefficients);
        coefficients[n] = mean;
        return coefficients;
    }

    /** The predictor, as a function. */
    LocalFit fit(RadialSpace space) {
        return new LocalFit(space, stencil.center(), 1, stencil.members(), coefficients(), new double[0], false);
    }

    /** The prediction at a point. */
    double predict(double[] point) {
        return mean + Vectors.dot(covariances(point), coefficients());
    }

    /** The variance of the error in the field at each of some points, without the nugget. */
    double[] variances(double[][] points) {
        double[][] vectors = Stream.of(points).map(this::covariances).toArray(double[][]::new);
        Cholesky.forward(rows, 0, n, vectors, vectors.length);
        double sill = covariance.value(0);
        return Stream.of(vectors)
                .mapToDouble(v ->
                        Math.max(0, sill - Vectors.dot(v, v) + Math.pow(1 - Vectors.dot(v, ones), 2) / precision))
                .toArray();
    }

    private double[] covariances(double[] point) {
        double[] local = new double[3];
        double[] squares = new double[n];
        double[] out = new double[n];
        stencil.toLocal(point, local);
        stencil.squares(local[0], local[1], local[2], 1, n, squares);
        covariance.values(squares, n, out);
        return out;
    }

    /** Replaces x by a vector whose squared norm is xᵀPx. */
    void whiten(double[] x) {
        Cholesky.forward(rows, 0, n, x);
        Vectors.add(-Vectors.dot(ones, x) / precision, ones, x);
    }

    /** The rows of the lower triangle of P = K⁻¹ − K⁻¹1 1ᵀK⁻¹ / 1ᵀK⁻¹1, which takes values to weights. */
    double[][] projector() {
        double[][] inverse = Vectors.triangle(new double[0][], n);
        double[][] product = Vectors.triangle(new double[0][], n);
        double[] weights = ones.clone();
        Cholesky.backward(rows, 0, n, weights);
        for (int i = 0; i < n; i++) {
            double[] row = inverse[i];
            row[i] = rows[i][i];
            for (int j = 0; j < i; j++) {
                Vectors.add(-rows[i][j] * rows[i][i], inverse[j], row, 0, j + 1);
            }
            for (int j = 0; j <= i; j++) {
                Vectors.add(row[j], row, product[j], 0, j + 1);
            }
            Vectors.add(-weights[i] / precision, weights, product[i], 0, i + 1);
        }
        return product;
    }
}
