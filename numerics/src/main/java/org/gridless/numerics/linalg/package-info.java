/** Dense and banded linear algebra and the iterations on it, on primitive arrays with real and imaginary parts apart. */
@NullMarked
package org.gridless.numerics.linalg;

import org.jspecify.annotations.NullMarked;
