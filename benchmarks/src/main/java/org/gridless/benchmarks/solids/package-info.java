/** Real parts from STL files, beside Gmsh with CalculiX. */
@NullMarked
package org.gridless.benchmarks.solids;

import org.jspecify.annotations.NullMarked;
