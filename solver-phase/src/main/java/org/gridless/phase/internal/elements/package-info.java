/** Sturm-Liouville problems by spectral elements: coupled channels and periodic conditions. */
@NullMarked
package org.gridless.phase.internal.elements;

import org.jspecify.annotations.NullMarked;
