package org.gridless.numerics;

import com.google.auto.service.AutoService;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.assembly.Galerkin;
import org.gridless.numerics.basis.Mls;
import org.gridless.numerics.basis.Rbf;
import org.gridless.numerics.chebyshev.ChebyshevSeries;
import org.gridless.numerics.galerkin.ReconstructionBasis;
import org.gridless.numerics.hp.CellBasis;
import org.gridless.numerics.kernel.CompactKernels;
import org.gridless.numerics.kernel.Matern;
import org.gridless.numerics.kernel.PowerKernel;
import org.gridless.numerics.kernel.SmoothKernels;
import org.gridless.numerics.kernel.VariogramKernels;
import org.gridless.numerics.local.SubdomainTest;
import org.gridless.numerics.quadrature.ClenshawCurtis;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.numerics.time.Dop853;
import org.gridless.numerics.time.Esdirk4;
import org.gridless.numerics.time.ExplicitMethods;
import org.gridless.numerics.time.MultistepMethods;
import org.gridless.numerics.time.Newmark;
import org.gridless.numerics.time.Sdirk4;
import org.gridless.numerics.time.Suzuki4;
import org.gridless.numerics.time.ThetaMethods;
import org.gridless.spi.Plugin;

/** Offers the parts that belong to no one family. */
@AutoService(Plugin.class)
public final class NumericsPlugin extends Plugin {
    @Override
    protected void configure() {
        add(LinearSolver.class, LinearSolvers.Direct.class);
        add(LinearSolver.class, LinearSolvers.WithMultigrid.class);
        add(LinearSolver.class, LinearSolvers.Cg.class);
        add(LinearSolver.class, LinearSolvers.Bicgstab.class);
        add(LinearSolver.class, LinearSolvers.Restarted.class);
        add(TimeStepper.class, Dop853.class);
        add(TimeStepper.class, Sdirk4.class);
        add(TimeStepper.class, Esdirk4.class);
        add(TimeStepper.class, Newmark.class);
        add(TimeStepper.class, Suzuki4.class);
        add(TimeStepper.class, MultistepMethods.Bdf4.class);
        add(TimeStepper.class, MultistepMethods.LinearizedCrankNicolson.class);
        add(TimeStepper.class, ExplicitMethods.Rk4.class);
        add(TimeStepper.class, ExplicitMethods.DormandPrince.class);
        add(TimeStepper.class, ExplicitMethods.Splitting.class);
        add(TimeStepper.class, ThetaMethods.BackwardEuler.class);
        add(TimeStepper.class, ThetaMethods.CrankNicolson.class);

        add(Integrator.Factory.class, GaussLegendre.class);
        add(Integrator.Factory.class, ClenshawCurtis.class);
        add(Basis.Factory.class, ChebyshevSeries.Polynomials.class);
        add(Basis.Factory.class, Mls.class);
        add(Basis.Factory.class, Rbf.class);
        add(Basis.Factory.class, ReconstructionBasis.class);
        add(Basis.Factory.class, CellBasis.Trefftz.class);
        add(Basis.Factory.class, CellBasis.Complete.class);
        add(TestFunctional.Factory.class, Collocation.AtNodes.class);
        add(TestFunctional.Factory.class, Galerkin.OverDomain.class);
        add(TestFunctional.Factory.class, SubdomainTest.Weight.class);
        add(TestFunctional.Factory.class, SubdomainTest.Fundamental.class);
        add(TestFunctional.Factory.class, SubdomainTest.Balance.class);
        add(RadialKernel.class, PowerKernel.Polyharmonic.class);
        add(RadialKernel.class, PowerKernel.Linear.class);
        add(RadialKernel.class, PowerKernel.ThinPlate.class);
        add(RadialKernel.class, PowerKernel.Cubic.class);
        add(RadialKernel.class, PowerKernel.Quintic.class);
        add(RadialKernel.class, SmoothKernels.Gaussian.class);
        add(RadialKernel.class, VariogramKernels.Exponential.class);
        add(RadialKernel.class, VariogramKernels.Spherical.class);
        add(RadialKernel.class, SmoothKernels.Multiquadric.class);
        add(RadialKernel.class, SmoothKernels.InverseMultiquadric.class);
        add(RadialKernel.class, SmoothKernels.InverseQuadratic.class);
        add(RadialKernel.class, Matern.class);
        add(RadialKernel.class, CompactKernels.WendlandC0.class);
        add(RadialKernel.class, CompactKernels.WendlandC2.class);
        add(RadialKernel.class, CompactKernels.WendlandC4.class);
        add(RadialKernel.class, CompactKernels.WendlandC6.class);
        add(RadialKernel.class, CompactKernels.QuarticSpline.class);
        add(RadialKernel.class, CompactKernels.CubicSpline.class);
    }
}
