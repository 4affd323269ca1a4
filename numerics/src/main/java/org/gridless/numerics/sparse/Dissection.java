package org.gridless.numerics.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.gridless.api.field.Points;

/** A nested dissection (George, 1973), whose separators come from cutting the unknowns' positions at a median. */
final class Dissection {
    private static final int LEAF = 96;

    /** The fronts, children before parents. */
    final List<Front> fronts = new ArrayList<>();

    /** The unknowns in the order of elimination, and the rank of each in it. */
    final int[] order;

    final int[] rank;

    private final Csr matrix;
    private final Csr transposed;
    private final Points positions;
    private final int[] marks;
    private int stamp;
    private int placed;

    /**
     * A dense block of the elimination.
     *
     * @param first the rank of the first unknown that it eliminates
     * @param count how many it eliminates
     * @param border the ranks of the later unknowns that they are coupled to, ascending
     * @param children the numbers of the fronts that pass their updates to it
     * @param height 0 for a leaf; fronts of one height are independent
     */
    record Front(int first, int count, int[] border, int[] children, int height) {}

    Dissection(Csr matrix, Csr transposed, Points positions) {
        this.matrix = matrix;
        this.transposed = transposed;
        this.positions = positions;
        int n = matrix.rows();
        order = new int[n];
        rank = new int[n];
        marks = new int[n];
        split(IntStream.range(0, n).toArray());
        for (int f = 0; f < fronts.size(); f++) {
            Front front = fronts.get(f);
            fronts.set(f, new Front(front.first(), front.count(), border(front), front.children(), front.height()));
        }
    }

    /** The entries of the upper factor. */
    double entries() {
        return fronts.stream()
                .mapToDouble(front -> (double) front.count() * (front.count() + front.border().length))
                .sum();
    }

    private int split(int[] members) {
        if (members.length <= LEAF) {
            return add(members, new int[0]);
        }
        int[] sorted = sortedAlongLongestAxis(members);
        int half = sorted.length / 2;
        stamp++;
        for (int k = half; k < sorted.length; k++) {
            marks[sorted[k]] = stamp;
        }
        IntStream.Builder separator = IntStream.builder();
        IntStream.Builder left = IntStream.builder();
        for (int k = 0; k < half; k++) {
            (touches(matrix, sorted[k]) || touches(transposed, sorted[k]) ? separator : left).add(sorted[k]);
        }
        int[] children = {split(left.build().toArray()), split(Arrays.copyOfRange(sorted, half, sorted.length))};
        return add(separator.build().toArray(), children);
    }

    private int[] sortedAlongLongestAxis(int[] members) {
        double[] best = positions.axis(0);
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        for (int a = 0; a < positions.dimension(); a++) {
            double[] axis = positions.axis(a);
            DoubleSummaryStatistics own =
                    Arrays.stream(members).mapToDouble(i -> axis[i]).summaryStatistics();
            if (own.getMax() - own.getMin() > range.getMax() - range.getMin()) {
                range = own;
                best = axis;
            }
        }
        long[] keys = new long[members.length];
        for (int k = 0; k < keys.length; k++) {
            keys[k] = (long) ((best[members[k]] - range.getMin()) / (range.getMax() - range.getMin()) * 0x1p30) << 32
                    | members[k];
        }
        Arrays.sort(keys);
        return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
    }

    private boolean touches(Csr pattern, int row) {
        for (int e = pattern.start(row); e < pattern.start(row + 1); e++) {
            if (marks[pattern.column(e)] == stamp) {
                return true;
            }
        }
        return false;
    }

    private int add(int[] own, int[] children) {
        int height = Arrays.stream(children)
                .map(child -> fronts.get(child).height() + 1)
                .max()
                .orElse(0);
        fronts.add(new Front(placed, own.length, new int[0], children, height));
        for (int unknown : own) {
            rank[unknown] = placed;
            order[placed++] = unknown;
        }
        return fronts.size() - 1;
    }

    private int[] border(Front front) {
        int end = front.first() + front.count();
        stamp++;
        IntStream.Builder found = IntStream.builder();
        IntConsumer note = later -> {
            if (later >= end && marks[later] != stamp) {
                marks[later] = stamp;
                found.add(later);
            }
        };
        for (int child : front.children()) {
            Arrays.stream(fronts.get(child).border()).forEach(note);
        }
        for (Csr pattern : List.of(matrix, transposed)) {
            for (int r = front.first(); r < end; r++) {
                for (int e = pattern.start(order[r]); e < pattern.start(order[r] + 1); e++) {
                    note.accept(rank[pattern.column(e)]);
                }
            }
        }
        return found.build().sorted().toArray();
    }
}
