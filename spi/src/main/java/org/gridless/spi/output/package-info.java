/** What a kind offers for {@code --out} and {@code --plot}: tables and figures, as plain numbers. */
@NullMarked
package org.gridless.spi.output;

import org.jspecify.annotations.NullMarked;
