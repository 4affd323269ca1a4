/** Linear ODEs, eigenvalues and scattering. */
@NullMarked
package org.gridless.benchmarks.phase;

import org.jspecify.annotations.NullMarked;
