/** The kind {@code sturm-liouville}. */
@NullMarked
package org.gridless.phase.internal.sturm;

import org.jspecify.annotations.NullMarked;
