package org.gridless.numerics.hp;

import java.util.OptionalInt;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Integrator;
import org.gridless.numerics.cut.LineRules;
import org.gridless.numerics.form.Form;

/**
 * A basis on cut cells and a quadrature, under Galerkin's test.
 *
 * @param degree of the polynomials at the start
 */
public record CutCellMethod(CellBasis basis, Integrator.Factory quadrature, OptionalInt degree) {
    /** The name of the preset that has these parts. */
    public static final String NAME = "hp-galerkin";

    /** What a refusal by a method on nodes tells the user to take. */
    public static final String NEEDED = "needs the method hp-galerkin with its own basis";

    /**
     * The degree of the first cells.
     *
     * @throws InputException if the given one is out of range
     */
    int firstDegree(int dimension, double tolerance) {
        int first = degree.orElse(dimension == 3 ? 4 : tolerance < 1e-5 ? 6 : 5);
        InputException.require(
                first >= 2 && first <= Powers.MAX_DEGREE[1],
                "method.degree",
                "must be from 2 to " + Powers.MAX_DEGREE[1] + ", not " + first);
        return first;
    }

    /**
     * The quadrature's rules, once that for the highest degree of a cell has been checked.
     *
     * @throws InputException with the reason, if they do not serve the form
     */
    LineRules rules(Form form) {
        LineRules rules = new LineRules(quadrature, form.dimension);
        // The radius of a cone adds a degree for each dimension beyond the first.
        int highest = LocalSpace.dataDegree(Powers.MAX_DEGREE[form.dimension - 2]) + form.dimension - 1;
        boolean open = !rules.ofDegree(highest).isClosed();
        InputException.require(
                open || !form.boundary.revolved(),
                "method.quadrature",
                "has points on the edges of the cells, and a body of revolution is singular on its axis; use gauss-legendre");
        InputException.require(
                open || !form.variables.mayJump(CellSuitability.formulas(form)),
                "method.quadrature",
                "has points on the edges of the cells, where these formulas jump; use gauss-legendre");
        return rules;
    }
}
