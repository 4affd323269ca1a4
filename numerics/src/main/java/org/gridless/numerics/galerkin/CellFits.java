package org.gridless.numerics.galerkin;

import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.numerics.region.VoronoiCells;

/** A basis that makes its own polynomial on each cell, and keeps its fits to one material. */
public interface CellFits extends Basis.Factory {
    /** The degree in a dimension. */
    int degreeIn(int dimension);

    /** The polynomials on some cells. */
    Reconstruction on(VoronoiCells cells, MaterialMap materials, Run run);
}
