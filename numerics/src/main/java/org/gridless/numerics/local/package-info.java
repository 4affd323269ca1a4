/** The subdomains and test functions of the local Petrov-Galerkin methods, for any number of components. */
@NullMarked
package org.gridless.numerics.local;

import org.jspecify.annotations.NullMarked;
