/** The plugin for damped quantum spin dynamics. */
@NullMarked
package org.gridless.quantum;

import org.jspecify.annotations.NullMarked;
