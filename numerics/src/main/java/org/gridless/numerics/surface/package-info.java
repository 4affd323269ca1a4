/** Closed surfaces: their geometry, nodes, stencils in the tangent plane, and the keys and pictures that their kinds share. */
@NullMarked
package org.gridless.numerics.surface;

import org.jspecify.annotations.NullMarked;
