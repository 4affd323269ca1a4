/** The cost of sweeps on Apache Spark. */
@NullMarked
package org.gridless.benchmarks.spark;

import org.jspecify.annotations.NullMarked;
