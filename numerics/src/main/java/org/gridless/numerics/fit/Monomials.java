package org.gridless.numerics.fit;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.field.Partial;

/** The monomials up to a degree in one to three variables, lowest degree first. Degree -1 has none. Immutable. */
public final class Monomials {
    /** Beyond this degree monomials are too ill-conditioned to fit with. */
    public static final int MAX_DEGREE = 12;

    private final int dimension;
    private final int degree;
    private final List<Partial> exponents;

    /** Monomial k is monomial {@code parent[k]} times the coordinate {@code axis[k]}. */
    private final int[] parent;

    private final int[] axis;

    public Monomials(int dimension, int degree) {
        this.dimension = dimension;
        this.degree = degree;
        exponents = List.copyOf(Partial.upTo(degree, dimension));
        parent = new int[size()];
        axis = new int[size()];
        for (int k = 1; k < size(); k++) {
            Partial e = exponents.get(k);
            int a = e.x() > 0 ? 0 : e.y() > 0 ? 1 : 2;
            axis[k] = a;
            parent[k] = exponents.indexOf(new Partial(e.x() - (a == 0 ? 1 : 0), e.y() - a % 2, e.z() - a / 2));
        }
    }

    public int dimension() {
        return dimension;
    }

    public int degree() {
        return degree;
    }

    public int size() {
        return exponents.size();
    }

    /** The powers of x, y and z in each monomial. */
    public List<Partial> exponents() {
        return exponents;
    }

    /** Writes each monomial at the first {@code count} points, one array a monomial. */
    public void tabulate(double[][] axes, int count, double[][] out) {
        if (size() > 0) {
            Arrays.fill(out[0], 0, count, 1);
        }
        for (int k = 1; k < size(); k++) {
            double[] from = out[parent[k]];
            double[] factor = axes[axis[k]];
            double[] to = out[k];
            for (int i = 0; i < count; i++) {
                to[i] = from[i] * factor[i];
            }
        }
    }

    /** Writes a derivative of each monomial times a factor, one after another, from their {@link #tabulate table}. */
    public void differentiate(double[][] table, int count, Partial derivative, double scale, double[] out) {
        for (int k = 0; k < size(); k++) {
            Partial e = exponents.get(k);
            double factor = scale
                    * factor(1, e.x(), derivative.x())
                    * factor(1, e.y(), derivative.y())
                    * factor(1, e.z(), derivative.z());
            double[] lowered = table[
                    factor == 0
                            ? 0
                            : exponents.indexOf(new Partial(
                                    e.x() - derivative.x(), e.y() - derivative.y(), e.z() - derivative.z()))];
            for (int p = 0, i = k * count; p < count; p++, i++) {
                out[i] = factor * lowered[p];
            }
        }
    }

    /** Writes a derivative of each monomial at a point. */
    public void evaluate(double[] point, Partial derivative, double[] out) {
        if (derivative.order() == 0) {
            for (int k = 0; k < parent.length; k++) {
                out[k] = k == 0 ? 1 : out[parent[k]] * point[axis[k]];
            }
            return;
        }
        for (int k = 0; k < parent.length; k++) {
            Partial e = exponents.get(k);
            out[k] = factor(point[0], e.x(), derivative.x())
                    * factor(dimension > 1 ? point[1] : 0, e.y(), derivative.y())
                    * factor(dimension > 2 ? point[2] : 0, e.z(), derivative.z());
        }
    }

    private static double factor(double x, int power, int times) {
        double product = times > power ? 0 : 1;
        for (int k = 0; k < power; k++) {
            product *= k < times ? power - k : x;
        }
        return product;
    }
}
