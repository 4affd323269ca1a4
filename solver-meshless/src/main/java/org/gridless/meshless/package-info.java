/** Meshless bases and the interpolation of scattered data. Its plugin is all that this module offers. */
@NullMarked
package org.gridless.meshless;

import org.jspecify.annotations.NullMarked;
