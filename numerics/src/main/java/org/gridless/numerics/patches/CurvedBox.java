package org.gridless.numerics.patches;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridless.api.discretization.Region;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Interval;

/**
 * A region in which each coordinate in turn lies between two smooth functions of those before it, as the image of the
 * unit cube. Immutable.
 *
 * @param levels the outermost first
 */
public record CurvedBox(List<Level> levels) implements Region {
    /** The two ends of a range, for a point of which only the outer coordinates are read. */
    public interface Limits {
        double[] at(double[] point);
    }

    /**
     * One coordinate.
     *
     * @param rootEnds whether an inner limit behaves like a square root at an end of this range; the substitution (1 -
     *     cos πt)/2 then makes it smooth
     */
    public record Level(int axis, Limits limits, boolean rootEnds) {
        /** A coordinate between two numbers. */
        public static Level of(int axis, double from, double to, boolean rootEnds) {
            return new Level(axis, point -> new double[] {from, to}, rootEnds);
        }

        /** The coordinate at a parameter from 0 to 1. */
        public double place(double[] range, double t) {
            double nearer = Math.min(t, 1 - t);
            double share = rootEnds ? Math.pow(Math.sin(Math.PI * nearer / 2), 2) : nearer;
            return t <= 0.5 ? range[0] + (range[1] - range[0]) * share : range[1] - (range[1] - range[0]) * share;
        }

        /** The derivative of {@link #place}. */
        public double slope(double[] range, double t) {
            return (range[1] - range[0]) * (rootEnds ? Math.PI / 2 * Math.sin(Math.PI * t) : 1);
        }

        /** The parameter of the place in the range that is nearest to a coordinate. */
        public double parameter(double[] range, double coordinate) {
            double share = range[1] > range[0]
                    ? Math.max(0, Math.min(1, (coordinate - range[0]) / (range[1] - range[0])))
                    : 0.5;
            return rootEnds ? 2 / Math.PI * Math.asin(Math.sqrt(share)) : share;
        }
    }

    public CurvedBox {
        levels = List.copyOf(levels);
    }

    /** This box with one more coordinate, outermost, that the others do not depend on. */
    public CurvedBox times(Interval range) {
        List<Level> more = new ArrayList<>(List.of(Level.of(levels.size(), range.from(), range.to(), false)));
        more.addAll(levels);
        return new CurvedBox(more);
    }

    @Override
    public void carry(double[] nodes, double[] weights, Rule out) {
        double[][] parameters = new double[levels.size()][];
        double[][] shares = new double[levels.size()][];
        Arrays.fill(parameters, Arrays.stream(nodes).map(s -> (s + 1) / 2).toArray());
        Arrays.fill(shares, Arrays.stream(weights).map(w -> w / 2).toArray());
        out.resize(0);
        append(parameters, shares, out);
    }

    /** Appends the product of one rule on [0, 1] for each level; the innermost varies fastest. */
    public void append(double[][] parameters, double[][] weights, Rule out) {
        append(0, new double[levels.size()], 1, parameters, weights, out);
    }

    private void append(int depth, double[] point, double weight, double[][] parameters, double[][] weights, Rule out) {
        if (depth == levels.size()) {
            int count = out.points().count();
            out.resize(count + 1);
            for (int a = 0; a < point.length; a++) {
                out.points().axis(a)[count] = point[a];
            }
            out.weights()[count] = weight;
            return;
        }
        Level level = levels.get(depth);
        double[] range = level.limits().at(point);
        for (int k = 0; k < parameters[depth].length; k++) {
            point[level.axis()] = level.place(range, parameters[depth][k]);
            append(
                    depth + 1,
                    point,
                    weight * weights[depth][k] * level.slope(range, parameters[depth][k]),
                    parameters,
                    weights,
                    out);
        }
    }
}
