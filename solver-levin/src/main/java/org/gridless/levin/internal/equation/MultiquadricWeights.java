package org.gridless.levin.internal.equation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.IntStream;

/**
 * The weights that differentiate the multiquadric interpolant on a few nodes. The matrix is singular to double
 * precision at the flat shapes in use, so this works in as many decimal digits as its condition needs.
 */
final class MultiquadricWeights {
    private MultiquadricWeights() {}

    /** The weights of the derivative at one of some distinct, sorted nodes. */
    static double[] of(double[] nodes, int at, double shape) {
        int n = nodes.length;
        double gap = IntStream.range(1, n)
                .mapToDouble(j -> nodes[j] - nodes[j - 1])
                .min()
                .orElseThrow();
        MathContext digits =
                new MathContext(30 + 2 * n * (int) Math.ceil(Math.max(0, -Math.log10(shape) - Math.log10(gap))));
        BigDecimal square = new BigDecimal(shape).pow(2);
        BigDecimal[][] rows = new BigDecimal[n][n + 1];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                BigDecimal distance = new BigDecimal(nodes[i]).subtract(new BigDecimal(nodes[j]));
                rows[i][j] = j < i
                        ? rows[j][i]
                        : BigDecimal.ONE
                                .add(square.multiply(distance.pow(2)), digits)
                                .sqrt(digits);
            }
            rows[i][n] = square.multiply(new BigDecimal(nodes[at]).subtract(new BigDecimal(nodes[i])))
                    .divide(rows[i][at], digits);
        }
        // Every leading block is a multiquadric matrix too, and so not singular: no pivoting is needed.
        for (int k = 0; k < n; k++) {
            for (int i = 0; i < n; i++) {
                BigDecimal factor = i == k ? BigDecimal.ZERO : rows[i][k].divide(rows[k][k], digits);
                for (int j = k; j <= n; j++) {
                    rows[i][j] = rows[i][j].subtract(factor.multiply(rows[k][j]), digits);
                }
            }
        }
        return IntStream.range(0, n)
                .mapToDouble(i -> rows[i][n].divide(rows[i][i], digits).doubleValue())
                .toArray();
    }
}
