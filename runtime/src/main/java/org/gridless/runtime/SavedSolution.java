package org.gridless.runtime;

import java.util.Optional;
import org.gridless.api.Solution;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;

/**
 * A fit or a solution that {@link Gridless#load} has read: the same function, with its warnings, and with an estimate
 * that covers its whole domain. Immutable.
 */
public interface SavedSolution extends Field, Solution {
    /** The name of the kind of problem that it solves, such as {@code pde}. */
    String kind();

    /** Where it is known; empty for a fit, which extrapolates. */
    Optional<Domain> domain();
}
