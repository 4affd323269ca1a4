/** What the families that solve integral equations share. */
@NullMarked
package org.gridless.numerics.integral;

import org.jspecify.annotations.NullMarked;
