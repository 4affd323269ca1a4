/** The least-squares reconstruction on Voronoi cells, and its integrals, for any number of components. */
@NullMarked
package org.gridless.numerics.galerkin;

import org.jspecify.annotations.NullMarked;
