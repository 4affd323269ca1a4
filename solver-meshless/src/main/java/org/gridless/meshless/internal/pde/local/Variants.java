package org.gridless.meshless.internal.pde.local;

import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.meshless.internal.pde.Driver;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The eight numbered methods, as parts. */
public final class Variants {
    static final String DIRECT =
            " Direct: one fit for each node, and integrals of polynomials only (Mirzaei and Schaback, 2013).";
    static final String CLASSICAL = " Classical: a new fit at each quadrature point (Atluri and Shen, 2002).";
    static final String BASIS = "The trial functions.";
    static final String SUBDOMAIN = "box or ball.";
    static final String SIZE = "In node spacings: the box's side, or the ball's radius. auto is 1, or 0.7.";
    static final String QUADRATURE = "The rule along each axis of a subdomain.";
    static final String OVERTEST = "Tests for each node, 1 to 10; above 1, the equations are solved by least squares.";

    private Variants() {}

    /** The method {@code dmlpg1}. */
    @Part(name = "dmlpg1", doc = "Tests with a function that vanishes on the edge of each subdomain." + DIRECT)
    public record Direct1(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,
            @Option(doc = Driver.SOLVER, byDefault = "auto") Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(1, true);
        }
    }

    /** The method {@code dmlpg2}. */
    @Part(name = "dmlpg2", doc = "Collocates the equation, and the conditions at boundary nodes." + DIRECT)
    public record Direct2(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = OVERTEST, byDefault = "1") double overtest,
            @Option(doc = Driver.SOLVER, byDefault = "auto") Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(2, true);
        }
    }

    /** The method {@code dmlpg4}. */
    @Part(name = "dmlpg4", doc = "Tests with the fundamental solution on a ball." + DIRECT)
    public record Direct4(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "ball") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,
            @Option(doc = Driver.SOLVER, byDefault = "auto") Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(4, true);
        }
    }

    /** The method {@code dmlpg5}. */
    @Part(name = "dmlpg5", doc = "Balances the fluxes through the edge of each subdomain." + DIRECT)
    public record Direct5(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,
            @Option(doc = Driver.SOLVER, byDefault = "auto") Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(5, true);
        }
    }

    /** The method {@code mlpg1}. */
    @Part(name = "mlpg1", doc = "Tests with a function that vanishes on the edge of each subdomain." + CLASSICAL)
    public record Classical1(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,
            @Option(doc = Driver.SOLVER, byDefault = "auto") Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(1, false);
        }
    }

    /** The method {@code mlpg2}. */
    @Part(name = "mlpg2", doc = "Collocates the equation, and the conditions at boundary nodes." + CLASSICAL)
    public record Classical2(
            @Option(doc = BASIS, byDefault = "{name: mls, degree: 3, weight: wendland-c4, support: 1.5*degree}")
            Basis.Factory basis,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,
            @Option(doc = Driver.SOLVER, byDefault = "auto") Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(2, false);
        }
    }

    /** The method {@code mlpg4}. */
    @Part(name = "mlpg4", doc = "Tests with the fundamental solution on a ball." + CLASSICAL)
    public record Classical4(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "ball") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,
            @Option(doc = Driver.SOLVER, byDefault = "auto") Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(4, false);
        }
    }

    /** The method {@code mlpg5}. */
    @Part(name = "mlpg5", doc = "Balances the fluxes through the edge of each subdomain." + CLASSICAL)
    public record Classical5(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,
            @Option(doc = Driver.SOLVER, byDefault = "auto") Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(5, false);
        }
    }
}
