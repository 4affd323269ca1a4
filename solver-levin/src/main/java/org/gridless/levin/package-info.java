/** Levin methods for oscillatory integrals. Its plugin is all that this module offers. */
@NullMarked
package org.gridless.levin;

import org.jspecify.annotations.NullMarked;
