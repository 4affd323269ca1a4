/** Equations, operators, integrals and eigenvalues on the sphere and other closed surfaces. */
@NullMarked
package org.gridless.api.surface;

import org.jspecify.annotations.NullMarked;
