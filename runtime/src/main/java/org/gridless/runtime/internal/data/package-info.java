/** The one reader of data files. Not API. */
@NullMarked
package org.gridless.runtime.internal.data;

import org.jspecify.annotations.NullMarked;
