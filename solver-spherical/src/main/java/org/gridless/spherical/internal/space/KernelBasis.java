package org.gridless.spherical.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.field.Partial;
import org.gridless.numerics.basis.KernelFits;
import org.gridless.numerics.kernel.PowerKernel;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFunction;
import org.gridless.numerics.surface.SurfaceNodes;

/**
 * A radial kernel of the chord at each node, and then the monomials x^i y^j z^k with k at most 1, which are independent
 * on the sphere. Immutable.
 */
public record KernelBasis(Oriented centers, RadialKernel kernel, double shape, List<Partial> monomials) {
    private static final double SHAPE = 10;

    /** From the options of the basis {@code rbf}, with a method's own kernel for a missing one. */
    public static KernelBasis of(Basis.Factory basis, RadialKernel preset, SurfaceNodes nodes) {
        if (!(basis instanceof KernelFits rbf) || rbf.neighbors().isPresent()) {
            throw new InputException(
                    "method.basis", "this method takes the basis rbf on all nodes; for stencils use rbf-fd or gmls");
        }
        RadialKernel kernel = rbf.kernel().orElse(preset);
        int degree = rbf.degree().orElse(kernel.leastDegree());
        if (degree < kernel.leastDegree()) {
            throw new InputException(
                    "method.basis.degree", "this kernel needs a degree of at least " + kernel.leastDegree());
        }
        double shape = rbf.shape()
                .orElse(kernel.shape()
                        .orElse(kernel.compact() || kernel.homogeneity().isPresent() ? 1 : SHAPE));
        List<Partial> monomials = Partial.upTo(degree, 3).stream()
                .filter(p -> p.z() <= 1 || !nodes.isSphere())
                .toList();
        if (nodes.count() < Math.max(12, 2 * monomials.size())) {
            throw new InputException("nodes", "too few for this basis: " + nodes.count());
        }
        Dense.requireMemory(6.0 * nodes.count() * nodes.count());
        return new KernelBasis(nodes.sites(), kernel, shape, monomials);
    }

    /** Thin-plate splines with 1, x, y and z. */
    static KernelBasis thinPlate(Oriented centers) {
        return new KernelBasis(centers, new PowerKernel.ThinPlate(), 1, Partial.upTo(1, 3));
    }

    int nodes() {
        return centers.count();
    }

    int size() {
        return nodes() + monomials.size();
    }

    void requireSmoothness(int order) {
        if (kernel.smoothness() < order) {
            throw new InputException(
                    "method.basis.kernel",
                    "this method needs a kernel with " + order + " derivative(s) at its center, such as matern");
        }
    }

    double square(double[] point, int j) {
        double dx = point[0] - centers.x()[0][j];
        double dy = point[1] - centers.x()[1][j];
        double dz = point[2] - centers.x()[2][j];
        return dx * dx + dy * dy + dz * dz;
    }

    private static double monomial(double[] x, int i, int j, int k) {
        return i < 0 || j < 0 || k < 0 ? 0 : Math.pow(x[0], i) * Math.pow(x[1], j) * Math.pow(x[2], k);
    }

    /** Every function at a point. */
    double[] values(double[] point) {
        double[] squares = new double[nodes()];
        for (int j = 0; j < squares.length; j++) {
            squares[j] = shape * shape * square(point, j);
        }
        double[] values = new double[size()];
        kernel.values(squares, squares.length, values);
        for (int m = 0; m < monomials.size(); m++) {
            Partial p = monomials.get(m);
            values[nodes() + m] = monomial(point, p.x(), p.y(), p.z());
        }
        return values;
    }

