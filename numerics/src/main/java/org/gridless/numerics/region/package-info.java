/** What equations on scattered nodes share: their nodes, cells and refinement, and the checks of what the nodes resolve. */
@NullMarked
package org.gridless.numerics.region;

import org.jspecify.annotations.NullMarked;
