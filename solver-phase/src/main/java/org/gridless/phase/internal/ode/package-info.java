/** The kind {@code linear-ode}: formulas, conditions and eigenvalues, common to all its methods. */
@NullMarked
package org.gridless.phase.internal.ode;

import org.jspecify.annotations.NullMarked;
