/** What a plugin needs: {@link org.gridless.spi.Plugin}, and the means for kinds and parts to describe themselves. */
@NullMarked
package org.gridless.spi;

import org.jspecify.annotations.NullMarked;
