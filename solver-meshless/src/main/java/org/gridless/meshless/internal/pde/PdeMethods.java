package org.gridless.meshless.internal.pde;

import java.util.Optional;
import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.assembly.Collocation;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.hp.CutCellMethod;
import org.gridless.numerics.local.LocalMethod;
import org.gridless.numerics.local.SubdomainTest;
import org.gridless.numerics.method.ComposedMethod;
import org.gridless.numerics.method.GalerkinOptions;
import org.gridless.numerics.method.HpOptions;
import org.gridless.numerics.method.MlpgOptions;
import org.gridless.spi.Option;
import org.gridless.spi.Options;
import org.gridless.spi.Part;

/** The methods of the kind {@code pde}. Each is a basis, a test and a quadrature, any of which may be replaced by name. */
public final class PdeMethods {
    private static final String WEIGHTED = "Tests with a function that vanishes on the edge of each subdomain.";
    private static final String COLLOCATED = "Collocates the equation, and the conditions at boundary nodes.";
    private static final String FUNDAMENTAL = "Tests with the fundamental solution on a ball.";
    private static final String BALANCE = "Balances the fluxes through the edge of each subdomain.";

    private PdeMethods() {}

    /** The options that all methods have. */
    record Solving(
            @Option(doc = SolverContext.SOLVER, byDefault = "auto")
            Optional<LinearSolver> solver,

            @Option(doc = TimeProblem.STEPPER, byDefault = "auto")
            Optional<TimeStepper> stepper) {
        PdeSolution solve(Pde problem, ComposedMethod method, Run run) {
            return solve(problem, method, OptionalInt.empty(), run);
        }

        PdeSolution solve(Pde problem, ComposedMethod method, OptionalInt firstDegree, Run run) {
            return method.onCutCells(firstDegree, solver)
                    .map(cells -> PdeCells.solve(problem, cells, stepper, run))
                    .orElseGet(() -> PdeDriver.solve(problem, method, solver, stepper, run));
        }
    }

    /** The options of the local Petrov-Galerkin methods, beside their parts. */
    record Tests(
            @Option(
                    doc = "Tests for each node, 1 to 10; above 1, the equations are solved by least squares.",
                    byDefault = "1")
            double overtest,

            @Options Solving solving) {
        Tests {
            InputException.require(
                    overtest >= 1 && overtest <= 10, "overtest", "must be from 1 to 10, not " + overtest);
        }
    }

    /** The parts of a method that collocates. */
    record Collocating(
            @Option(doc = ComposedMethod.BASIS, byDefault = "mls")
            Basis.Factory basis,

            @Option(doc = ComposedMethod.TEST, byDefault = "auto")
            Optional<TestFunctional.Factory> test,

            @Option(doc = ComposedMethod.QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature) {
        ComposedMethod method(boolean direct, double overtest, boolean ghosts) {
            return new ComposedMethod(new LocalMethod(
                    basis,
                    direct,
                    test.orElseGet(Collocation.AtNodes::new),
                    quadrature,
                    overtest,
                    ghosts && test.isEmpty()));
        }
    }

    /** The method {@code hp-galerkin}. */
    @Part(name = CutCellMethod.NAME, doc = HpOptions.DOC)
    public record HpGalerkin(
            @Options HpOptions parts, @Options Solving solving) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return solving.solve(problem, parts.method(), parts.degree(), run);
        }
    }

    /** The method {@code direct-galerkin}. */
    @Part(
            name = "direct-galerkin",
            doc =
                    "The interior-penalty method on a least-squares reconstruction (Li, Ming, Sun and Yang, 2019), on the nodes'"
                            + " Voronoi cells: one fit for each node, of order degree + 1, with natural flux conditions.")
    public record DirectGalerkin(
            @Options GalerkinOptions parts, @Options Solving solving) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return solving.solve(problem, parts.method(), run);
        }
    }

    /** The method {@code rbf-fd}. */
    @Part(
            name = "rbf-fd",
            doc =
                    "Finite differences from local radial interpolants, with a ghost node outside each boundary node, where both"
                            + " the equation and the condition hold (Flyer, Barnett and Wicker, 2016). For smooth problems.")
    public record RbfFd(
            @Options(defaults = "basis: {name: rbf, degree: 4}")
            Collocating parts,

            @Options(defaults = "solver: direct") Solving solving)
            implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return solving.solve(problem, parts.method(true, 1, true), run);
        }
    }

    /** The method {@code dmlpg1}. */
    @Part(name = "dmlpg1", doc = WEIGHTED + MlpgOptions.DIRECT)
    public record Direct1(
            @Options MlpgOptions parts, @Options Tests tests) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return tests.solving.solve(problem, parts.method(true, SubdomainTest.Weight::new, tests.overtest), run);
        }
    }

    /** The method {@code dmlpg2}. */
    @Part(name = "dmlpg2", doc = COLLOCATED + MlpgOptions.DIRECT)
    public record Direct2(
            @Options Collocating parts, @Options Tests tests) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return tests.solving.solve(problem, parts.method(true, tests.overtest, false), run);
        }
    }

    /** The method {@code dmlpg4}. */
    @Part(name = "dmlpg4", doc = FUNDAMENTAL + MlpgOptions.DIRECT)
    public record Direct4(
            @Options(defaults = "subdomain: ball") MlpgOptions parts,
            @Options Tests tests) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return tests.solving.solve(
                    problem, parts.method(true, SubdomainTest.Fundamental::new, tests.overtest), run);
        }
    }

    /** The method {@code dmlpg5}. */
    @Part(name = "dmlpg5", doc = BALANCE + MlpgOptions.DIRECT)
    public record Direct5(
            @Options MlpgOptions parts, @Options Tests tests) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return tests.solving.solve(problem, parts.method(true, SubdomainTest.Balance::new, tests.overtest), run);
        }
    }

    /** The method {@code mlpg1}. */
    @Part(name = "mlpg1", doc = WEIGHTED + MlpgOptions.CLASSICAL)
    public record Classical1(
            @Options MlpgOptions parts, @Options Tests tests) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return tests.solving.solve(problem, parts.method(false, SubdomainTest.Weight::new, tests.overtest), run);
        }
    }

    /** The method {@code mlpg2}. */
    @Part(name = "mlpg2", doc = COLLOCATED + MlpgOptions.CLASSICAL)
    public record Classical2(
            @Options(defaults = "basis: {name: mls, degree: 3, weight: wendland-c4, support: 1.5*degree}")
            Collocating parts,

            @Options Tests tests)
            implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return tests.solving.solve(problem, parts.method(false, tests.overtest, false), run);
        }
    }

    /** The method {@code mlpg4}. */
    @Part(name = "mlpg4", doc = FUNDAMENTAL + MlpgOptions.CLASSICAL)
    public record Classical4(
            @Options(defaults = "subdomain: ball") MlpgOptions parts,
            @Options Tests tests) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return tests.solving.solve(
                    problem, parts.method(false, SubdomainTest.Fundamental::new, tests.overtest), run);
        }
    }

    /** The method {@code mlpg5}. */
    @Part(name = "mlpg5", doc = BALANCE + MlpgOptions.CLASSICAL)
    public record Classical5(
            @Options MlpgOptions parts, @Options Tests tests) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return tests.solving.solve(problem, parts.method(false, SubdomainTest.Balance::new, tests.overtest), run);
        }
    }
}
