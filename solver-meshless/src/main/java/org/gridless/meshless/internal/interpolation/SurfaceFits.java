package org.gridless.meshless.internal.interpolation;

import java.util.OptionalDouble;
import java.util.function.Function;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.basis.WeightedFits;
import org.gridless.numerics.kernel.CompactKernels;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** Interpolation on a closed surface, by a stencil in the tangent plane of each point. */
public final class SurfaceFits {
    static final String NAME = "rbf-fd";

    private SurfaceFits() {}

    /** The method {@code rbf-fd}. */
    @Part(
            name = NAME,
            doc =
                    "On a closed surface: a polyharmonic spline through the nearest data, in the tangent plane of each point.")
    public record RbfFd(
            @Option(doc = "rbf with a polyharmonic kernel, or mls.", byDefault = "{name: rbf, degree: 6}")
            Basis.Factory basis)
            implements Method<Interpolation, Interpolant> {
        @Override
        public Interpolant solve(Interpolation problem, Run run) {
            if (problem.surface().isEmpty()) {
                throw new InputException(
                        "method", NAME + " needs a domain that is a closed surface; use the default method");
            }
            return local(problem, basis, run);
        }
    }

    /** A gaussian of the plane's default width is too narrow for these stencils, which take Wendland's weight instead. */
    static Interpolant moving(Interpolation problem, Basis.Factory basis, Run run) {
        return local(
                problem,
                basis instanceof WeightedFits fits
                        ? fits.orWeight(new CompactKernels.WendlandC2(OptionalDouble.empty()))
                        : basis,
                run);
    }

    private static Interpolant local(Interpolation problem, Basis.Factory basis, Run run) {
        Fitting.refuseSmoothing(problem, "a stencil on a surface");
        Placed placed = Placed.of(problem, run);
        return new OnSurface(placed, Stenciled.of(placed, basis, run), run);
    }

    /** A method for space, on the chord distance. */
    static Interpolant chordal(Interpolation problem, Run run, Function<Interpolation, Interpolant> method) {
        Placed placed = Placed.of(problem, run);
        return new OnSurface(placed, new OnSurface.Chordal(method.apply(placed.inSpace())), run);
    }
}
