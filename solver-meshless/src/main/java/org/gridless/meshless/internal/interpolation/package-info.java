/** The kind {@code interpolation} and its methods. Not API. */
@NullMarked
package org.gridless.meshless.internal.interpolation;

import org.jspecify.annotations.NullMarked;
