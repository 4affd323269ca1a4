/** Faceted boundaries, and the part of a convex cell that lies inside one, in one to three dimensions. Every point has three coordinates; the unused ones are zero. */
@NullMarked
package org.gridless.numerics.clip;

import org.jspecify.annotations.NullMarked;
