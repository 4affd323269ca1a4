/** Scattering of waves by a radially symmetric medium. */
@NullMarked
package org.gridless.api.scattering;

import org.jspecify.annotations.NullMarked;
