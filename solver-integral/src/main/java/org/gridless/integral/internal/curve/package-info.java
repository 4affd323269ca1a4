/**
 * Least-squares collocation along curves, for boundary integral equations and for kernels on an interval whose solutions
 * are unbounded at its ends: principal values, finite parts, and singular kernels of the first kind.
 */
@NullMarked
package org.gridless.integral.internal.curve;

import org.jspecify.annotations.NullMarked;
