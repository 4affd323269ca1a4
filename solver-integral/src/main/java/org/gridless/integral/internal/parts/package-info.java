/** The bases and quadratures that this family adds, for any kind of problem to use. */
@NullMarked
package org.gridless.integral.internal.parts;

import org.jspecify.annotations.NullMarked;
