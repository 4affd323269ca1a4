/** Integrals as functions of a variable in their formulas. */
@NullMarked
package org.gridless.levin.internal.transform;

import org.jspecify.annotations.NullMarked;
