/** Reads files of triangles. */
@NullMarked
package org.gridless.runtime.internal.mesh;

import org.jspecify.annotations.NullMarked;
