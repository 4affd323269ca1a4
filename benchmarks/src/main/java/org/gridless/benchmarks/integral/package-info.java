/** Integral equations, beside plain Nyström in NumPy. */
@NullMarked
package org.gridless.benchmarks.integral;

import org.jspecify.annotations.NullMarked;
