/** What every method shares: the discrete equations T (left - source - K W g(U c)) = 0, and their solution. */
@NullMarked
package org.gridless.integral.internal.engine;

import org.jspecify.annotations.NullMarked;
