/** Real sparse matrices and their solvers. */
@NullMarked
package org.gridless.numerics.sparse;

import org.jspecify.annotations.NullMarked;
