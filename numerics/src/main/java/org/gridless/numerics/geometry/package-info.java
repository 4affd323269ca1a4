/** Domains as sets of points, the nodes placed in them, and the search for neighbors. */
@NullMarked
package org.gridless.numerics.geometry;

import org.jspecify.annotations.NullMarked;
