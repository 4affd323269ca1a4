/** The least-squares reconstruction on Voronoi cells, and its integrals, for any number of components. */
@NullMarked
package org.gridless.meshless.internal.galerkin;

import org.jspecify.annotations.NullMarked;
