/** The plugin for linear ODEs, Sturm-Liouville problems and radial scattering. */
@NullMarked
package org.gridless.phase;

import org.jspecify.annotations.NullMarked;
