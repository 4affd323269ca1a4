/** The method {@code direct-galerkin} for elasticity. */
@NullMarked
package org.gridless.meshless.internal.elasticity.galerkin;

import org.jspecify.annotations.NullMarked;
