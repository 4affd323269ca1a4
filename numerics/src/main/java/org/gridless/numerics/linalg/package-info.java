/** Small dense, banded and sparse linear algebra, on primitive arrays with real and imaginary parts apart. */
@NullMarked
package org.gridless.numerics.linalg;

import org.jspecify.annotations.NullMarked;
