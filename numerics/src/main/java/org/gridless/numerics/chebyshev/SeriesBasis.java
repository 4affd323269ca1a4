package org.gridless.numerics.chebyshev;

import java.util.OptionalInt;
import org.gridless.api.discretization.Basis;

/** A basis of polynomials on the whole domain, whose degree sets its size, so that it needs no nodes. */
public interface SeriesBasis extends Basis.Factory {
    /** Along each axis; empty if it is left to the method. */
    OptionalInt degree();

    /** The tensor product of this degree. */
    SeriesBasis ofDegree(int degree);
}
