/** The plugin for the sphere and other closed surfaces. */
@NullMarked
package org.gridless.spherical;

import org.jspecify.annotations.NullMarked;
