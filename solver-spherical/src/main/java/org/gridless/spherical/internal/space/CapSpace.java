package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceNodes;
import org.jspecify.annotations.Nullable;

/**
 * Global kernels on the sphere, tested in strong form by one rule that is rotated to each node. A rule of one point
 * gives collocation. On a cap, a kernel's test depends on the chord between the two nodes alone, and is tabulated.
 */
public final class CapSpace extends KernelSpace {
    private static final int TABLE = 8000;
    private static final double STEP = 1e-5;

    private final SphereRule.Placed rule;
    private final int perNode;
    private final Oriented samples;

    /** The values of the basis at the nodes, and its tests. */
    private final double[][] atNodes;

    private final double[][] tested;
    private @Nullable UnaryOperator<double[]> massInverse;

    /** Tests by a rule around the north pole. */
    public CapSpace(Manifold surface, SurfaceNodes nodes, KernelBasis basis, SphereRule.Placed rule, Run run) {
        super(surface, nodes, basis, Cardinal.global(basis, run), run);
        basis.requireSmoothness(2);
        this.rule = rule;
        perNode = rule.weights().length;
        double[][] x = new double[3][size() * perNode];
        for (int i = 0; i < size(); i++) {
            double[][] frame = nodes.sites().frame(i);
            for (int e = 0; e < 9 * perNode; e++) {
                x[e % 3][i * perNode + e / 9] +=
                        frame[e / 3 % 3][e % 3] * rule.points().x()[e / 3 % 3][e / 9];
            }
        }
        samples = Oriented.onSphere(x);
        atNodes = basis.matrix(run);
        tested = perNode == 1
                ? atNodes
                : tabulated(square -> basis.kernel().value(basis.shape() * Math.sqrt(square)), KernelBasis::values);
    }

    /** The rule of collocation. */
    public static SphereRule.Placed point() {
        return new SphereRule.Placed(Oriented.onSphere(new double[][] {{0}, {0}, {1}}), new double[] {1});
    }

    @Override
    public Oriented samples() {
        return samples;
    }

    /** The tests of something that is given at each sample for all functions. */
    private double[][] direct(IntFunction<double[]> atSample, int width) {
        double[][] rows = new double[size()][width];
        Parallel.loop(run, "testing kernels", size(), i -> {
            for (int q = 0; q < perNode; q++) {
                Vectors.add(rule.weights()[q], atSample.apply(i * perNode + q), rows[i]);
            }
        });
        return rows;
    }

    /** The tests of a function of the squared chord, by cubic interpolation; those of the monomials directly. */
    private double[][] tabulated(DoubleUnaryOperator radial, BiFunction<KernelBasis, double[], double[]> all) {
        double[] table = new double[TABLE + 4];
        Parallel.loop(run, "tabulating kernels", TABLE + 1, k -> {
            double r = 2.0 * k / TABLE;
            double[] center = {r * Math.sqrt(1 - r * r / 4), 0, 1 - r * r / 2};
            for (int q = 0; q < perNode; q++) {
                double[] d = rule.points().point(q);
                Vectors.add(-1, center, d);
                table[k] += rule.weights()[q] * radial.applyAsDouble(Vectors.dot(d, d));
            }
        });
        KernelBasis polynomials = new KernelBasis(nodes.sites().pick(new int[0]), basis.kernel(), 1, basis.monomials());
        double[][] tails = direct(q -> all.apply(polynomials, samples.point(q)), polynomials.size());
        double[][] rows = new double[size()][basis.size()];
        Parallel.loop(run, "testing kernels", size(), i -> {
            double[] point = nodes.sites().point(i);
            for (int j = 0; j < size(); j++) {
                double place = Math.sqrt(basis.square(point, j)) * TABLE / 2;
                int k = Math.max(1, Math.min(TABLE - 2, (int) place));
                double s = place - k;
                rows[i][j] = s * (s - 1) * ((s + 1) * table[k + 2] - (s - 2) * table[k - 1]) / 6
                        + (s + 1) * (s - 2) * ((s - 1) * table[k] - s * table[k + 1]) / 2;
            }
            System.arraycopy(tails[i], 0, rows[i], size(), tails[i].length);
        });
        return rows;
    }

    @Override
    public double[] values(double[] u) {
        return perNode == 1 ? u : basis.sums(cardinal.coefficients(u)).at(samples, run)[0];
    }

    @Override
    public double[] test(double[] values) {
        double[] tests = new double[size()];
        for (int e = 0; e < values.length; e++) {
            tests[e / perNode] += rule.weights()[e % perNode] * values[e];
        }
        return tests;
    }

    @Override
    public double[] mass(double[] u) {
        return perNode == 1 ? u : Dense.times(tested, cardinal.coefficients(u), run);
    }

    @Override
    public double[] unmass(double[] b) {
        if (massInverse == null) {
            massInverse = perNode == 1 ? UnaryOperator.identity() : solver(Dense.copy(tested));
        }
        return massInverse.apply(b);
    }

    @Override
    public double[] fit(Function<Oriented, double[]> function) {
        return function.apply(nodes.sites());
    }

    private UnaryOperator<double[]> solver(double[][] rows) {
        DenseLu factors = Dense.factor(basis.bordered(rows), run);
        return b -> Dense.times(atNodes, factors.solve(Arrays.copyOf(b, basis.size())), run);
    }

    @Override
    public Operator operator(Transport transport) {
        requireSteady(transport);
        if (transport.isMatrix()) {
            throw new InputException(
                    "diffusion", "this method takes no matrix; use rbf-fd, spherical-harmonics or galerkin");
        }
        double[][] rows = transport.uniform().isPresent() && perNode > 1
                ? Stream.of(tabulated(basis::laplacian, KernelBasis::laplacians))
                        .map(row -> Vectors.times(transport.uniform().getAsDouble(), row))
                        .toArray(double[][]::new)
                : general(transport);
        return new Operator() {
            @Override
            public double[] apply(double[] u) {
                return Dense.times(rows, cardinal.coefficients(u), run);
            }

            @Override
            public UnaryOperator<double[]> inverse(double[] shift, boolean robust) {
                return solver(Dense.shifted(rows, Dense.mean(shift), tested));
            }
        };
    }

    /** a Δφ + (∇a − velocity)·∇φ, with ∇a by central differences. */
    private double[][] general(Transport transport) {
        double[] a = transport.diffusion(samples)[0];
        double[][] v = transport.velocity(samples);
        double[][] drift = new double[2][a.length];
        boolean drifts = transport.uniform().isEmpty();
        for (int e = 0; e < 4 && drifts; e++) {
            double step = e < 2 ? STEP : -STEP;
            double[][] offset = new double[2][a.length];
            Arrays.fill(offset[e % 2], step);
            double[][] x = samples.cartesian(offset);
            for (int axis = 0; axis < 3; axis++) {
                Vectors.add(1, samples.x()[axis], x[axis]);
            }
            Vectors.add(0.5 / step, transport.diffusion(surface.project(x, "diffusion"))[0], drift[e % 2]);
        }
        for (int k = 0; k < v.length; k++) {
            Vectors.add(-1, v[k], drift[k]);
        }
        Oriented directions = Oriented.onSphere(samples.cartesian(drift));
        return direct(
                q -> {
                    double[] row = Vectors.times(a[q], basis.laplacians(samples.point(q)));
                    if (drifts) {
                        Vectors.add(1, basis.slopes(samples.point(q), directions.point(q))[0], row);
                    }
                    return row;
                },
                basis.size());
    }
}
