package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.kernel.PowerKernel;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceNodes;

/** Galerkin's method on the sphere with Lagrange functions, under one quadrature of the whole sphere. */
public final class GalerkinSpace extends KernelSpace {
    /** The panels that are lifted side by side. */
    private static final int GROUP = 4;

    private final Oriented samples;
    private final double[] areas;

    /** A row sums only over the points within this chord of its node. */
    private final double reach;

    /** For each panel of points, the values of each χ. */
    private final double[][][] values;

    private final double[][] mass;
    private final DenseLu massFactors;

    /**
     * Samples the basis, and forms the mass matrix.
     *
     * @param footprint K, for which thin-plate functions interpolate within the chord K log(N)/(2√N)
     */
    public GalerkinSpace(
            Manifold surface,
            SurfaceNodes nodes,
            KernelBasis basis,
            double footprint,
            SphereRule.Placed rule,
            boolean truncate,
            Run run) {
        super(surface, nodes, basis, cardinal(nodes, basis, footprint, rule, run), run);
        samples = rule.points();
        areas = rule.weights();
        int n = size();
        reach = truncate
                ? 3 * footprint * Math.log((double) areas.length / n) / (8 * Math.sqrt(n))
                : Double.POSITIVE_INFINITY;
        if (reach < 2 * Math.sqrt(4 * Math.PI / n)) {
            throw new InputException(
                    "method.truncate",
                    "would cut each function within two spacings of its node; raise the footprint, or the quadrature's count");
        }
        values = new double[panels(samples)][][];
        Parallel.loop(
                run,
                "sampling the basis",
                values.length,
                p -> values[p] = cardinal.lift(Dense.transposed(panel(samples, p)
                        .mapToObj(q -> basis.values(samples.point(q)))
                        .toArray(double[][]::new))));
        mass = new double[n][n];
        for (int p = 0; p < values.length; p++) {
            double[][] panel = values[p];
            Dense.addProduct(weighted(p, (i, q) -> panel[i][q]), Dense.transposed(panel), mass, !truncate, run);
        }
        mirror(mass, !truncate);
        massFactors = Dense.factor(Dense.copy(mass), run);
    }

    private static Cardinal cardinal(
            SurfaceNodes nodes, KernelBasis basis, double footprint, SphereRule.Placed rule, Run run) {
        int n = nodes.count();
        basis.requireSmoothness(1);
        Dense.requireMemory(n * (rule.weights().length + 5.0 * n));
        boolean local = basis.kernel() instanceof PowerKernel spline
                && spline.power() == 2
                && basis.size() == n + 4
                && basis.shape() == 1;
        return local
                ? new LocalLagrange(nodes, footprint * Math.log(n) / (2 * Math.sqrt(n)), 12, run)
                : Cardinal.global(basis, run);
    }

    private interface Entries {
        double at(int function, int point);
    }

    /** Something of each function at the points of a panel, times the weights that its row gives them. */
    private double[][] weighted(int panel, Entries entries) {
        double[][] rows = new double[size()][values[panel][0].length];
        for (int i = 0; i < rows.length; i++) {
            for (int q = 0; q < rows[i].length; q++) {
                int point = panel * PANEL + q;
                rows[i][q] = reach > 2 || basis.square(samples.point(point), i) <= reach * reach
                        ? areas[point] * entries.at(i, q)
                        : 0;
            }
        }
        return rows;
    }

    private static void mirror(double[][] matrix, boolean lower) {
        for (int i = 0; lower && i < matrix.length; i++) {
            for (int j = 0; j < i; j++) {
                matrix[j][i] = matrix[i][j];
            }
        }
    }

    @Override
    public Oriented samples() {
        return samples;
    }

    @Override
    public double[] values(double[] u) {
        double[] all = new double[areas.length];
        Parallel.loop(run, "iterating", values.length, p -> {
            double[] part = new double[values[p][0].length];
            Dense.combine(1, u, values[p], 0, u.length, part, part.length);
            System.arraycopy(part, 0, all, p * PANEL, part.length);
        });
        return all;
    }

    @Override
    public double[] test(double[] given) {
        double[][] parts = new double[values.length][size()];
        double[] shares = Dense.product(areas, given);
        Parallel.loop(run, "iterating", values.length, p -> {
            double[][] rows = reach > 2 ? values[p] : weighted(p, (i, q) -> values[p][i][q]);
            double[] part = Arrays.copyOfRange(reach > 2 ? shares : given, p * PANEL, p * PANEL + rows[0].length);
            Arrays.setAll(parts[p], i -> Vectors.dot(part, rows[i]));
        });
        double[] sums = new double[size()];
        Stream.of(parts).forEachOrdered(part -> Vectors.add(1, part, sums));
        return sums;
    }

    @Override
    public double[] mass(double[] u) {
        return Dense.times(mass, u, run);
    }

    /** Local Lagrange functions span the constants, but do not add up to 1. */
    @Override
    public List<double[]> constants() {
        return List.of(fit(points -> Dense.filled(points.count(), 1)));
    }

    @Override
    public double[] unmass(double[] b) {
        return massFactors.solve(b);
    }

    @Override
    public Operator operator(Transport transport) {
        requireSteady(transport);
        double[][] a = transport.diffusion(samples);
        double[][] v = transport.velocity(samples);
        boolean symmetric = v.length == 0 && Double.isInfinite(reach);
        double[][] matrix = new double[size()][size()];
        for (int start = 0; start < values.length; start += GROUP) {
            int first = start;
            double[][][][] factors = new double[2 * Math.min(GROUP, values.length - first)][][][];
            Parallel.loop(run, "assembling", factors.length / 2, member -> {
                int p = first + member;
                double[][][] g = gradients(samples, p);
                for (int component = 0; component < 2; component++) {
                    int k = component;
                    double[][] left = weighted(
                            p,
                            (i, q) -> -flux(a, p * PANEL + q, k, g[0][i][q], g[1][i][q])
                                    - (v.length == 0 ? 0 : v[k][p * PANEL + q] * values[p][i][q]));
                    factors[2 * member + k] = new double[][][] {left, Dense.transposed(g[k])};
                }
            });
            for (double[][][] pair : factors) {
                Dense.addProduct(pair[0], pair[1], matrix, symmetric, run);
            }
        }
        mirror(matrix, symmetric);
        return new Operator() {
            @Override
            public double[] apply(double[] u) {
                return Dense.times(matrix, u, run);
            }

            @Override
            public UnaryOperator<double[]> inverse(double[] shift, boolean robust) {
                return Dense.factor(Dense.shifted(matrix, Dense.mean(shift), mass), run)::solve;
            }
        };
    }
}
