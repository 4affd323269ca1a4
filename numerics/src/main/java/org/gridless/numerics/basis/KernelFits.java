package org.gridless.numerics.basis;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.numerics.fit.RadialSpace;

/** A basis of radial kernels and polynomials. Methods with fits of their own can make the same ones faster. */
public interface KernelFits extends Basis.Factory {
    /** Empty for the method's own. */
    Optional<RadialKernel> kernel();

    OptionalDouble shape();

    OptionalInt degree();

    /** The nodes of one fit; empty for all. */
    OptionalInt neighbors();

    /** The kernel, shape and polynomials, with a method's own kernel for a missing one. A missing shape is NaN. */
    RadialSpace space(int dimension, RadialKernel preset);
}
