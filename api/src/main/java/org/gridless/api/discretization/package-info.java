/** The pieces of a method that tests {@code L u = f} against a basis: {@code A[i][j] = λi(L φj)}. */
@NullMarked
package org.gridless.api.discretization;

import org.jspecify.annotations.NullMarked;
