/** Oscillatory integrals beside GSL and Hipparchus. */
@NullMarked
package org.gridless.benchmarks.levin;

import org.jspecify.annotations.NullMarked;
