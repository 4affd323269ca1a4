/** Galerkin's test on Voronoi cells and their faces, and the least-squares reconstruction that is its default basis. */
@NullMarked
package org.gridless.numerics.galerkin;

import org.jspecify.annotations.NullMarked;
