package org.gridless.numerics.quadrature;

import java.util.Arrays;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;

/** The Gauss-Legendre points of [0, 1], and the polynomials through them. Immutable. */
public final class Lagrange {
    private final int size;
    private final double[] nodes;
    private final double[] weights;
    private final double[] barycentric;
    private final double[][] toLegendre;

    /**
     * The end of a Legendre series.
     *
     * @param size the sum of the moduli of its last two coefficients
     * @param decay the same over that four degrees earlier, at most 1
     */
    public record Tail(double size, double decay) {
        /** The share of the tail that survives integration: Gauss's rule is exact 16 degrees further. */
        public double integrated() {
            return decay * decay * decay * decay;
        }
    }

    /** The rule with at least six points. */
    public Lagrange(int size) {
        this.size = size;
        Rule rule = new Rule(1);
        new GaussLegendre().ofDegree(2 * size - 1).rule(Region.box(Domain.interval(0, 1)), rule);
        nodes = Arrays.copyOf(rule.points().axis(0), size);
        weights = Arrays.copyOf(rule.weights(), size);
        barycentric = new double[size];
        toLegendre = new double[size][size];
        for (int j = 0; j < size; j++) {
            barycentric[j] = (j % 2 == 0 ? 1 : -1) * Math.sqrt(nodes[j] * nodes[size - 1 - j] * weights[j]);
            double[] p = legendre(2 * nodes[j] - 1, size);
            for (int m = 0; m < size; m++) {
                toLegendre[m][j] = (2 * m + 1) * weights[j] * p[m];
            }
        }
    }

    /** The first Legendre polynomials at a point of [-1, 1]. */
    public static double[] legendre(double s, int count) {
        double[] p = new double[count];
        for (int m = 0; m < count; m++) {
            p[m] = m == 0 ? 1 : m == 1 ? s : ((2 * m - 1) * s * p[m - 1] - (m - 1) * p[m - 2]) / m;
        }
        return p;
    }

    public int size() {
        return size;
    }

    public double node(int index) {
        return nodes[index];
    }

    public double weight(int index) {
        return weights[index];
    }

    /** Writes the value at t of each polynomial that is 1 at one node and 0 at the others. */
    public void cardinal(double t, double[] out, int offset) {
        double sum = 0;
        for (int j = 0; j < size; j++) {
            out[offset + j] = barycentric[j] / (t == nodes[j] ? 1e-100 : t - nodes[j]);
            sum += out[offset + j];
        }
        double scale = 1 / sum;
        for (int j = 0; j < size; j++) {
            out[offset + j] *= scale;
        }
    }

    public double[] cardinal(double t) {
        double[] row = new double[size];
        cardinal(t, row, 0);
        return row;
    }

    /** The polynomial with the values from {@code offset} on, at t. */
    public double interpolate(double[] values, int offset, double t) {
        double sum = 0;
        double total = 0;
        for (int j = 0; j < size; j++) {
            double term = barycentric[j] / (t == nodes[j] ? 1e-100 : t - nodes[j]);
            sum += term * values[offset + j];
            total += term;
        }
        return sum / total;
    }

    /** The derivative by t, at a node, of the polynomial with the values from {@code offset} on. */
    public double slope(double[] values, int offset, int node) {
        double sum = 0;
        for (int j = 0; j < size; j++) {
            sum += j == node
                    ? 0
                    : barycentric[j] * (values[offset + j] - values[offset + node]) / (nodes[node] - nodes[j]);
        }
        return sum / barycentric[node];
    }

    /** The tail of the polynomial whose values stand a stride apart. */
    public Tail tail(double[] values, int offset, int stride) {
        double[] last = toLegendre[size - 1];
        double[] second = toLegendre[size - 2];
        double[] fifth = toLegendre[size - 5];
        double[] sixth = toLegendre[size - 6];
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int j = 0; j < size; j++) {
            double value = values[offset + j * stride];
            a += last[j] * value;
            b += second[j] * value;
            c += fifth[j] * value;
            d += sixth[j] * value;
        }
        double end = Math.abs(a) + Math.abs(b);
        double earlier = Math.abs(c) + Math.abs(d);
        return new Tail(end, end < earlier ? end / earlier : 1);
    }
}
