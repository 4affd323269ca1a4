/** Chebyshev points, series and bases. */
@NullMarked
package org.gridless.numerics.chebyshev;

import org.jspecify.annotations.NullMarked;
