/** The kind integral-equation and its methods. */
@NullMarked
package org.gridless.integral.internal;

import org.jspecify.annotations.NullMarked;
