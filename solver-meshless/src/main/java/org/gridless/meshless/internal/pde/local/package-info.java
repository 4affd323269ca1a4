/** The local methods for PDEs: a row for each node, from a test functional and a basis. Not API. */
@NullMarked
package org.gridless.meshless.internal.pde.local;

import org.jspecify.annotations.NullMarked;
