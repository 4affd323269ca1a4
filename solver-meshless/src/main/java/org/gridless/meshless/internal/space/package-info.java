/** What equations on scattered nodes share: their formulas, nodes, cells, boundary and refinement. */
@NullMarked
package org.gridless.meshless.internal.space;

import org.jspecify.annotations.NullMarked;
