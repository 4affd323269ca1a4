package org.gridless.levin.internal.adaptive;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Program;

/** Finds a branch of a formula that holds only between two neighboring nodes of a tile, as in a narrow slit. */
final class Slits {
    private static final int BISECTIONS = 36;

    /** Switches that lie fewer ulps apart than this are one. */
    private static final double ROUNDING = 256;

    private final int size;
    private final int count;
    private final Evaluator signs;

    /** For some switching conditions of a graph of u and v, and tiles with this many nodes a side. */
    Slits(List<Expr> switches, int size) {
        this.size = size;
        count = switches.size();
        signs = new Program(switches.get(0).graph(), switches).evaluator(size * size);
    }

    /** An axis along which one lies between some nodes, the first axis varying fastest; -1 if there is none. */
    int axis(double[][] nodes) {
        long[] atNodes = branches(nodes, size * size);
        boolean[] hides = {hides(nodes, atNodes, 0), hides(nodes, atNodes, 1)};
        if (hides[0] && hides[1]) {
            return changes(atNodes, 1).length > changes(atNodes, 0).length ? 1 : 0;
        }
        return hides[0] ? 0 : hides[1] ? 1 : -1;
    }

    /** The nodes whose successor along an axis lies in another branch. */
    private int[] changes(long[] atNodes, int axis) {
        int stride = axis == 0 ? 1 : size;
        return IntStream.range(0, size * size)
                .filter(p -> p / stride % size < size - 1 && atNodes[p] != atNodes[p + stride])
                .toArray();
    }

    /** Bisects toward the end of each such node's branch, and looks for a third on the way. */
    private boolean hides(double[][] nodes, long[] atNodes, int axis) {
        int stride = axis == 0 ? 1 : size;
        int[] starts = changes(atNodes, axis);
        double[] near = Arrays.stream(starts).mapToDouble(p -> nodes[axis][p]).toArray();
        double[] far =
                Arrays.stream(starts).mapToDouble(p -> nodes[axis][p + stride]).toArray();
        double[][] middles = new double[2][starts.length];
        Arrays.setAll(middles[1 - axis], k -> nodes[1 - axis][starts[k]]);
        for (int step = 0; step < BISECTIONS && starts.length > 0; step++) {
            // Off the middle, so as not to land on a round number at which two conditions both switch.
            Arrays.setAll(middles[axis], k -> near[k] + 0.499 * (far[k] - near[k]));
            long[] found = branches(middles, starts.length);
            for (int k = 0; k < starts.length; k++) {
                boolean apart = Math.abs(far[k] - near[k])
                        > ROUNDING * Math.ulp(Math.abs(near[k]) + Math.abs(middles[1 - axis][k]));
                if (apart && found[k] != atNodes[starts[k]] && found[k] != atNodes[starts[k] + stride]) {
                    return true;
                }
                (found[k] == atNodes[starts[k]] ? near : far)[k] = middles[axis][k];
            }
        }
        return false;
    }

    /** For each point, a number that stands for the signs of all conditions. */
    private long[] branches(double[][] points, int length) {
        System.arraycopy(points[0], 0, signs.input(0), 0, length);
        System.arraycopy(points[1], 0, signs.input(1), 0, length);
        signs.run(length);
        long[] branches = new long[length];
        for (int s = 0; s < count; s++) {
            double[] values = signs.re(s);
            for (int p = 0; p < length; p++) {
                branches[p] = 3 * branches[p] + (values[p] > 0 ? 1 : 0);
            }
        }
        return branches;
    }
}
