package org.gridless.integral.internal.engine;

import java.util.Arrays;

/**
 * The tanh-sinh rule (Takahasi and Mori, 1974) on [0, 1], for a singularity at 0. It takes logarithms, powers and their
 * sums without knowing which. Immutable.
 */
public final class TanhSinh {
    /** The innermost node is 1e-167. */
    private static final double FIRST = -5.5;

    private static final double LAST = 3.25;

    private final double step;
    private final double[] nodes;
    private final double[] weights;

    /** The rule with this many points to a unit of its parameter. */
    public TanhSinh(int density) {
        step = 1.0 / density;
        int count = (int) Math.ceil((LAST - FIRST) * density) + 1;
        nodes = new double[count];
        weights = new double[count];
        Arrays.setAll(nodes, k -> 1 / (1 + Math.exp(-exponent(k))));
        Arrays.setAll(
                weights, k -> step * Math.PI * Math.cosh(FIRST + k * step) * nodes[k] / (1 + Math.exp(exponent(k))));
    }

    private double exponent(int index) {
        return Math.PI * Math.sinh(FIRST + index * step);
    }

    public int size() {
        return nodes.length;
    }

    public double node(int index) {
        return nodes[index];
    }

    public double weight(int index) {
        return weights[index];
    }

    /**
     * What the points before one add for the function (s / node)^power, as a weight on that point; the power exceeds
     * -1.
     *
     * @param stride 1, or 2 for the rule of twice the step
     */
    public double lump(int first, double power, int stride) {
        double sum = 0;
        double logFirst = Math.log(nodes[first]);
        for (int k = first - stride; FIRST + k * step > -14; k -= stride) {
            double e = exponent(k);
            double logNode = e - Math.log1p(Math.exp(e));
            double term =
                    Math.cosh(FIRST + k * step) / (1 + Math.exp(e)) * Math.exp(logNode + power * (logNode - logFirst));
            sum += term;
            if (term < 1e-18 * sum) {
                break;
            }
        }
        return stride * step * Math.PI * sum;
    }

    /** The exponent of the power that passes through some values at one node and the next. */
    public double power(double[] f, int point) {
        double ratio = f[point + 1] / f[point];
        return ratio > 0 && Double.isFinite(ratio) ? Math.log(ratio) / Math.log(node(point + 1) / node(point)) : 0;
    }
}
