/** Quadrature rules. */
@NullMarked
package org.gridless.numerics.quadrature;

import org.jspecify.annotations.NullMarked;
