package org.gridless.meshless.internal.elasticity.galerkin;

import java.util.Optional;
import java.util.OptionalInt;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.ElasticDriver;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The default method for elasticity. */
@Part(
        name = "direct-galerkin",
        doc =
                "The interior-penalty method on a least-squares reconstruction (Li, Ming, Sun and Yang, 2019), on the nodes'"
                        + " Voronoi cells. It balances forces, keeps the energy, and does not lock.")
public record ElasticGalerkin(
        @Option(doc = AssemblyContext.DEGREE, byDefault = "auto")
        OptionalInt degree,

        @Option(doc = AssemblyContext.QUADRATURE, byDefault = "gauss-legendre")
        Integrator.Factory quadrature,

        @Option(doc = SolverContext.SOLVER, byDefault = "auto")
        Optional<LinearSolver> solver,

        @Option(doc = ElasticDriver.STEPPER, byDefault = "newmark")
        TimeStepper stepper)
        implements Method<Elasticity, ElasticSolution> {
    public ElasticGalerkin {
        AssemblyContext.check(degree);
    }

    @Override
    public ElasticSolution solve(Elasticity problem, Run run) {
        Body body = new Body(problem);
        return new ElasticDriver(
                        body,
                        false,
                        layout -> new GalerkinBody(
                                body, AssemblyContext.of(layout, degree, body.dimension, quadrature, run), solver, run),
                        stepper,
                        run)
                .solve();
    }
}
