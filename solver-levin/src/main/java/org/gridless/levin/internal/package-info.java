/** The kind {@code oscillatory-integral}, and what its methods share. Not API. */
@NullMarked
package org.gridless.levin.internal;

import org.jspecify.annotations.NullMarked;
