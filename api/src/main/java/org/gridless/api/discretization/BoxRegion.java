package org.gridless.api.discretization;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Points;

/** Carries a rule to an interval or a box as a tensor product; the first axis varies fastest. */
record BoxRegion(List<Interval> ranges) implements Region {
    @Override
    public void carry(double[] nodes, double[] weights, Rule out) {
        int n = nodes.length;
        int count = 1;
        for (int a = 0; a < ranges.size(); a++) {
            count = Math.multiplyExact(count, n);
        }
        out.resize(count);
        Arrays.fill(out.weights(), 0, count, 1);
        int stride = 1;
        for (int a = 0; a < ranges.size(); a++) {
            double middle = (ranges.get(a).from() + ranges.get(a).to()) / 2;
            double half = (ranges.get(a).to() - ranges.get(a).from()) / 2;
            for (int p = 0; p < count; p++) {
                out.points().axis(a)[p] = middle + half * nodes[p / stride % n];
                out.weights()[p] *= half * weights[p / stride % n];
            }
            stride *= n;
        }
    }

    @Override
    public void scatter(Points unit, Rule out) {
        out.resize(unit.count());
        Arrays.fill(out.weights(), 0, unit.count(), 1.0 / unit.count());
        for (int a = 0; a < ranges.size(); a++) {
            double length = ranges.get(a).to() - ranges.get(a).from();
            for (int p = 0; p < unit.count(); p++) {
                out.points().axis(a)[p] = ranges.get(a).from() + length * unit.axis(a)[p];
                out.weights()[p] *= length;
            }
        }
    }
}
