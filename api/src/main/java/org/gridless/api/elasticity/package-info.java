/** Linear elasticity, vibration and topology optimization. */
@NullMarked
package org.gridless.api.elasticity;

import org.jspecify.annotations.NullMarked;
