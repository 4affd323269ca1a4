/** PDEs beside FreeFEM. */
@NullMarked
package org.gridless.benchmarks.pde;

import org.jspecify.annotations.NullMarked;
