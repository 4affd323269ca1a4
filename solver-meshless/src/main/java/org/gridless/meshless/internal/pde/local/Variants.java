package org.gridless.meshless.internal.pde.local;

import java.util.OptionalDouble;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.local.LocalForm;
import org.gridless.numerics.quadrature.GaussLegendre;
import org.gridless.spi.Option;
import org.gridless.spi.Options;
import org.gridless.spi.Part;

/** The eight numbered methods, as parts. */
public final class Variants {
    private static final String WEIGHTED = "Tests with a function that vanishes on the edge of each subdomain.";
    private static final String COLLOCATED = "Collocates the equation, and the conditions at boundary nodes.";
    private static final String FUNDAMENTAL = "Tests with the fundamental solution on a ball.";
    private static final String BALANCE = "Balances the fluxes through the edge of each subdomain.";

    private Variants() {}

    /** The options of the methods that integrate over subdomains. */
    record Weak(
            @Option(doc = LocalForm.BASIS, byDefault = "mls")
            Basis.Factory basis,

            @Option(doc = LocalForm.SUBDOMAIN, byDefault = "box")
            LocalForm.Form subdomain,

            @Option(doc = LocalForm.SIZE, byDefault = "auto")
            OptionalDouble size,

            @Option(doc = LocalForm.QUADRATURE, byDefault = "gauss-legendre")
            Integrator.Factory quadrature) {
        LocalForm form(int number, boolean direct) {
            return new LocalForm(number, direct, basis, subdomain, size, quadrature);
        }
    }

    /** Collocation has no subdomains, so their settings are never read. */
    private static LocalForm collocated(boolean direct, Basis.Factory basis) {
        return new LocalForm(2, direct, basis, LocalForm.Form.BALL, OptionalDouble.empty(), new GaussLegendre());
    }

    /** The method {@code dmlpg1}. */
    @Part(name = "dmlpg1", doc = WEIGHTED + LocalForm.DIRECT)
    public record Direct1(@Options Weak weak, @Options Mlpg common) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return common.solve(weak.form(1, true), problem, run);
        }
    }

    /** The method {@code dmlpg2}. */
    @Part(name = "dmlpg2", doc = COLLOCATED + LocalForm.DIRECT)
    public record Direct2(
            @Option(doc = LocalForm.BASIS, byDefault = "mls")
            Basis.Factory basis,

            @Options Mlpg common) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return common.solve(collocated(true, basis), problem, run);
        }
    }

    /** The method {@code dmlpg4}. */
    @Part(name = "dmlpg4", doc = FUNDAMENTAL + LocalForm.DIRECT)
    public record Direct4(
            @Options(defaults = "subdomain: ball") Weak weak,
            @Options Mlpg common) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return common.solve(weak.form(4, true), problem, run);
        }
    }

    /** The method {@code dmlpg5}. */
    @Part(name = "dmlpg5", doc = BALANCE + LocalForm.DIRECT)
    public record Direct5(@Options Weak weak, @Options Mlpg common) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return common.solve(weak.form(5, true), problem, run);
        }
    }

    /** The method {@code mlpg1}. */
    @Part(name = "mlpg1", doc = WEIGHTED + LocalForm.CLASSICAL)
    public record Classical1(@Options Weak weak, @Options Mlpg common) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return common.solve(weak.form(1, false), problem, run);
        }
    }

    /** The method {@code mlpg2}. */
    @Part(name = "mlpg2", doc = COLLOCATED + LocalForm.CLASSICAL)
    public record Classical2(
            @Option(
                    doc = LocalForm.BASIS,
                    byDefault = "{name: mls, degree: 3, weight: wendland-c4, support: 1.5*degree}")
            Basis.Factory basis,

            @Options Mlpg common)
            implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return common.solve(collocated(false, basis), problem, run);
        }
    }

    /** The method {@code mlpg4}. */
    @Part(name = "mlpg4", doc = FUNDAMENTAL + LocalForm.CLASSICAL)
    public record Classical4(
            @Options(defaults = "subdomain: ball") Weak weak,
            @Options Mlpg common) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return common.solve(weak.form(4, false), problem, run);
        }
    }

    /** The method {@code mlpg5}. */
    @Part(name = "mlpg5", doc = BALANCE + LocalForm.CLASSICAL)
    public record Classical5(@Options Weak weak, @Options Mlpg common) implements Method<Pde, PdeSolution> {
        @Override
        public PdeSolution solve(Pde problem, Run run) {
            return common.solve(weak.form(5, false), problem, run);
        }
    }
}
