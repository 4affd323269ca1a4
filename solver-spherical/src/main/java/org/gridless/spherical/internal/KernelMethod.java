package org.gridless.spherical.internal;

import java.util.OptionalDouble;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.surface.SurfaceSolution;
import org.gridless.numerics.kernel.Matern;
import org.gridless.numerics.surface.SurfaceNodes;
import org.gridless.spherical.internal.pde.PdeSolver;
import org.gridless.spherical.internal.pde.Refinement;
import org.gridless.spherical.internal.space.KernelBasis;
import org.gridless.spherical.internal.space.LagrangeBasis;
import org.gridless.spherical.internal.space.TestedSpace;
import org.gridless.spherical.internal.space.WeakTest;

/**
 * Kernels on the sphere, a test and a quadrature, of which the dense methods of {@code surface-pde} are presets.
 *
 * @param kernel for a basis that names none
 * @param footprint of local Lagrange functions; empty for global ones
 * @param truncate whether a row of Galerkin's test sums only within that footprint
 */
record KernelMethod(
        Basis.Factory basis,
        RadialKernel kernel,
        TestFunctional.Factory test,
        Integrator.Factory quadrature,
        OptionalDouble footprint,
        boolean truncate) {
    /** The refinement of all methods with dense matrices. */
    static final Refinement DENSE = Refinement.nodes(250, 4000);

    /** Their usual kernel. */
    static final RadialKernel MATERN = new Matern(3.5, OptionalDouble.empty());

    /** The degree of the rule of a local test. */
    private static final int LOCAL_DEGREE = 23;

    KernelMethod {
        InputException.require(!truncate || test.isGalerkin(), "method.truncate", "is for the test galerkin");
    }

    /** With global Lagrange functions. */
    static KernelMethod global(Basis.Factory basis, TestFunctional.Factory test, Integrator.Factory quadrature) {
        return new KernelMethod(basis, MATERN, test, quadrature, OptionalDouble.empty(), false);
    }

    SurfaceSolution solve(PdeSolver pde) {
        // Galerkin's test costs more, several times with coefficients that vary, and its quadrature limits the gain of
        // more nodes.
        Refinement refinement =
                test.isGalerkin() ? Refinement.nodes(DENSE.first(), DENSE.most() / (pde.isUniform() ? 2 : 4)) : DENSE;
        return pde.onNodes(refinement, (nodes, run) -> {
            KernelBasis kernels = KernelBasis.of(basis, kernel, nodes);
            LagrangeBasis trial = footprint.isPresent()
                    ? LagrangeBasis.local(kernels, nodes, footprint.getAsDouble(), run)
                    : LagrangeBasis.global(kernels, nodes, run);
            return new TestedSpace(pde.surface(), nodes, trial, functionals(nodes, trial, run), run);
        });
    }

    private TestFunctional functionals(SurfaceNodes nodes, LagrangeBasis trial, Run run) {
        return test.isGalerkin()
                ? new WeakTest(trial, quadrature, truncate ? footprint : OptionalDouble.empty(), run)
                : test.on(
                        Nodes.of(ClosedSurface.sphere(), nodes.sites().points()),
                        trial,
                        quadrature.ofDegree(LOCAL_DEGREE));
    }
}
