/** Linear Fredholm equations whose kernels have a phase. Not API. */
@NullMarked
package org.gridless.levin.internal.equation;

import org.jspecify.annotations.NullMarked;
