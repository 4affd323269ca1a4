/** Measured data: points with values. */
@NullMarked
package org.gridless.api.data;

import org.jspecify.annotations.NullMarked;
