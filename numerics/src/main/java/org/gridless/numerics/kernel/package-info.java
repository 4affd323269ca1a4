/** The catalog of radial kernels and weights. */
@NullMarked
package org.gridless.numerics.kernel;

import org.jspecify.annotations.NullMarked;
