/** Levin methods as their authors published them, and the Gauss rule they compare with. Not API. */
@NullMarked
package org.gridless.levin.internal.published;

import org.jspecify.annotations.NullMarked;
