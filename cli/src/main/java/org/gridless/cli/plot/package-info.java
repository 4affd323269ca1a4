/** Draws figures as PNG and SVG. Only {@code --plot} loads these classes. */
@NullMarked
package org.gridless.cli.plot;

import org.jspecify.annotations.NullMarked;
