/** The default method on an interval: collocation on adaptive panels of 16 Gauss points, with product integration. */
@NullMarked
package org.gridless.integral.internal.line;

import org.jspecify.annotations.NullMarked;
