/** The default method of the kind {@code pde}. Not API. */
@NullMarked
package org.gridless.meshless.internal.pde.galerkin;

import org.jspecify.annotations.NullMarked;
