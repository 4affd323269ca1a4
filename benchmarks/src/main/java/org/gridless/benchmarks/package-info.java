/** Timings beside the peers. Each family has a class {@code Comparison} in a package of its name, which {@code benchmarks/run} starts. */
@NullMarked
package org.gridless.benchmarks;

import org.jspecify.annotations.NullMarked;
