/** Domains cut into curved boxes, on which product rules converge fast. */
@NullMarked
package org.gridless.numerics.patches;

import org.jspecify.annotations.NullMarked;
