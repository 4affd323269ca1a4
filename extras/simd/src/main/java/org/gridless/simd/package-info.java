/** Kernels on the Vector API, used when the JVM runs with {@code --add-modules=jdk.incubator.vector}. */
@NullMarked
package org.gridless.simd;

import org.jspecify.annotations.NullMarked;
