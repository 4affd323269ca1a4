/** The kind {@code flow} and its method. */
@NullMarked
package org.gridless.flow.internal;

import org.jspecify.annotations.NullMarked;
