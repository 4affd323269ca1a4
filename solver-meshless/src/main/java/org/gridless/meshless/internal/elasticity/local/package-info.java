/** The local Petrov-Galerkin methods for elasticity. */
@NullMarked
package org.gridless.meshless.internal.elasticity.local;

import org.jspecify.annotations.NullMarked;
