package org.gridless.meshless.internal.interpolation;

import java.util.stream.IntStream;
import org.gridless.api.discretization.Nodes;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;

/**
 * One column of data as a method fits it: distinct points in its working coordinates, and values of size 1 at most.
 *
 * @param counts how many rows each point stands for when smoothing; 1 otherwise
 * @param scatter the sum of the squared deviations of those rows from their mean
 */
record Sites(
        Nodes nodes, double[][] axes, KdTree tree, Bounds box, double[] values, double[] counts, double[] scatter) {
    int count() {
        return values.length;
    }

    int dimension() {
        return axes.length;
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
