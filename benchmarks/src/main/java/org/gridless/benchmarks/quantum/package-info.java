/** Timings of damped spin dynamics. */
@NullMarked
package org.gridless.benchmarks.quantum;

import org.jspecify.annotations.NullMarked;
