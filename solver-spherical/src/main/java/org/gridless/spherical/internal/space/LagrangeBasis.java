package org.gridless.spherical.internal.space;

import java.util.Arrays;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceNodes;

/**
 * The functions χ of a kernel that are 1 at their own node. The local functions of every patch are all the kernels and
 * monomials, with derivatives as in {@link Forms}; off the sphere the points need their normals. Immutable.
 */
public final class LagrangeBasis implements Basis {
    /** Functionals are lifted this many at a time. */
    static final int PANEL = 512;

    final KernelBasis kernels;
    final Cardinal cardinal;
    private final boolean sphere;

    private LagrangeBasis(KernelBasis kernels, Cardinal cardinal, boolean sphere) {
        this.kernels = kernels;
        this.cardinal = cardinal;
        this.sphere = sphere;
    }

    /** Each function interpolates on all nodes. */
    public static LagrangeBasis global(KernelBasis kernels, SurfaceNodes nodes, Run run) {
        return new LagrangeBasis(kernels, Cardinal.global(kernels, run), nodes.isSphere());
    }

    /** Thin-plate splines interpolate within the chord K log(N)/(2√N), for the footprint K; other kernels on all nodes. */
    public static LagrangeBasis local(KernelBasis kernels, SurfaceNodes nodes, double footprint, Run run) {
        int n = nodes.count();
        return kernels.isThinPlate()
                ? new LagrangeBasis(
                        kernels, new LocalLagrange(nodes, footprint * Math.log(n) / (2 * Math.sqrt(n)), 12, run), true)
                : global(kernels, nodes, run);
    }

    @Override
    public int size() {
        return kernels.nodes();
    }

    @Override
    public int order() {
        return Math.min(sphere ? 2 : 1, kernels.kernel().smoothness());
    }

    @Override
    public boolean conforming() {
        return true;
    }

    /** Replaces functionals on the kernels, one a row, by the same on each χ; many at once are far cheaper. */
    double[][] lift(double[][] rows, Run run) {
        Parallel.loop(run, "lifting functionals", (rows.length + PANEL - 1) / PANEL, p -> {
            double[][] panel = Arrays.copyOfRange(rows, p * PANEL, Math.min(rows.length, (p + 1) * PANEL));
            System.arraycopy(
                    Vectors.transposed(cardinal.lift(Vectors.transposed(panel))), 0, rows, p * PANEL, panel.length);
        });
        return rows;
    }

    /** A derivative of each χ, one row a point. */
    double[][] sample(Points x, Partial derivative, Run run) {
        double[][] rows = new double[x.count()][];
        Parallel.loop(
                run,
                "sampling kernels",
                rows.length,
                i -> rows[i] = jets(x, i, derivative.order())[derivative.index()]);
        return lift(rows, run);
    }

    /** Every kernel and monomial at one point of a batch, by {@link Partial#index}. */
    double[][] jets(Points x, int point, int order) {
        double[][] at = {{x.axis(0)[point]}, {x.axis(1)[point]}, {x.axis(2)[point]}};
        double[][] normal =
                sphere ? at : new double[][] {{x.normal(0)[point]}, {x.normal(1)[point]}, {x.normal(2)[point]}};
        return kernels.jets(x.point(point), new Oriented(at, normal).frame(0), order);
    }

    @Override
    public Local local() {
        return new Local() {
            @Override
            public int focus(Patch patch) {
                return kernels.size();
            }

            @Override
            public void evaluate(Points x, int order, Jets out) {
                out.resize(kernels.size(), x.count());
                for (int p = 0; p < x.count(); p++) {
                    double[][] jets = jets(x, p, order);
                    for (Partial partial : Partial.upTo(order, 2)) {
                        double[] to = out.re(partial);
                        double[] from = jets[partial.index()];
                        for (int j = 0; j < from.length; j++) {
                            to[j * x.count() + p] = from[j];
                        }
                    }
                }
            }

            @Override
            public void lift(double[] onLocal, Row out) {
                double[][] column =
                        cardinal.lift(Vectors.transposed(new double[][] {Arrays.copyOf(onLocal, kernels.size())}));
                for (int j = 0; j < column.length; j++) {
                    out.add(j, column[j][0]);
                }
            }
        };
    }
}
