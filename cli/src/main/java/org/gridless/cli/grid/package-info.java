/** Writes results on a regular grid as GeoTIFF and NetCDF. */
@NullMarked
package org.gridless.cli.grid;

import org.jspecify.annotations.NullMarked;
