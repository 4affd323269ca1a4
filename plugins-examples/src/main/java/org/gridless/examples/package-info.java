/** One of each thing that a plugin can offer, written against the public API alone. */
@NullMarked
package org.gridless.examples;

import org.jspecify.annotations.NullMarked;
