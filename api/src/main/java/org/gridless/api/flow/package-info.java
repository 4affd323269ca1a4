/** Steady incompressible flow. */
@NullMarked
package org.gridless.api.flow;

import org.jspecify.annotations.NullMarked;
