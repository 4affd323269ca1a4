/** Spectra of meshes, and thin-plate quadrature. */
@NullMarked
package org.gridless.benchmarks.meshes;

import org.jspecify.annotations.NullMarked;
