package org.gridless.numerics.basis;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.fit.RadialSpace;
import org.gridless.numerics.kernel.PowerKernel;
import org.gridless.numerics.kernel.SmoothKernels;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The basis {@code rbf}. */
@Part(name = "rbf", doc = "Radial kernels at the nodes, plus polynomials. The unknowns are the values at the nodes.")
public record Rbf(
        @Option(doc = "auto is cubic, unless the method has its own.", byDefault = "auto")
        Optional<RadialKernel> kernel,

        @Option(doc = "The factor on distances; auto takes the least leave-one-out error.", byDefault = "auto")
        OptionalDouble shape,

        @Option(
                doc = "Of the polynomials; -1 is none. auto is the least that the kernel needs, and at least 0.",
                byDefault = "auto")
        OptionalInt degree,

        @Option(
                doc =
                        "Fits each patch on this many nearest nodes. auto is all, or in a local method twice the polynomials and one.",
                byDefault = "auto")
        OptionalInt neighbors)
        implements KernelFits {
    public Rbf {
        SmoothKernels.requireShape(shape);
        if (degree.orElse(0) < -1 || degree.orElse(0) > Monomials.MAX_DEGREE) {
            throw new InputException(
                    "degree", "must be from -1 to " + Monomials.MAX_DEGREE + ", not " + degree.getAsInt());
        }
        if (neighbors.orElse(1) < 1) {
            throw new InputException("neighbors", "must be positive, not " + neighbors.getAsInt());
        }
        if (kernel.isPresent()) {
            if (!kernel.get().definite()) {
                throw new InputException("kernel", "this kernel serves as a weight only, and cannot interpolate");
            }
            if (shape.isPresent()
                    && kernel.get().shape().isPresent()
                    && !shape.equals(kernel.get().shape())) {
                throw new InputException("shape", "stands both on the basis and on the kernel; give one");
            }
            requireDegree(kernel.get(), degree, "degree");
        }
    }

    private static void requireDegree(RadialKernel kernel, OptionalInt degree, String key) {
        if (degree.isPresent() && degree.getAsInt() < kernel.leastDegree()) {
            throw new InputException(
                    key,
                    "this kernel needs a degree of at least " + kernel.leastDegree() + ", not " + degree.getAsInt());
        }
    }

    /** The kernel, shape and polynomials, with cubic for a missing kernel. A missing shape is NaN. */
    public RadialSpace space(int dimension) {
        return space(dimension, new PowerKernel.Cubic());
    }

    @Override
    public RadialSpace space(int dimension, RadialKernel preset) {
        RadialKernel chosen = kernel.orElse(preset);
        requireDegree(chosen, degree, "method.basis.degree");
        Monomials monomials = new Monomials(dimension, degree.orElse(Math.max(0, chosen.leastDegree())));
        return new RadialSpace(chosen, shape.orElse(chosen.shape().orElse(Double.NaN)), monomials, 0);
    }

    /** The global basis, or with {@code neighbors} the local one. */
    @Override
    public Basis on(Nodes nodes) {
        return neighbors.isPresent() ? directOn(nodes) : RbfBasis.global(nodes, space(nodes.dimension()));
    }

    /** The local basis, which fits each patch on the nodes nearest its center. */
    @Override
    public Basis directOn(Nodes nodes) {
        RadialSpace space = space(nodes.dimension());
        return RbfBasis.local(
                nodes, space, neighbors.orElse(2 * space.monomials().size() + 1));
    }

    @Override
    public OptionalInt exactDegree() {
        return OptionalInt.of(space(1).monomials().degree());
    }
}
