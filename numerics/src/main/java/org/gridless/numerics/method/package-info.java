/** The methods on nodes, each made of a basis, a test and a quadrature, and the engine as plugins receive it. */
@NullMarked
package org.gridless.numerics.method;

import org.jspecify.annotations.NullMarked;
