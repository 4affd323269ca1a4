package org.gridless.numerics.hp;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.field.Partial;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Lazy;

/** The monomials up to a degree, lowest degree first, with tables of their products and derivatives. Immutable. */
final class Powers {
    /** In two and in three dimensions, the highest degree of a cell; beyond it, monomials lose too many digits. */
    static final int[] MAX_DEGREE = {10, 7};

    private static final List<Lazy<Powers>> ALL = IntStream.range(0, 2 * (MAX_DEGREE[0] + 1))
            .mapToObj(k -> new Lazy<>(() -> new Powers(2 + k % 2, k / 2)))
            .toList();

    /** Moments are summed over this many points at a time. */
    private static final int BATCH = 256;

    final int dimension;
    final int degree;
    final int size;

    /** By axis and monomial: its exponent, and the monomial with one less. */
    final int[][] exponents;

    final int[][] lowered;

    /** For two monomials, the place of their product among those of twice the degree. */
    final int[][] products;

    private Powers(int dimension, int degree) {
        this.dimension = dimension;
        this.degree = degree;
        size = count(degree);
        List<Partial> all = Partial.upTo(degree, dimension);
        exponents = new int[3][size];
        lowered = new int[3][size];
        products = new int[size][size];
        for (int k = 0; k < size; k++) {
            Partial e = all.get(k);
            exponents[0][k] = e.x();
            exponents[1][k] = e.y();
            exponents[2][k] = e.z();
            lowered[0][k] = e.x() > 0 ? index(e.x() - 1, e.y(), e.z()) : 0;
            lowered[1][k] = e.y() > 0 ? index(e.x(), e.y() - 1, e.z()) : 0;
            lowered[2][k] = e.z() > 0 ? index(e.x(), e.y(), e.z() - 1) : 0;
            for (int l = 0; l <= k; l++) {
                products[k][l] = index(e.x() + exponents[0][l], e.y() + exponents[1][l], e.z() + exponents[2][l]);
                products[l][k] = products[k][l];
            }
        }
    }

    static Powers of(int dimension, int degree) {
        return ALL.get(2 * degree + dimension - 2).get();
    }

    /** The number of monomials up to any degree. */
    int count(int upTo) {
        return upTo < 0 ? 0 : dimension == 2 ? (upTo + 1) * (upTo + 2) / 2 : (upTo + 1) * (upTo + 2) * (upTo + 3) / 6;
    }

    int index(int x, int y, int z) {
        return count(x + y + z - 1) + (dimension == 2 ? y : (y + z) * (y + z + 1) / 2 + z);
    }

    /** Writes each monomial at one point. */
    void evaluate(double[][] axes, int point, double[] out) {
        out[0] = 1;
        for (int k = 1; k < size; k++) {
            int a = exponents[0][k] > 0 ? 0 : exponents[1][k] > 0 ? 1 : 2;
            out[k] = out[lowered[a][k]] * axes[a][point];
        }
    }

    /** The weighted sums, over some points, of the monomials up to any degree. */
    double[] moments(double[][] axes, double[] weights, int upTo) {
        double[] sums = new double[count(upTo)];
        int batch = Math.min(BATCH, weights.length);
        double[][] first = new double[upTo + 1][batch];
        double[][] own = new double[dimension][batch];
        double[] outer = new double[batch];
        double[] inner = new double[batch];
        Arrays.fill(first[0], 1);
        for (int from = 0; from < weights.length; from += batch) {
            int n = Math.min(batch, weights.length - from);
            for (int a = 0; a < dimension; a++) {
                System.arraycopy(axes[a], from, own[a], 0, n);
            }
            for (int x = 1; x <= upTo; x++) {
                multiply(first[x - 1], own[0], first[x], n);
            }
            System.arraycopy(weights, from, outer, 0, n);
            for (int z = 0; z <= (dimension == 2 ? 0 : upTo); z++) {
                System.arraycopy(outer, 0, inner, 0, n);
                for (int y = 0; y + z <= upTo; y++) {
                    for (int x = 0; x + y + z <= upTo; x++) {
                        sums[index(x, y, z)] += Vectors.dot(first[x], inner, 0, n);
                    }
                    multiply(inner, own[1], inner, n);
                }
                multiply(outer, own[dimension - 1], outer, n);
            }
        }
        return sums;
    }

    private static void multiply(double[] a, double[] b, double[] out, int count) {
        for (int p = 0; p < count; p++) {
            out[p] = a[p] * b[p];
        }
    }
}
