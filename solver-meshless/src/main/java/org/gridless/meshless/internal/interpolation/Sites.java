package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;

/**
 * One column of data as a method fits it: distinct points in its working coordinates, and values of size 1 at most.
 *
 * @param unit what the user's values were divided by
 * @param counts how many rows each point stands for when smoothing; 1 otherwise
 * @param scatter the sum of the squared deviations of those rows from their mean
 * @param variances of each value, from the errors that the data state; empty if they state none
 */
record Sites(
        Nodes nodes,
        double[][] axes,
        KdTree tree,
        Bounds box,
        double unit,
        double[] values,
        double[] counts,
        double[] scatter,
        double[] variances) {
    /** The same rows in the order of their tree, in which near points mostly stand together. */
    static Sites sorted(double[][] points, Function<Points, Nodes> nodes, Duplicates.Merged rows) {
        int n = rows.means().length;
        KdTree tree = new KdTree(points, n);
        int[] order = IntStream.range(0, n).map(tree::inOrder).toArray();
        double[][] axes =
                Stream.of(points).map(axis -> Statistics.pick(axis, order)).toArray(double[][]::new);
        return new Sites(
                nodes.apply(Points.of(axes)),
                axes,
                tree.renumbered(),
                Bounds.of(axes, n),
                rows.unit(),
                Statistics.pick(rows.means(), order),
                Statistics.pick(rows.counts(), order),
                Statistics.pick(rows.scatter(), order),
                rows.variances().length == 0 ? rows.variances() : Statistics.pick(rows.variances(), order));
    }

    Sites withValues(double[] others) {
        return new Sites(nodes, axes, tree, box, unit, others, counts, scatter, variances);
    }

    /** The same values, each standing for one row. */
    Sites unweighted() {
        double[] once = new double[count()];
        Arrays.fill(once, 1);
        return new Sites(nodes, axes, tree, box, unit, values, once, scatter, variances);
    }

    int count() {
        return values.length;
    }

    int dimension() {
        return axes.length;
    }

    /** The variance of a value that its stated error gives; 0 if there is none. */
    double variance(int index) {
        return variances.length == 0 ? 0 : variances[index];
    }

    /** The number of independent measurements at a point: rows that all agree are taken for copies of one. */
    double measurements(int index) {
        return scatter[index] > 0 ? counts[index] : 1;
    }

    double[] point(int index) {
        double[] point = new double[axes.length];
        for (int a = 0; a < point.length; a++) {
            point[a] = axes[a][index];
        }
        return point;
    }

    double[] middle() {
        return IntStream.range(0, dimension()).mapToDouble(box::middle).toArray();
    }

    int[] all() {
        return IntStream.range(0, count()).toArray();
    }
}
