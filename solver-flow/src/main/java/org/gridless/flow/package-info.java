/** The plugin for steady incompressible flow. It uses nothing but {@code api} and {@code spi}. */
@NullMarked
package org.gridless.flow;

import org.jspecify.annotations.NullMarked;
