/** The entry point, {@link org.gridless.runtime.Gridless}. */
@NullMarked
package org.gridless.runtime;

import org.jspecify.annotations.NullMarked;
