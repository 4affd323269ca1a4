/** The kinds and methods on closed surfaces. */
@NullMarked
package org.gridless.spherical.internal;

import org.jspecify.annotations.NullMarked;
