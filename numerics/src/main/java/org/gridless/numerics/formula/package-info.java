/** Formulas as graphs with shared sub-formulas: parsed once, differentiated symbolically, evaluated in batches. */
@NullMarked
package org.gridless.numerics.formula;

import org.jspecify.annotations.NullMarked;
