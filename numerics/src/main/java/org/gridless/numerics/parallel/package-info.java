/** Loops on the host's threads, whose results do not depend on how many there are. */
@NullMarked
package org.gridless.numerics.parallel;

import org.jspecify.annotations.NullMarked;
