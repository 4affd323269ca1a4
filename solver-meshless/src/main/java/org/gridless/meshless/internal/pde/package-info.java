/** The kind {@code pde}, and what its methods share. Not API. */
@NullMarked
package org.gridless.meshless.internal.pde;

import org.jspecify.annotations.NullMarked;
