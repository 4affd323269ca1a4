/** What every discretized equation is solved with: Newton's method, time steps, eigenvalues and refinement. */
@NullMarked
package org.gridless.numerics.engine;

import org.jspecify.annotations.NullMarked;
