/** The {@code gridless} command. Not API: use its flags, or the library. */
@NullMarked
package org.gridless.cli;

import org.jspecify.annotations.NullMarked;
