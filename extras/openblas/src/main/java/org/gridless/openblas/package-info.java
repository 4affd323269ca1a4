/** Large dense factorizations by OpenBLAS. */
@NullMarked
package org.gridless.openblas;

import org.jspecify.annotations.NullMarked;
