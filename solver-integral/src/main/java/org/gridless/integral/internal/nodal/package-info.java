/** The methods on given nodes: a basis, a test and a quadrature, composed. */
@NullMarked
package org.gridless.integral.internal.nodal;

import org.jspecify.annotations.NullMarked;
