/** A new load on a prepared problem, beside its first solve. */
@NullMarked
package org.gridless.benchmarks.prepared;

import org.jspecify.annotations.NullMarked;
