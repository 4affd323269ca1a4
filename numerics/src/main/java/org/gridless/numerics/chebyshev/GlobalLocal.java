package org.gridless.numerics.chebyshev;

import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;

/** The workspace of a basis whose functions all matter everywhere. */
abstract class GlobalLocal implements Basis.Local {
    private final int size;

    GlobalLocal(int size) {
        this.size = size;
    }

    @Override
    public final int focus(Patch patch) {
        return size;
    }

    @Override
    public final void lift(double[] onLocal, Row out) {
        for (int j = 0; j < size; j++) {
            out.add(j, onLocal[j]);
        }
    }
}
