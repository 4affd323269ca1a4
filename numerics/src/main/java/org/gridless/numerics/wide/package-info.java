/** Arithmetic of any precision and range, with error bounds: what formulas fall back on where doubles fail. */
@NullMarked
package org.gridless.numerics.wide;

import org.jspecify.annotations.NullMarked;
