/** The service by which an optional module offers large dense factorizations. It depends on no other package. */
@NullMarked
package org.gridless.numerics.dense;

import org.jspecify.annotations.NullMarked;
