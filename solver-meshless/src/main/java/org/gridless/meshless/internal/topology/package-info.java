/** The kind {@code topology-optimization}. */
@NullMarked
package org.gridless.meshless.internal.topology;

import org.jspecify.annotations.NullMarked;
