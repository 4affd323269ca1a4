/** Elasticity and topology optimization: their speed, and problems with known answers. */
@NullMarked
package org.gridless.benchmarks.elasticity;

import org.jspecify.annotations.NullMarked;
