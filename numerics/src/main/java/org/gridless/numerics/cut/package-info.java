/** Cuts a solid or a plane region by planes into nearly convex cells, which need not match. */
@NullMarked
package org.gridless.numerics.cut;

import org.jspecify.annotations.NullMarked;
