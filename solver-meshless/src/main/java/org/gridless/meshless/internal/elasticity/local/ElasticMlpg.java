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
import org.gridless.meshless.internal.local.LocalForm;
import org.gridless.numerics.sparse.LinearSolvers;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The meshless local Petrov-Galerkin methods for elasticity. */
public interface ElasticMlpg extends LocalForm, Method<Elasticity, ElasticSolution> {
    /** The basis of Mirzaei (2015). */
    String PRESET = "{name: mls, degree: 2, support: 4, weight: {name: gaussian, shape: 4}}";

    /** The documentation of the option {@code solver}. */
    String SOLVER = "For the linear equations; auto is direct, but multigrid for statics in 3D.";

    Optional<LinearSolver> solver();

    TimeStepper stepper();

    @Override
    default ElasticSolution solve(Elasticity problem, Run run) {
        check();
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
        LinearSolver chosen = solver().orElse(
                        body.dimension == 3 && problem.isStatic()
                                ? new LinearSolvers.WithMultigrid()
                                : new LinearSolvers.Direct());
        return new ElasticDriver(body, true, layout -> new LocalBody(body, layout, this, chosen, run), stepper(), run)
                .solve();
    }

    /** The method {@code dmlpg1}. */
    @Part(name = "dmlpg1", doc = "Tests with a function that vanishes on the edge of each subdomain." + DIRECT)
    record Direct1(
            @Option(doc = BASIS, byDefault = PRESET) Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = SOLVER, byDefault = "auto") Optional<LinearSolver> solver,

            @Option(doc = ElasticDriver.STEPPER, byDefault = "newmark")
            TimeStepper stepper)
            implements ElasticMlpg {
        @Override
        public Variant variant() {
            return new Variant(1, true);
        }
    }

    /** The method {@code mlpg1}. */
    @Part(name = "mlpg1", doc = "Tests with a function that vanishes on the edge of each subdomain." + CLASSICAL)
    record Classical1(
            @Option(doc = BASIS, byDefault = PRESET) Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = SOLVER, byDefault = "auto") Optional<LinearSolver> solver,

            @Option(doc = ElasticDriver.STEPPER, byDefault = "newmark")
            TimeStepper stepper)
            implements ElasticMlpg {
        @Override
        public Variant variant() {
            return new Variant(1, false);
        }
    }

    /** The method {@code dmlpg5}. */
    @Part(name = "dmlpg5", doc = "Balances the forces on the edge of each subdomain." + DIRECT)
    record Direct5(
            @Option(doc = BASIS, byDefault = PRESET) Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = SOLVER, byDefault = "auto") Optional<LinearSolver> solver,

            @Option(doc = ElasticDriver.STEPPER, byDefault = "newmark")
            TimeStepper stepper)
            implements ElasticMlpg {
        @Override
        public Variant variant() {
            return new Variant(5, true);
        }
    }

    /** The method {@code mlpg5}. */
    @Part(name = "mlpg5", doc = "Balances the forces on the edge of each subdomain." + CLASSICAL)
    record Classical5(
            @Option(doc = BASIS, byDefault = PRESET) Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = SOLVER, byDefault = "auto") Optional<LinearSolver> solver,

            @Option(doc = ElasticDriver.STEPPER, byDefault = "newmark")
            TimeStepper stepper)
            implements ElasticMlpg {
        @Override
        public Variant variant() {
            return new Variant(5, false);
        }
    }
}
