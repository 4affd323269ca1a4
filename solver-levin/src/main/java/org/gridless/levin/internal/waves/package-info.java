/** Reads an integrand as a sum of waves a(x) exp(i theta(x)) with slowly varying a and theta'. Not API. */
@NullMarked
package org.gridless.levin.internal.waves;

import org.jspecify.annotations.NullMarked;
