package org.gridless.meshless.internal.pde.galerkin;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.meshless.internal.pde.Cells;
import org.gridless.meshless.internal.pde.Driver;
import org.gridless.meshless.internal.pde.Layout;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.meshless.internal.pde.Scheme;
import org.gridless.numerics.fit.Monomials;
import org.gridless.numerics.sparse.Memory;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** The default method for PDEs. */
@Part(
        name = "direct-galerkin",
        doc =
                "The interior-penalty method on a least-squares reconstruction (Li, Ming, Sun and Yang, 2019), on the nodes'"
                        + " Voronoi cells: one fit for each node, of order degree + 1, with natural flux conditions.")
public record DirectGalerkin(
        @Option(doc = "Of the polynomials, 1 to 5; auto is 3, and 2 in 3D.", byDefault = "auto")
        OptionalInt degree,

        @Option(doc = "The rule that the cells' rules are products of.", byDefault = "gauss-legendre")
        Integrator.Factory quadrature,

        @Option(doc = Driver.SOLVER, byDefault = "auto") Optional<LinearSolver> solver,
        @Option(doc = Driver.STEPPER, byDefault = "sdirk4") TimeStepper stepper)
        implements Method<Pde, PdeSolution> {
    public DirectGalerkin {
        if (degree.orElse(1) < 1 || degree.orElse(1) > 5) {
            throw new InputException("degree", "must be from 1 to 5, not " + degree.getAsInt());
        }
    }

    @Override
    public PdeSolution solve(Pde problem, Run run) {
        Model model = new Model(problem);
        int m = degree.orElse(model.dimension == 3 ? 2 : 3);
        BiFunction<Model, Layout, Scheme> schemes = (posed, layout) -> {
            // A row has about 12 entries for each monomial in 2D and 20 in 3D, and is held three times over.
            int monomials = new Monomials(model.dimension, m).size();
            Memory.require(
                    (double) layout.cloud().count() * monomials * 250 * (model.dimension - 1),
                    layout.cloud().count() + " nodes of degree " + m,
                    "Use fewer nodes, or a lower degree.");
            return new GalerkinScheme(Setting.of(posed, Cells.of(layout, run), m, quadrature, run), run).stabilized();
        };
        return new Driver(model, false, schemes, solver, stepper, run).solve();
    }
}
