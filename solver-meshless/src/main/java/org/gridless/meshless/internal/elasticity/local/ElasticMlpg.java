package org.gridless.meshless.internal.elasticity.local;

import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.ElasticDriver;
import org.gridless.numerics.local.LocalForm;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.spi.Option;
import org.gridless.spi.Options;
import org.gridless.spi.Part;

/** The meshless local Petrov-Galerkin methods for elasticity, and the options that all four take. */
public record ElasticMlpg(
        @Option(doc = LocalForm.BASIS, byDefault = PRESET) Basis.Factory basis,

        @Option(doc = LocalForm.SUBDOMAIN, byDefault = "box")
        LocalForm.Form subdomain,

        @Option(doc = LocalForm.SIZE, byDefault = "auto") OptionalDouble size,

        @Option(doc = LocalForm.QUADRATURE, byDefault = "gauss-legendre")
        Integrator.Factory quadrature,

        @Option(doc = "For the linear equations; auto is direct, but multigrid for statics in 3D.", byDefault = "auto")
        Optional<LinearSolver> solver,

        @Option(doc = ElasticDriver.STEPPER, byDefault = "newmark")
        TimeStepper stepper) {
    /** The basis of Mirzaei (2015). */
    static final String PRESET = "{name: mls, degree: 2, support: 4, weight: {name: gaussian, shape: 4}}";

    private static final String WEIGHTED = "Tests with a function that vanishes on the edge of each subdomain.";
    private static final String BALANCE = "Balances the forces on the edge of each subdomain.";

    private ElasticSolution solve(int number, boolean direct, Elasticity problem, Run run) {
        LocalForm form = new LocalForm(number, direct, basis, subdomain, size, quadrature);

        if (problem.modes().isPresent()) {
            throw new InputException(
                    "method",
                    "its matrices are not symmetric, and some of its frequencies not real; modes need direct-galerkin");
        }
        if (problem.time().isPresent()) {
            run.warn(
                    "this method is not stable in time: it has growing modes, which a small step or a long run brings out; direct-galerkin keeps the energy");
        }
        Body body = new Body(problem);
        LinearSolver chosen = solver.orElse(
                body.dimension == 3 && problem.isStatic()
                        ? new LinearSolvers.WithMultigrid()
                        : new LinearSolvers.Direct());
        return new ElasticDriver(body, true, layout -> new LocalBody(body, layout, form, chosen, run), stepper, run)
                .solve();
    }

    /** The method {@code dmlpg1}. */
    @Part(name = "dmlpg1", doc = WEIGHTED + LocalForm.DIRECT)
    public record Direct1(@Options ElasticMlpg options) implements Method<Elasticity, ElasticSolution> {
        @Override
        public ElasticSolution solve(Elasticity problem, Run run) {
            return options.solve(1, true, problem, run);
        }
    }

    /** The method {@code dmlpg5}. */
    @Part(name = "dmlpg5", doc = BALANCE + LocalForm.DIRECT)
    public record Direct5(@Options ElasticMlpg options) implements Method<Elasticity, ElasticSolution> {
        @Override
        public ElasticSolution solve(Elasticity problem, Run run) {
            return options.solve(5, true, problem, run);
        }
    }

    /** The method {@code mlpg1}. */
    @Part(name = "mlpg1", doc = WEIGHTED + LocalForm.CLASSICAL)
    public record Classical1(@Options ElasticMlpg options) implements Method<Elasticity, ElasticSolution> {
        @Override
        public ElasticSolution solve(Elasticity problem, Run run) {
            return options.solve(1, false, problem, run);
        }
    }

    /** The method {@code mlpg5}. */
    @Part(name = "mlpg5", doc = BALANCE + LocalForm.CLASSICAL)
    public record Classical5(@Options ElasticMlpg options) implements Method<Elasticity, ElasticSolution> {
        @Override
        public ElasticSolution solve(Elasticity problem, Run run) {
            return options.solve(5, false, problem, run);
        }
    }
}
