/** Reading and writing text files, for all readers. */
@NullMarked
package org.gridless.runtime.internal.text;

import org.jspecify.annotations.NullMarked;
