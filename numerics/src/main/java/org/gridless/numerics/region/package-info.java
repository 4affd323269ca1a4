/** What equations on scattered nodes share: their formulas, nodes, cells, boundary and refinement. */
@NullMarked
package org.gridless.numerics.region;

import org.jspecify.annotations.NullMarked;
