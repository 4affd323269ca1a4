/** The bases on scattered nodes. Their unknowns belong to the nodes, in the nodes' order. */
@NullMarked
package org.gridless.numerics.basis;

import org.jspecify.annotations.NullMarked;
