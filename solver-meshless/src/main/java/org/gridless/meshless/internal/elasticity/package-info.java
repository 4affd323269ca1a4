/** The kind {@code elasticity}: what its methods share. */
@NullMarked
package org.gridless.meshless.internal.elasticity;

import org.jspecify.annotations.NullMarked;
