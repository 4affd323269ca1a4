package org.gridless.spherical.internal.space;

import java.util.List;
import java.util.Optional;
import org.gridless.api.Run;
import org.gridless.api.discretization.Term;

/** A test that knows a faster or more exact way to the matrices of some forms than the sum over its patches. */
interface Shortcut {
    /** The rows for one of the constant {@link Forms}, on the unknowns of the basis that it was placed for. */
    Optional<double[][]> matrix(List<Term> form, Run run);
}
