/** Sweeps as whole commands, beside a loop over SciPy's quad. */
@NullMarked
package org.gridless.benchmarks.sweep;

import org.jspecify.annotations.NullMarked;
