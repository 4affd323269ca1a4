/** The keys {@code evaluate}, {@code exact} and {@code derivatives}, which turn a solution into results. */
@NullMarked
package org.gridless.numerics.report;

import org.jspecify.annotations.NullMarked;
