/** Oscillatory integrals. */
@NullMarked
package org.gridless.api.oscillatory;

import org.jspecify.annotations.NullMarked;
