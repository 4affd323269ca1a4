/** Problems, solutions, methods, and the ways a solve can fail. */
@NullMarked
package org.gridless.api;

import org.jspecify.annotations.NullMarked;
