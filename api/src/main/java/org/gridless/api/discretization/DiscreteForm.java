package org.gridless.api.discretization;

import org.gridless.api.field.Field;

/** A weak form made discrete: its equations, and the way between their unknowns and functions. Belongs to one thread. */
public interface DiscreteForm extends DiscreteEquations {
    /** The unknowns of the initial state, or of Newton's start. */
    double[] start();

    /** The function with these unknowns, which must not change afterwards; it has one component a field. */
    Field field(double[] u);
}
