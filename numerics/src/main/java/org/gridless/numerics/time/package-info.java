/** Time steppers, and the loop that drives them. */
@NullMarked
package org.gridless.numerics.time;

import org.jspecify.annotations.NullMarked;
