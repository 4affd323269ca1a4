package org.gridless.meshless.internal.basis;

import java.util.function.BiConsumer;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Site;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;

/** The derivatives at a point as functionals on the unknowns of a basis. Belongs to one thread. */
public final class PointRows {
    private final Basis.Local local;
    private final Patch patch;
    private final Jets jets = new Jets();
    private final Row row = new Row();

    public PointRows(Basis basis, int dimension) {
        local = basis.local();
        patch = new Patch(dimension);
    }

    /** Hands over each derivative up to an order; its row is valid during that call. */
    public void at(double[] point, int order, BiConsumer<Partial, Row> each) {
        patch.setPoint(Site.STRONG, Points.ofRows(point), 0, 0);
        local.focus(patch);
        local.evaluate(patch.piece(0).points(), order, jets);
        for (Partial partial : Partial.upTo(order, point.length)) {
            row.clear();
            local.lift(jets.re(partial), row);
            each.accept(partial, row);
        }
    }
}
