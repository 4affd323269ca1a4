package org.gridless.integral.internal.nodal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.numerics.basis.KernelFits;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.kernel.ExtendedKernel;

/**
 * The cardinal functions of flat radial kernels, in extended precision. Their matrix has a condition of 1e40 at 18
 * nodes, and in doubles the error of an equation stalls at 3e-8; the cardinal functions themselves are harmless once
 * rounded. Immutable.
 */
final class FlatKernels {
    private static final int MAX_NODES = 150;

    private final Nodes nodes;
    private final ExtendedKernel kernel;
    private final MathContext digits;
    private final BigDecimal shapeSquared;

    /** LDLᵀ, with D on the diagonal. */
    private final BigDecimal[][] factors;

    private FlatKernels(Nodes nodes, ExtendedKernel kernel, double shape, Run run) {
        this.nodes = nodes;
        this.kernel = kernel;
        int n = nodes.count();
        shapeSquared = new BigDecimal(shape * shape);
        double flatness =
                Math.max(0, -Math.log10(shape * Bounds.of(nodes.points()).size()));
        digits = new MathContext(50
                + (int) (Math.pow(n, 1.0 / nodes.dimension()) * nodes.dimension() * (3 + 2 * Math.min(flatness, 8))));
        factors = new BigDecimal[n][];
        for (int i = 0; i < n; i++) {
            run.checkpoint("factoring", (double) i / n);
            BigDecimal[] row = kernels(nodes.points().point(i), i + 1);
            forward(row, i);
            for (int j = 0; j < i; j++) {
                BigDecimal scaled = row[j].divide(factors[j][j], digits);
                row[i] = row[i].subtract(scaled.multiply(row[j], digits), digits);
                row[j] = scaled;
            }
            if (row[i].compareTo(BigDecimal.ONE.movePointLeft(digits.getPrecision() - 25)) <= 0) {
                throw new NotSolvedException(
                        "two nodes coincide, or the kernel is too flat", "Remove the node, or raise shape.");
            }
            factors[i] = row;
        }
    }

    /** The cardinal basis, if this is one of kernels alone on all nodes, and they can be evaluated to more digits. */
    static Optional<Basis> of(KernelFits rbf, Nodes nodes, Run run) {
        if (!(rbf.kernel().orElse(null) instanceof ExtendedKernel kernel)
                || rbf.degree().orElse(0) >= 0
                || rbf.neighbors().isPresent()) {
            return Optional.empty();
        }
        if (nodes.count() > MAX_NODES) {
            throw new InputException(
                    "nodes", "flat kernels take at most " + MAX_NODES + " nodes, not " + nodes.count());
        }
        double shape = rbf.shape().orElse(kernel.shape().orElse(kernel.flatShape(nodes.count())));
        return Optional.of(new CardinalBasis(nodes.count(), new FlatKernels(nodes, kernel, shape, run)::cardinal));
    }

    private double[] cardinal(double[] point) {
        BigDecimal[] v = kernels(point, factors.length);
        forward(v, v.length);
        for (int i = v.length - 1; i >= 0; i--) {
            v[i] = v[i].divide(factors[i][i], digits);
            for (int k = i + 1; k < v.length; k++) {
                v[i] = v[i].subtract(factors[k][i].multiply(v[k], digits), digits);
            }
        }
        return Arrays.stream(v).mapToDouble(BigDecimal::doubleValue).toArray();
    }

    private void forward(BigDecimal[] v, int count) {
        for (int i = 0; i < count; i++) {
            for (int k = 0; k < i; k++) {
                v[i] = v[i].subtract(factors[i][k].multiply(v[k], digits), digits);
            }
        }
    }

    private BigDecimal[] kernels(double[] point, int count) {
        BigDecimal[] values = new BigDecimal[count];
        for (int j = 0; j < count; j++) {
            BigDecimal square = BigDecimal.ZERO;
            for (int a = 0; a < point.length; a++) {
                square = square.add(new BigDecimal(point[a])
                        .subtract(new BigDecimal(nodes.coordinate(j, a)))
                        .pow(2, digits));
            }
            square = square.multiply(shapeSquared, digits);
            values[j] = BigDecimal.ONE.divide(kernel.reciprocal(square, digits), digits);
        }
        return values;
    }
}
