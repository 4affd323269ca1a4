/** Sweeps on Apache Spark. */
@NullMarked
package org.gridless.spark.internal;

import org.jspecify.annotations.NullMarked;
