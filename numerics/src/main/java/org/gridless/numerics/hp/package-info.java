/**
 * One polynomial of high degree on each cell of a cut solid, joined by interior penalties (Cangiani, Georgoulis and
 * Houston, 2014), with an error estimate for any result and refinement in size and degree.
 */
@NullMarked
package org.gridless.numerics.hp;

import org.jspecify.annotations.NullMarked;
