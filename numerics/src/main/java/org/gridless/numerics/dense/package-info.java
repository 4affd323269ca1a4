/** Real dense factorizations on reused arrays, for the many small systems of local fits. */
@NullMarked
package org.gridless.numerics.dense;

import org.jspecify.annotations.NullMarked;
