/** The discretizations of a surface: stencils, spherical harmonics and global kernels. */
@NullMarked
package org.gridless.spherical.internal.space;

import org.jspecify.annotations.NullMarked;
