/** Steady solves, time steps and refinement, for any discretization of a surface. */
@NullMarked
package org.gridless.spherical.internal.pde;

import org.jspecify.annotations.NullMarked;
