/** Published methods that build panels in their own ways. */
@NullMarked
package org.gridless.phase.internal.papers;

import org.jspecify.annotations.NullMarked;
