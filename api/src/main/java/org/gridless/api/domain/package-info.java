/** The sets that problems are posed on. Mistakes are reported under the key {@code domain}. */
@NullMarked
package org.gridless.api.domain;

import org.jspecify.annotations.NullMarked;
