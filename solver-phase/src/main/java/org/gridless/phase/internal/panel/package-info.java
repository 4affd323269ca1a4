/** Fundamental matrices on Chebyshev panels, in a slowly varying form: the engine of all three kinds. */
@NullMarked
package org.gridless.phase.internal.panel;

import org.jspecify.annotations.NullMarked;
