/** Interpolation and smoothing of scattered data. */
@NullMarked
package org.gridless.api.interpolation;

import org.jspecify.annotations.NullMarked;
