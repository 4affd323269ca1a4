package org.gridless.numerics.fit;

import org.gridless.api.field.Partial;
import org.gridless.numerics.kernel.Jet;
import org.gridless.numerics.linalg.Vectors;

/** Evaluates the kernels and the monomials of a radial fit at a point. Belongs to one thread. */
public final class RadialFunctions {
    private final double[] local = new double[3];
    private final double[] offset = new double[3];
    private final double[] jet = new double[Jet.SIZE];
    private double[][] values = new double[0][];
    private double[] work = new double[0];

    /**
     * The derivatives, to second order at most and in the points' own units, of the kernels and then the monomials.
     *
     * @return one array for each {@link Partial#index()} in the dimension; valid until the next call
     */
    public double[][] at(RadialSpace space, Stencil stencil, double[] point, int order) {
        int n = stencil.size();
        int q = space.monomials().size();
        values = Vectors.atLeast(values, Jet.length(order), n + q);
        work = Vectors.atLeast(work, n + q);
        stencil.toLocal(point, local);
        double shape = space.localShape(stencil.radius());
        if (order == 0) {
            stencil.squares(local[0], local[1], local[2], shape * shape, n, work);
            space.kernel().values(work, n, values[0]);
            space.monomials().evaluate(local, Partial.VALUE, work);
            System.arraycopy(work, 0, values[0], n, q);
            return values;
        }
        for (int i = 0; i < n; i++) {
            for (int a = 0; a < 3; a++) {
                offset[a] = (local[a] - stencil.axes()[a][i]) * stencil.radius();
            }
            Jet.radial(space.kernel(), shape / stencil.radius(), offset, order, jet);
            for (int k = 0; k < Jet.length(order); k++) {
                values[k][i] = jet[k];
            }
        }
        for (Partial partial : Partial.upTo(order, 3)) {
            space.monomials().evaluate(local, partial, work);
            double factor = Math.pow(stencil.radius(), -partial.order());
            for (int k = 0; k < q; k++) {
                values[partial.index()][n + k] = factor * work[k];
            }
        }
        return values;
    }
}
