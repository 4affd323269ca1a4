/** Local fits by polynomials and radial kernels, on which the meshless bases and methods are built. */
@NullMarked
package org.gridless.numerics.fit;

import org.jspecify.annotations.NullMarked;
