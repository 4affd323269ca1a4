/** Scalar partial differential equations on scattered nodes. */
@NullMarked
package org.gridless.api.pde;

import org.jspecify.annotations.NullMarked;
