/** The default method in several variables: tensor polynomials on curved boxes, refined until two degrees agree. */
@NullMarked
package org.gridless.integral.internal.cells;

import org.jspecify.annotations.NullMarked;
