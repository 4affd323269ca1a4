/** Scattered interpolation beside SciPy's. */
@NullMarked
package org.gridless.benchmarks.interpolation;

import org.jspecify.annotations.NullMarked;
