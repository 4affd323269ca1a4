package org.gridless.meshless.internal.elasticity.method;

import java.util.Optional;
import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.meshless.internal.elasticity.Body;
import org.gridless.meshless.internal.elasticity.ElasticCells;
import org.gridless.meshless.internal.elasticity.ElasticDriver;
import org.gridless.meshless.internal.elasticity.MethodKeys;
import org.gridless.meshless.internal.elasticity.galerkin.GalerkinBody;
import org.gridless.meshless.internal.elasticity.local.LocalBody;
import org.gridless.numerics.hp.CutCellMethod;
import org.gridless.numerics.local.SubdomainTest;
import org.gridless.numerics.method.ComposedMethod;
import org.gridless.numerics.method.GalerkinOptions;
import org.gridless.numerics.method.HpOptions;
import org.gridless.numerics.method.MlpgOptions;
import org.gridless.spi.Option;
import org.gridless.spi.Options;
import org.gridless.spi.Part;

/** The methods of the kind {@code elasticity}. Each is a basis, a test and a quadrature, any of which may be replaced by name. */
public final class ElasticMethods {
    private static final String WEIGHTED = "Tests with a function that vanishes on the edge of each subdomain.";
    private static final String BALANCE = "Balances the forces on the edge of each subdomain.";

    private ElasticMethods() {}

    /** The options that all methods have. */
    record Solving(
            @Option(
                    doc = "For the linear equations; auto is direct for few nodes, and else multigrid.",
                    byDefault = "auto")
            Optional<LinearSolver> solver,

            @Option(doc = "For a problem in time.", byDefault = "newmark")
            TimeStepper stepper) {
        ElasticSolution solve(Elasticity problem, ComposedMethod method, Run run) {
            return solve(problem, method, OptionalInt.empty(), run);
        }

        ElasticSolution solve(Elasticity problem, ComposedMethod method, OptionalInt firstDegree, Run run) {
            return method.onCutCells(firstDegree, solver)
                    .map(cells -> onCells(problem, cells, run))
                    .orElseGet(() -> onNodes(problem, method, run));
        }

        private ElasticSolution onCells(Elasticity problem, CutCellMethod method, Run run) {
            MethodKeys.requireNoNodes(problem);
            return new ElasticCells(new Body(problem), method, stepper, run).solve();
        }

        private ElasticSolution onNodes(Elasticity problem, ComposedMethod method, Run run) {
            if (!method.isGalerkin()) {
                InputException.require(
                        problem.modes().isEmpty(),
                        "method",
                        "its matrices are not symmetric, and some of its frequencies not real; modes need direct-galerkin");
                problem.time()
                        .ifPresent(
                                span -> run.warn(
                                        "this method is not stable in time: it has growing modes, which a small step or a long run brings out; direct-galerkin keeps the energy"));
            }
            MethodKeys.requireServed(problem, method.isGalerkin());
            return ElasticDriver.solve(
                    problem,
                    method.isGalerkin(),
                    body -> new ElasticDriver(
                            body,
                            method,
                            layout -> method.isGalerkin()
                                    ? new GalerkinBody(body, method.context(layout, body.dimension, run), solver, run)
                                    : new LocalBody(body, layout, method.parts(), solver, run),
                            stepper,
                            run),
                    run);
        }
    }

    /** The method {@code hp-galerkin}. */
    @Part(name = CutCellMethod.NAME, doc = HpOptions.DOC)
    public record HpGalerkin(
            @Options HpOptions parts, @Options Solving solving) implements Method<Elasticity, ElasticSolution> {
        @Override
        public ElasticSolution solve(Elasticity problem, Run run) {
            return solving.solve(problem, parts.method(), parts.degree(), run);
        }
    }

    /** The method {@code direct-galerkin}. */
    @Part(
            name = "direct-galerkin",
            doc =
                    "The interior-penalty method on a least-squares reconstruction (Li, Ming, Sun and Yang, 2019), on the nodes'"
                            + " Voronoi cells. It balances forces, keeps the energy, and does not lock.")
    public record DirectGalerkin(
            @Options GalerkinOptions parts, @Options Solving solving) implements Method<Elasticity, ElasticSolution> {
        @Override
        public ElasticSolution solve(Elasticity problem, Run run) {
            return solving.solve(problem, parts.method(), run);
        }
    }

    /** The method {@code dmlpg1}. */
    @Part(name = "dmlpg1", doc = WEIGHTED + MlpgOptions.DIRECT)
    public record Direct1(
            @Options(defaults = "basis: " + LocalBody.MLS) MlpgOptions parts,
            @Options Solving solving) implements Method<Elasticity, ElasticSolution> {
        @Override
        public ElasticSolution solve(Elasticity problem, Run run) {
            return solving.solve(problem, parts.method(true, SubdomainTest.Weight::new, 1), run);
        }
    }

    /** The method {@code dmlpg5}. */
    @Part(name = "dmlpg5", doc = BALANCE + MlpgOptions.DIRECT)
    public record Direct5(
            @Options(defaults = "basis: " + LocalBody.MLS) MlpgOptions parts,
            @Options Solving solving) implements Method<Elasticity, ElasticSolution> {
        @Override
        public ElasticSolution solve(Elasticity problem, Run run) {
            return solving.solve(problem, parts.method(true, SubdomainTest.Balance::new, 1), run);
        }
    }

    /** The method {@code mlpg1}. */
    @Part(name = "mlpg1", doc = WEIGHTED + MlpgOptions.CLASSICAL)
    public record Classical1(
            @Options(defaults = "basis: " + LocalBody.MLS) MlpgOptions parts,
            @Options Solving solving) implements Method<Elasticity, ElasticSolution> {
        @Override
        public ElasticSolution solve(Elasticity problem, Run run) {
            return solving.solve(problem, parts.method(false, SubdomainTest.Weight::new, 1), run);
        }
    }

    /** The method {@code mlpg5}. */
    @Part(name = "mlpg5", doc = BALANCE + MlpgOptions.CLASSICAL)
    public record Classical5(
            @Options(defaults = "basis: " + LocalBody.MLS) MlpgOptions parts,
            @Options Solving solving) implements Method<Elasticity, ElasticSolution> {
        @Override
        public ElasticSolution solve(Elasticity problem, Run run) {
            return solving.solve(problem, parts.method(false, SubdomainTest.Balance::new, 1), run);
        }
    }
}
