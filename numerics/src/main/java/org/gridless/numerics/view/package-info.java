/** Triangles on the surface of a domain and on its sections, for a view that can be turned and cut. */
@NullMarked
package org.gridless.numerics.view;

import org.jspecify.annotations.NullMarked;
