/** The kind {@code radial-scattering}. */
@NullMarked
package org.gridless.phase.internal.radial;

import org.jspecify.annotations.NullMarked;
