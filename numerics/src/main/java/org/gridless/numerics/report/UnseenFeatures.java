package org.gridless.numerics.report;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.Run;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Piece;
import org.gridless.numerics.formula.Survey;
import org.gridless.numerics.formula.Terms;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.geometry.Shape;

/** Checks points that a user has chosen against the formulas that are sampled there. */
public final class UnseenFeatures {
    /** A feature is not seen if its nearest point lies more than this many proved lengths away. */
    private static final double FAR = 2;

    private static final double NEGLIGIBLE = 1e-8;

    private UnseenFeatures() {}

    /**
     * Warns of a feature that lies between the points, and of a place where nothing could be proved.
     *
     * @param formulas of a graph whose variables are the points' coordinates
     */
    public static void warn(List<Expr> formulas, Domain domain, Points points, Run run) {
        Bounds bounds = Bounds.of(points);
        double[] from = new double[points.dimension()];
        double[] to = new double[from.length];
        double[] lengths = new double[from.length];
        Arrays.setAll(from, bounds::min);
        Arrays.setAll(to, bounds::max);
        Arrays.setAll(lengths, a -> bounds.side(a) / Survey.SPAN);
        for (Expr term : Terms.of(formulas)) {
            Survey survey = Survey.of(List.of(term), from, to, NEGLIGIBLE);
            List<Piece> foci = survey.foci(lengths);
            KdTree.Search search = foci.isEmpty() ? null : new KdTree(points).search();
            for (Piece focus : foci) {
                double[] place = focus.middle();
                if (search != null
                        && focus.state() != Piece.State.ROUGH
                        && Shape.of(domain).contains(place)) {
                    search.nearest(place, 1);
                    Arrays.fill(lengths, search.distance(0) / FAR);
                    if (focus.fineness(lengths) < 1) {
                        run.warn(
                                "the function has a feature near " + Survey.show(place)
                                        + " that is narrower than the spacing of the nodes, and may be missed; add nodes there");
                        return;
                    }
                }
            }
            survey.unproved().ifPresent(piece -> run.warn(Survey.warning(Survey.show(piece.middle()))));
            Arrays.setAll(lengths, a -> bounds.side(a) / Survey.SPAN);
        }
    }
}
