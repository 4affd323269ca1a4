package org.gridless.numerics.galerkin;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.discretization.Rule;
import org.gridless.numerics.clip.Simplices;
import org.gridless.numerics.geometry.Facet;

/** The faces and walls of one cell after another, with the monomials on their two sides. Belongs to one thread. */
public final class FaceValues {
    public final Rule rule;
    public final CellValues inner;
    public final CellValues outer;
    private final AssemblyContext context;

    public FaceValues(AssemblyContext context) {
        this.context = context;
        rule = new Rule(context.dimension());
        inner = new CellValues(context.fit());
        outer = new CellValues(context.fit());
    }

    /** Moves to a face, and returns the number of its points. */
    public int face(int cell, int face) {
        context.sheets().rule(triangles(cell, face), rule);
        inner.load(cell, rule.points(), context.fit().monomials);
        outer.load(context.cell(cell).neighbors()[face], rule.points(), context.fit().monomials);
        return rule.points().count();
    }

    /** Each cell cuts a face into triangles in its own way. Both take one's, or the matrix would not be symmetric. */
    private double[] triangles(int cell, int face) {
        int neighbor = context.cell(cell).neighbors()[face];
        int back = context.dimension() == 3 && neighbor < cell
                ? Arrays.binarySearch(context.cell(neighbor).neighbors(), cell)
                : -1;
        return back < 0
                ? context.cell(cell).faces()[face]
                : context.cell(neighbor).faces()[back];
    }

    /** Moves to a wall, and returns the number of its points. */
    public int wall(int cell, Facet wall) {
        context.sheets().rule(Simplices.ofFacets(context.dimension(), List.of(wall)), rule);
        inner.load(cell, rule.points(), context.fit().monomials);
        return rule.points().count();
    }
}
