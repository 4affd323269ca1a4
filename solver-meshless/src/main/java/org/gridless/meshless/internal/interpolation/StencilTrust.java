package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.Stencils;
import org.gridless.numerics.surface.SurfaceNodes;

/** Evaluates stencils on a surface, and judges at each point how far they can be trusted. Immutable. */
final class StencilTrust {
    /** A stencil is not tried farther from the data than their nearest is from its neighbor of this rank. */
    private static final int REACH = 400;

    /** The sum of the sizes of a stencil's weights that is usual where a node is left out. */
    private static final double USUAL = 5;

    /** Trust fades from where the deviation is so many times the error at the nodes nearby, to ten times that. */
    private static final double AMPLIFIED = 20;

    /** A deviation below this share of that of the values is always trusted. */
    private static final double NEGLIGIBLE = 1e-5;

    /** The error nearby is that at so many left-out nodes. */
    private static final int NEIGHBORS = 12;

    private final Stenciled stenciled;
    private final Run run;
    private final KdTree held;
    private final double[][] columns;
    private final double[] negligible;

    /**
     * What the stencils give at some points, one array a column.
     *
     * @param share of their values in the result, from 0 to 1
     */
    record Shares(double[][] values, double[][] deviations, double[] share) {
        /** The points at which something else must make up the result. */
        int[] kriged() {
            return IntStream.range(0, share.length).filter(p -> share[p] < 1).toArray();
        }
    }

    /** The values of some stencils, and the sum of the sizes of each one's weights; that is 0 where there is none. */
    private record Applied(double[][] values, double[] sums) {}

    StencilTrust(Stenciled stenciled, Run run) {
        this.stenciled = stenciled;
        this.run = run;
        held = new KdTree(stenciled.held().x(), stenciled.held().count());
        columns = stenciled.data().columns();
        negligible = Stream.of(columns)
                .mapToDouble(f -> NEGLIGIBLE * Statistics.deviation(f) + 1e-12 * Vectors.largest(f))
                .toArray();
    }

    Shares at(Oriented points) {
        SurfaceNodes nodes = stenciled.data().nodes();
        int n = points.count();
        Shares shares = new Shares(new double[columns.length][n], new double[columns.length][n], new double[n]);
        KdTree.Search search = nodes.tree().search();
        IntStream.Builder near = IntStream.builder();
        BitSet inGap = new BitSet();
        for (int p = 0; p < n; p++) {
            search.nearest(points.point(p), 2);
            int node = search.index(0);
            double distance = search.distance(0);
            if (distance <= 1e-12 * search.distance(1)) {
                shares.share()[p] = 1;
                for (int c = 0; c < columns.length; c++) {
                    shares.values()[c][p] = columns[c][node];
                }
            } else if (!search.holdsMore(nodes.sites().point(node), distance, REACH)) {
                near.add(p);
                inGap.set(p, search.holdsMore(nodes.sites().point(node), distance, 2));
            }
        }
        int[] tried = near.build().toArray();
        Applied first = new Applied(shares.values(), new double[n]);
        apply(stenciled.stencils(), points, tried, first);
        Applied second = new Applied(new double[columns.length][n], new double[n]);
        apply(stenciled.stencils().rival(), points, inGap.stream().toArray(), second);
        KdTree.Search left = held.search();
        for (int p : tried) {
            // In a gap wider than a left-out node leaves, a stencil of another degree must bear the first out. Where
            // both
            // fell back to a lower degree they are the same one.
            if (first.sums()[p] > 0
                    && (!inGap.get(p) || (second.sums()[p] > 0 && second.sums()[p] != first.sums()[p]))) {
                left.nearest(points.point(p), NEIGHBORS);
                judge(p, left.indices(), first.sums()[p], inGap.get(p) ? second.values() : first.values(), shares);
            }
        }
        return shares;
    }

    /** The deviation is the error nearby, as the weights amplify it, or else the difference from the other stencil. */
    private void judge(int p, int[] nearby, double sum, double[][] others, Shares shares) {
        double share = 1;
        for (int c = 0; c < columns.length; c++) {
            double error = FieldReport.rms(Statistics.pick(stenciled.errors()[c], nearby));
            // The other stencil is of lower degree, and errs about that much more.
            double deviation =
                    Math.max(error * Math.max(1, sum / USUAL), Math.abs(shares.values()[c][p] - others[c][p]) / USUAL);
            double trusted = Math.max(AMPLIFIED * error, negligible[c]);
            shares.deviations()[c][p] = deviation;
            share = deviation > trusted ? Math.min(share, 1 - Math.log10(deviation / trusted)) : share;
        }
        shares.share()[p] = Math.max(0, share);
    }

    /** Applies the stencils of some points, passing over those that have none. */
    private void apply(Stencils stencils, Oriented points, int[] some, Applied out) {
        if (some.length == 0) {
            return;
        }
        Csr weights;
        try {
            weights = stencils.at(points.pick(some), List.of(Stencils.Functional.VALUE), new Detached(run))[0];
        } catch (InputException tooFew) {
            if (some.length > 1) {
                apply(stencils, points, Arrays.copyOf(some, some.length / 2), out);
                apply(stencils, points, Arrays.copyOfRange(some, some.length / 2, some.length), out);
            }
            return;
        }
        for (int k = 0; k < some.length; k++) {
            out.sums()[some[k]] = Vectors.sumAbs(weights.values(), weights.start(k), weights.start(k + 1));
            for (int c = 0; c < columns.length; c++) {
                out.values()[c][some[k]] = weights.dot(k, columns[c]);
            }
        }
    }
}
