package org.gridless.spherical.internal.space;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.PowerMethod;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceNodes;

/** The surface gradient as the projected gradient of a global interpolant, and the Laplacian as its square. */
public final class ProjectionSpace extends KernelSpace {
    /** The derivatives along the two tangents at the nodes. */
    private final double[][][] gradient;

    private final double[][] laplacian;

    /** Forms the matrices. */
    public ProjectionSpace(Manifold surface, SurfaceNodes nodes, KernelBasis kernels, Run run) {
        super(surface, nodes, LagrangeBasis.global(kernels, nodes, run), run);
        kernels.requireSmoothness(1);
        gradient = Forms.TANGENTS.stream()
                .map(slope -> basis.sample(nodes.sites().points(), slope, run))
                .toArray(double[][][]::new);
        laplacian = diffusion(new double[][] {Dense.filled(size(), 1)});
    }

    @Override
    public Oriented samples() {
        return nodes.sites();
    }

    @Override
    public List<double[]> constants() {
        return nodes.indicators();
    }

    /** Σ Gᵏ (a G)ᵏ over the Cartesian components, which the frames reduce to two products. */
    private double[][] diffusion(double[][] a) {
        int n = size();
        double[][][] frames =
                IntStream.range(0, n).mapToObj(nodes.sites()::frame).toArray(double[][][]::new);
        double[][] out = new double[n][n];
        double[][] left = new double[n][n];
        for (int k = 0; k < 2; k++) {
            int component = k;
            Parallel.loop(run, "multiplying", n, i -> {
                double[] g = new double[3];
                for (int m = 0; m < n; m++) {
                    for (int axis = 0; axis < 3; axis++) {
                        g[axis] = gradient[0][i][m] * frames[i][0][axis] + gradient[1][i][m] * frames[i][1][axis];
                    }
                    left[i][m] = flux(a, m, component, Vectors.dot(g, frames[m][0]), Vectors.dot(g, frames[m][1]));
                }
            });
            Dense.addProduct(left, gradient[k], out, false, run);
        }
        return out;
    }

    @Override
    public Operator operator(Transport transport) {
        requireSteady(transport);
        double[][] matrix = transport.uniform().isPresent()
                ? Stream.of(laplacian)
                        .map(row -> Vectors.times(transport.uniform().getAsDouble(), row))
                        .toArray(double[][]::new)
                : diffusion(transport.diffusion(samples()));
        double[][] v = transport.velocity(samples());
        for (int e = 0; e < v.length * size(); e++) {
            Vectors.add(-v[e % 2][e / 2], gradient[e % 2][e / 2], matrix[e / 2]);
        }
        return new Operator() {
            @Override
            public double[] apply(double[] c) {
                return Dense.times(matrix, c, run);
            }

            @Override
            public UnaryOperator<double[]> inverse(double[] shift, boolean robust) {
                return Dense.factor(Dense.shifted(matrix, shift), run)::solve;
            }
        };
    }

    @Override
    public Map<String, Double> diagnostics() {
        return Map.of("spectral_radius", PowerMethod.spectralRadius(x -> Dense.times(laplacian, x, run), size(), 200));
    }

    /** Component k of the diffusion at a point, times a tangent vector. */
    private static double flux(double[][] a, int point, int k, double east, double north) {
        return a.length == 1 ? a[0][point] * (k == 0 ? east : north) : a[k][point] * east + a[k + 1][point] * north;
    }
}
