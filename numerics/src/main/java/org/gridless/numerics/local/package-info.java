/** The tests on points and subdomains, as in the local Petrov-Galerkin methods, and the assembly of their equations. */
@NullMarked
package org.gridless.numerics.local;

import org.jspecify.annotations.NullMarked;
