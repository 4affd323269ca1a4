/** Damped dynamics of quantum spins ½. Sites count from 1; site 1 is the highest bit of a basis state, and up is 0. */
@NullMarked
package org.gridless.api.quantum;

import org.jspecify.annotations.NullMarked;
