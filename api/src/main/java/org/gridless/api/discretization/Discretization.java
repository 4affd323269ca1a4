package org.gridless.api.discretization;

import java.util.List;
import org.gridless.api.Run;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;

/**
 * A basis, a test and a quadrature on one set of nodes. Immutable. With several unknown functions, coefficient j of
 * function u is unknown {@code j * functions + u}; equations are interleaved likewise.
 */
public interface Discretization {
    /** The basis in which the solution is sought. */
    Basis trial();

    /** Tests the sum of the terms with every functional. */
    LinearSystem assemble(List<Term> form, Run run);

    /** U: from the unknowns to a derivative at these points. */
    Matrix sample(Points x, Partial derivative);

    /** A copy of the points at which the functionals look at the equation. */
    Points testPoints();

    /** T: from values at the test points to the functionals' values. */
    Matrix testWeights();

    /** The function with these coefficients; it has one component for each unknown function. */
    Field field(double[] coefficients);

    /** A choice of basis, test and quadrature, not yet placed on nodes. */
    interface Factory {
        /** The discretization on some nodes. */
        Discretization on(Nodes nodes);
    }
}
