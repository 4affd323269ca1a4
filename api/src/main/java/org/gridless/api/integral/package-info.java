/** Integral equations and their solutions. */
@NullMarked
package org.gridless.api.integral;

import org.jspecify.annotations.NullMarked;
