/** What two or more families of solvers share, a package a subject. Not API: anything in this module may change. */
@NullMarked
package org.gridless.numerics;

import org.jspecify.annotations.NullMarked;
