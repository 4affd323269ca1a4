/** Bessel, Hankel and Airy functions of real order and argument. */
@NullMarked
package org.gridless.numerics.special;

import org.jspecify.annotations.NullMarked;
