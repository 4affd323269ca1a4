/** The plugin for integral equations. */
@NullMarked
package org.gridless.integral;

import org.jspecify.annotations.NullMarked;
