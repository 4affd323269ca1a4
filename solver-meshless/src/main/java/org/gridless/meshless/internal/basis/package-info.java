/** The partition of unity as a basis. Not API. */
@NullMarked
package org.gridless.meshless.internal.basis;

import org.jspecify.annotations.NullMarked;
