/** Equations on the sphere, beside FreeFEM's surface elements. */
@NullMarked
package org.gridless.benchmarks.spherical;

import org.jspecify.annotations.NullMarked;
