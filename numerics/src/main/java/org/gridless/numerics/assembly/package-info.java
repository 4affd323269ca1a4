/** The one loop that assembles every combination of basis, test and quadrature. */
@NullMarked
package org.gridless.numerics.assembly;

import org.jspecify.annotations.NullMarked;
