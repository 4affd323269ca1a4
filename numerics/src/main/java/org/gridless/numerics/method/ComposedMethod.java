package org.gridless.numerics.method;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TestFunctional;
import org.gridless.api.domain.NodeSet;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.galerkin.AssemblyContext;
import org.gridless.numerics.galerkin.GalerkinEquations;
import org.gridless.numerics.hp.CellBasis;
import org.gridless.numerics.hp.CutCellMethod;
import org.gridless.numerics.local.LocalMethod;
import org.gridless.numerics.parallel.SolveCache;
import org.gridless.numerics.region.CacheKeys;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.NodeLayout;

/**
 * A basis, a test and a quadrature, which make any form discrete. Galerkin's test integrates over cells and their faces;
 * any other is applied patch by patch.
 */
public record ComposedMethod(LocalMethod parts) {
    /** The documentation of the options that all such methods have. */
    public static final String BASIS = "The trial functions.";

    public static final String TEST = "The functionals that the equation is tested with; auto is the method's own.";
    public static final String QUADRATURE = "The rule that those on cells and subdomains are products of.";

    /** These parts, with one fit for each cell or patch. */
    public static ComposedMethod direct(
            Basis.Factory basis, TestFunctional.Factory test, Integrator.Factory quadrature) {
        return new ComposedMethod(new LocalMethod(basis, true, test, quadrature, 1, false));
    }

    public boolean isGalerkin() {
        return parts.test().isGalerkin();
    }

    /**
     * The method on cut cells that these parts make, if the basis is one for those.
     *
     * @param degree of its polynomials at the start
     * @throws InputException with the reason, if the other parts do not go with that basis
     */
    public Optional<CutCellMethod> onCutCells(OptionalInt degree, Optional<LinearSolver> solver) {
        if (!(parts.basis() instanceof CellBasis basis)) {
            return Optional.empty();
        }
        InputException.require(
                isGalerkin(),
                "method.test",
                "must be galerkin: the polynomials of cut cells jump, and no other test joins them across the faces");
        requireSquare();
        InputException.require(
                solver.map(LinearSolver::isDirect).orElse(true),
                "method.solver",
                "must be direct on cut cells, whose error estimate solves with the same factors for each result");
        return Optional.of(new CutCellMethod(basis, parts.quadrature(), degree));
    }

    private void requireSquare() {
        InputException.require(parts.overtest() == 1, "method.overtest", "must be 1 for the test galerkin");
    }

    /**
     * The nodes as this method needs them: on all of the boundary for a local test, and else along the jumps of some
     * formulas, as far as the set leaves their places free.
     *
     * @param refined whether the set is the refinement's, and not the user's
     */
    public NodeLayout arrange(
            NodeLayout layout, NodeSet set, boolean refined, List<Expr> coefficients, List<Expr> data, Run run) {
        return SolveCache.of(run)
                .next(
                        () -> List.of("arranged nodes", isGalerkin(), CacheKeys.borders(layout, coefficients)),
                        () -> arranged(layout, set, refined, coefficients, data, run))
                .with(layout.outline());
    }

    private NodeLayout arranged(
            NodeLayout layout, NodeSet set, boolean refined, List<Expr> coefficients, List<Expr> data, Run run) {
        if (!isGalerkin()) {
            return set instanceof NodeSet.Given ? layout.withBoundaryNodes() : layout;
        }
        boolean movable = set instanceof NodeSet.Count || set instanceof NodeSet.Spacing;
        return layout.alongJumps(refined ? data : List.of(), run)
                .alongInterfaces(movable ? coefficients : List.of(), run);
    }

    /** The cells and fits for Galerkin's test, and unknowns of some components. */
    public AssemblyContext context(NodeLayout layout, int components, Run run) {
        requireSquare();
        return SolveCache.of(run)
                .next(
                        () -> List.of("cells and fits", parts.basis(), parts.quadrature(), components),
                        () -> AssemblyContext.of(layout, parts.basis(), components, parts.quadrature(), run))
                .with(layout.outline());
    }

    /**
     * The equations of a form on the nodes of a set.
     *
     * @param time at which the penalties are checked
     * @throws InputException with the reason, if the parts do not go together
     */
    public NodalEquations equations(Form form, NodeLayout layout, NodeSet set, double time, Run run) {
        InputException.require(
                !form.isConstrained(), "method", "a flow, or another form with a multiplier, " + CutCellMethod.NEEDED);
        Optional<AssemblyContext> context =
                isGalerkin() ? Optional.of(context(layout, form.components, run)) : Optional.empty();
        if (!form.linear) {
            SolveCache.of(run).end();
        }
        return context.isPresent()
                ? new GalerkinEquations(form, context.get(), run)
                        .stabilized(time, set instanceof NodeSet.Given || set instanceof NodeSet.Halton)
                : parts.equations(form, layout, run);
    }
}