    /** Every function at a point with its derivatives in a frame, by {@link Partial#index}; the second on the sphere only. */
    double[][] jets(double[] point, double[][] frame, int order) {
        double[][] jets = new double[Forms.YY.index() + 1][];
        Partial.upTo(order, 2).forEach(p -> jets[p.index()] = p.order() == 0 ? values(point) : new double[size()]);
        for (int j = 0; j < nodes() && order > 0; j++) {
            double square = square(point, j);
            double r = shape * Math.sqrt(square);
            double g = square == 0 && order == 1 ? 0 : shape * shape * kernel.slope(r);
            double east = -centers.along(j, point, frame[0]);
            double north = -centers.along(j, point, frame[1]);
            jets[1][j] = g * east;
            jets[2][j] = g * north;
            if (order > 1) {
                double h = r < 1e-12 ? 0 : shape * shape * shape * shape * kernel.curvature(r);
                jets[Forms.XX.index()][j] = g * (1 - square / 2) + h * east * east;
                jets[Forms.XX.index() + 1][j] = h * east * north;
                jets[Forms.YY.index()][j] = g * (1 - square / 2) + h * north * north;
            }
        }
        for (int m = 0; m < monomials.size() && order > 0; m++) {
            Partial power = monomials.get(m);
            for (Partial p : Partial.upTo(order, 2)) {
                List<double[]> tangents = new ArrayList<>(Collections.nCopies(p.x(), frame[0]));
                tangents.addAll(Collections.nCopies(p.y(), frame[1]));
                // The sphere falls away from its tangent plane, along the normal, which is the point itself.
                double bend = p.x() == 2 || p.y() == 2 ? power.order() * jets[0][nodes() + m] : 0;
                jets[p.index()][nodes() + m] = derivative(point, power.x(), power.y(), power.z(), tangents) - bend;
            }
        }
        return jets;
    }

    /** Of a monomial in space, along each of some directions in turn. */
    private static double derivative(double[] x, int i, int j, int k, List<double[]> directions) {
        if (directions.isEmpty()) {
            return monomial(x, i, j, k);
        }
        double[] d = directions.get(0);
        List<double[]> rest = directions.subList(1, directions.size());
        return i * d[0] * derivative(x, i - 1, j, k, rest)
                + j * d[1] * derivative(x, i, j - 1, k, rest)
                + k * d[2] * derivative(x, i, j, k - 1, rest);
    }

    /** A kernel, at a squared chord from its center. */
    double value(double square) {
        return kernel.value(shape * Math.sqrt(square));
    }

    /** Whether these are r² log r with 1, x, y and z. */
    boolean isThinPlate() {
        return kernel instanceof PowerKernel spline && spline.power() == 2 && monomials.size() == 4 && shape == 1;
    }

    /** The Laplacian on the sphere of a kernel, at a squared chord from its center. */
    double laplacian(double square) {
        double r = shape * Math.sqrt(square);
        return shape
                * shape
                * ((2 - square) * kernel.slope(r) + (r < 1e-12 ? 0 : (1 - square / 4) * r * r * kernel.curvature(r)));
    }

    /** The integral of every function over the sphere, on which dy = r dr dθ. */
    double[] integrals() {
        Rings rule = Rings.of(200);
        double reach = kernel.compact() ? Math.min(2, 1 / shape) : 2;
        double sum = 0;
        for (int q = 0; q < rule.z().length; q++) {
            double r = reach * (1 + rule.z()[q]) / 2;
            sum += Math.PI * reach * rule.weights()[q] * r * kernel.value(shape * r);
        }
        double[] integrals = Dense.filled(size(), sum);
        SphereRule grid = Rings.of(12).placed();
        for (int m = 0; m < monomials.size(); m++) {
            Partial p = monomials.get(m);
            integrals[nodes() + m] = IntStream.range(0, grid.weights().length)
                    .mapToDouble(q -> grid.weights()[q] * monomial(grid.points().point(q), p.x(), p.y(), p.z()))
                    .sum();
        }
        return integrals;
    }

    /** One row a node, and then the conditions that the kernels' coefficients annul the monomials. */
    double[][] bordered(double[][] rows) {
        double[][] all = Arrays.copyOf(rows, size());
        for (int m = 0; m < monomials.size(); m++) {
            Partial p = monomials.get(m);
            all[nodes() + m] = IntStream.range(0, size())
                    .mapToDouble(j -> j < nodes() ? monomial(centers.point(j), p.x(), p.y(), p.z()) : 0)
                    .toArray();
        }
        return all;
    }

    /** The values at the nodes, one row a node. */
    double[][] matrix(Run run) {
        double[][] rows = new double[nodes()][];
        Parallel.loop(run, "sampling kernels", nodes(), i -> rows[i] = values(centers.point(i)));
        return rows;
    }

    /** The functions with these coefficients. */
    SurfaceFunction.Sampler sums(double[]... coefficients) {
        return (points, run) -> {
            double[][] sums = new double[coefficients.length][points.count()];
            Parallel.loop(run, "summing kernels", points.count(), i -> {
                double[] values = values(points.point(i));
                for (int c = 0; c < sums.length; c++) {
                    sums[c][i] = Vectors.dot(values, coefficients[c]);
                }
            });
            return sums;
        };
    }
}
