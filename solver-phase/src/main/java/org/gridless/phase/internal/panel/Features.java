package org.gridless.phase.internal.panel;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.Run;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Terms;

/**
 * Where the panels for formulas of one variable must end, from interval bounds on them and from the user's breakpoints.
 *
 * @param breaks where they may jump
 * @param edges other edges
 * @param proved whether panels with these edges miss nothing, so that no scan is needed
 */
public record Features(double[] breaks, double[] edges, boolean proved, Landmarks landmarks) {
    /** Surveys an interval, whose ends may be infinite. */
    public static Features of(List<Expr> formulas, List<Double> breakpoints, double from, double to) {
        Landmarks found = Landmarks.find(formulas, from, to);
        double[] breaks = new double[breakpoints.size() + found.switches().size()];
        Arrays.setAll(
                breaks,
                b -> b < breakpoints.size()
                        ? breakpoints.get(b)
                        : found.switches().get(b - breakpoints.size()));
        List<Double> others = found.edges();
        double[] edges = new double[others.size()];
        Arrays.setAll(edges, others::get);
        return new Features(breaks, edges, found.unproved().isEmpty() && !Terms.areSampled(formulas), found);
    }

    /** Warns of a place where nothing could be proved, and returns settings that scan only if that can show more. */
    public Settings suited(Settings settings, Run run) {
        landmarks.warn(run);
        return proved ? settings.withoutScan() : settings;
    }

    public Layout layout(double from, double to, boolean cutLeft, boolean cutRight) {
        return Layout.of(from, to, breaks, edges, cutLeft, cutRight);
    }
}
