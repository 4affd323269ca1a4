package org.gridless.meshless.internal.pde.galerkin;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.meshless.internal.pde.Driver;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.meshless.internal.pde.Scheme;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The default method for PDEs. */
@Part(
        name = "direct-galerkin",
        doc =
                "The interior-penalty method on a least-squares reconstruction (Li, Ming, Sun and Yang, 2019), on the nodes'"
                        + " Voronoi cells: one fit for each node, of order degree + 1, with natural flux conditions.")
public record DirectGalerkin(
        @Option(doc = AssemblyContext.DEGREE, byDefault = "auto")
        OptionalInt degree,

        @Option(doc = AssemblyContext.QUADRATURE, byDefault = "gauss-legendre")
        Integrator.Factory quadrature,

        @Option(doc = SolverContext.SOLVER, byDefault = "auto")
        Optional<LinearSolver> solver,

        @Option(doc = Driver.STEPPER, byDefault = "esdirk4") TimeStepper stepper)
        implements Method<Pde, PdeSolution> {
    public DirectGalerkin {
        AssemblyContext.check(degree);
    }

    @Override
    public PdeSolution solve(Pde problem, Run run) {
        Model model = new Model(problem);
        BiFunction<Model, NodeLayout, Scheme> schemes = (posed, layout) ->
                new GalerkinScheme(posed, AssemblyContext.of(layout, degree, 1, quadrature, run), run).stabilized();
        return new Driver(model, false, schemes, solver, stepper, run).solve();
    }
}
