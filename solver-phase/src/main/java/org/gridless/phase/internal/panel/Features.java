package org.gridless.phase.internal.panel;

import java.util.Arrays;
import java.util.List;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Landmarks;

/** Where formulas of one variable jump or peak, by their structure and by the user's word. */
public record Features(double[] breaks, double[] peaks) {
    /** Searches an interval, whose ends may be infinite. */
    public static Features of(List<Expr> formulas, List<Double> breakpoints, double from, double to) {
        Landmarks found = formulas.isEmpty() ? new Landmarks(List.of(), List.of()) : Landmarks.find(formulas, from, to);
        double[] breaks = new double[breakpoints.size() + found.switches().size()];
        Arrays.setAll(
                breaks,
                b -> b < breakpoints.size()
                        ? breakpoints.get(b)
                        : found.switches().get(b - breakpoints.size()));
        double[] peaks = new double[found.peaks().size()];
        Arrays.setAll(peaks, found.peaks()::get);
        return new Features(breaks, peaks);
    }

    public Layout layout(double from, double to, boolean cutLeft, boolean cutRight) {
        return Layout.of(from, to, breaks, peaks, cutLeft, cutRight);
    }
}
