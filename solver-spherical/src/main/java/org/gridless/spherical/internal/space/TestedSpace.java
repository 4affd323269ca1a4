package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceNodes;
import org.jspecify.annotations.Nullable;

/** Lagrange functions on the sphere under a test: collocation, Petrov-Galerkin or Galerkin, by that test alone. */
public final class TestedSpace extends KernelSpace {
    private final TestFunctional test;
    private final Discretization discretization;
    private final Oriented samples;
    private final boolean pointwise;
    private final UnaryOperator<double[]> tester;
    private final double[][] mass;
    private @Nullable DenseLu massFactors;

    /** Forms the mass matrix. */
    public TestedSpace(Manifold surface, SurfaceNodes nodes, LagrangeBasis basis, TestFunctional test, Run run) {
        super(surface, nodes, basis, run);
        this.test = test;
        basis.kernels.requireSmoothness(test instanceof WeakTest ? 1 : 2);
        if (test.size() != size()) {
            throw new InputException(
                    "method.test", "must give one functional a node, " + size() + ", and gives " + test.size());
        }
        discretization = new KernelDiscretization(basis, test);

        double[][] x = Oriented.axes(discretization.testPoints());
        samples = Oriented.onSphere(x);
        pointwise = Arrays.deepEquals(x, nodes.sites().x()) && isIdentity(discretization.testWeights());
        if (IntStream.range(0, samples.count()).anyMatch(q -> !(Math.abs(Vectors.norm(samples.point(q)) - 1) < 1e-9))) {
            throw new InputException("method.test", "its points do not lie on the sphere");
        }
        tester = test instanceof WeakTest weak ? v -> weak.test(v, run) : Csr.of(discretization.testWeights())::times;
        mass = pointwise
                ? new double[0][]
                : discretization.assemble(Forms.MASS, run).matrix().toArray();
    }

    @Override
    public boolean isWeak() {
        return test instanceof WeakTest;
    }

    @Override
    public Oriented samples() {
        return samples;
    }

    @Override
    public double[] values(double[] u) {
        if (test instanceof WeakTest weak) {
            return weak.values(u, run);
        }
        return pointwise
                ? u
                : basis.kernels.sums(basis.cardinal.coefficients(u)).at(samples, run)[0];
    }

    @Override
    public double[] test(double[] values) {
        return tester.apply(values);
    }

    @Override
    public double[] mass(double[] u) {
        return pointwise ? u : Dense.times(mass, u, run);
    }

    @Override
    public double[] unmass(double[] b) {
        if (pointwise) {
            return b;
        }
        if (massFactors == null) {
            massFactors = Dense.factor(Dense.copy(mass), run);
        }
        return massFactors.solve(b);
    }

    /** The projection under the weak test, and else the interpolant. */
    @Override
    public double[] fit(Function<Oriented, double[]> function) {
        return isWeak() ? unmass(test(function.apply(samples))) : function.apply(nodes.sites());
    }

    /** Local Lagrange functions span the constants, but do not add up to 1. */
    @Override
    public List<double[]> constants() {
        return List.of(fit(points -> Dense.filled(points.count(), 1)));
    }

    @Override
    public Operator operator(Transport transport) {
        requireSteady(transport);
        if (transport.isMatrix() && !isWeak()) {
            throw new InputException(
                    "diffusion", "this method takes no matrix; use rbf-fd, spherical-harmonics or galerkin");
        }
        double[][] matrix = discretization
                .assemble(transport.uniform().isPresent() ? Forms.LAPLACIAN : Forms.of(transport, surface), run)
                .matrix()
                .toArray();
        Arrays.setAll(matrix, i -> Vectors.times(transport.uniform().orElse(1), matrix[i]));
        return new Operator() {
            @Override
            public double[] apply(double[] u) {
                return Dense.times(matrix, u, run);
            }

            @Override
            public UnaryOperator<double[]> inverse(double[] shift, boolean robust) {
                return Dense.factor(
                                pointwise
                                        ? Dense.shifted(matrix, shift)
                                        : Dense.shifted(matrix, Dense.mean(shift), mass),
                                run)::solve;
            }
        };
    }

    private static boolean isIdentity(Matrix weights) {
        return IntStream.range(0, weights.rows())
                .allMatch(
                        row -> weights.start(row + 1) == row + 1 && weights.column(row) == row && weights.re(row) == 1);
    }
}
