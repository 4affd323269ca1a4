/** The container of a saved solution, and the formulas and domains in it. */
@NullMarked
package org.gridless.numerics.saved;

import org.jspecify.annotations.NullMarked;
