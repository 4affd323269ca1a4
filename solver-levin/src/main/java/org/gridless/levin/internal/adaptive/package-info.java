/** The default method, {@code adaptive-levin}. Not API. */
@NullMarked
package org.gridless.levin.internal.adaptive;

import org.jspecify.annotations.NullMarked;
