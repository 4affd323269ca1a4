package org.gridless.meshless.internal.pde.local;

import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.meshless.internal.local.LocalForm;
import org.gridless.meshless.internal.pde.Driver;
import org.gridless.meshless.internal.space.Inverter;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The eight numbered methods, as parts. */
public final class Variants {
    static final String OVERTEST = "Tests for each node, 1 to 10; above 1, the equations are solved by least squares.";

    private Variants() {}

    /** The method {@code dmlpg1}. */
    @Part(
            name = "dmlpg1",
            doc = "Tests with a function that vanishes on the edge of each subdomain." + LocalForm.DIRECT)
    public record Direct1(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,

            @Option(doc = Inverter.SOLVER, byDefault = "auto")
            Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(1, true);
        }
    }

    /** The method {@code dmlpg2}. */
    @Part(name = "dmlpg2", doc = "Collocates the equation, and the conditions at boundary nodes." + LocalForm.DIRECT)
    public record Direct2(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = OVERTEST, byDefault = "1") double overtest,

            @Option(doc = Inverter.SOLVER, byDefault = "auto")
            Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(2, true);
        }
    }

    /** The method {@code dmlpg4}. */
    @Part(name = "dmlpg4", doc = "Tests with the fundamental solution on a ball." + LocalForm.DIRECT)
    public record Direct4(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "ball") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,

            @Option(doc = Inverter.SOLVER, byDefault = "auto")
            Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(4, true);
        }
    }

    /** The method {@code dmlpg5}. */
    @Part(name = "dmlpg5", doc = "Balances the fluxes through the edge of each subdomain." + LocalForm.DIRECT)
    public record Direct5(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,

            @Option(doc = Inverter.SOLVER, byDefault = "auto")
            Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(5, true);
        }
    }

    /** The method {@code mlpg1}. */
    @Part(
            name = "mlpg1",
            doc = "Tests with a function that vanishes on the edge of each subdomain." + LocalForm.CLASSICAL)
    public record Classical1(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,

            @Option(doc = Inverter.SOLVER, byDefault = "auto")
            Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(1, false);
        }
    }

    /** The method {@code mlpg2}. */
    @Part(name = "mlpg2", doc = "Collocates the equation, and the conditions at boundary nodes." + LocalForm.CLASSICAL)
    public record Classical2(
            @Option(doc = BASIS, byDefault = "{name: mls, degree: 3, weight: wendland-c4, support: 1.5*degree}")
            Basis.Factory basis,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,

            @Option(doc = Inverter.SOLVER, byDefault = "auto")
            Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(2, false);
        }
    }

    /** The method {@code mlpg4}. */
    @Part(name = "mlpg4", doc = "Tests with the fundamental solution on a ball." + LocalForm.CLASSICAL)
    public record Classical4(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "ball") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,

            @Option(doc = Inverter.SOLVER, byDefault = "auto")
            Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(4, false);
        }
    }

    /** The method {@code mlpg5}. */
    @Part(name = "mlpg5", doc = "Balances the fluxes through the edge of each subdomain." + LocalForm.CLASSICAL)
    public record Classical5(
            @Option(doc = BASIS, byDefault = "mls") Basis.Factory basis,
            @Option(doc = SUBDOMAIN, byDefault = "box") Form subdomain,
            @Option(doc = SIZE, byDefault = "auto") OptionalDouble size,

            @Option(doc = QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature,

            @Option(doc = OVERTEST, byDefault = "1") double overtest,

            @Option(doc = Inverter.SOLVER, byDefault = "auto")
            Optional<LinearSolver> solver,

            @Option(doc = Driver.STEPPER, byDefault = "sdirk4")
            TimeStepper stepper)
            implements Mlpg {
        @Override
        public Variant variant() {
            return new Variant(5, false);
        }
    }
}
