/** The methods of elasticity, each made of a basis, a test and a quadrature. */
@NullMarked
package org.gridless.meshless.internal.elasticity.method;

import org.jspecify.annotations.NullMarked;
