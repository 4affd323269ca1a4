package org.gridless.numerics.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.sparse.EliminationTree.Front;

/** A nested dissection (George, 1973), whose separators come from cutting the unknowns' positions at a median. */
final class Dissection {
    private static final int LEAF = 96;

    /** Rows with the same columns, in runs this long on average, are the unknowns of cells and not of nodes. */
    private static final int BLOCK = 6;

    /** A separator of this many times the root of the count may run along a line of fine nodes; other axes are tried. */
    private static final double THICK = 8;

    /** The fronts, children before parents. */
    private final List<Front> fronts = new ArrayList<>();

    /** The unknowns in the order of elimination, and the rank of each in it. */
    private final int[] order;

    private final int[] rank;

    private final Points positions;

    /** The unknowns at each position. */
    private final int width;

    private final int[] marks;
    private int stamp;
    private int placed;

    private record Cut(int[] left, int[] separator, int[] right) {}

    private Dissection(Csr matrix, Points positions) {
        this.positions = positions;
        int n = matrix.rows();
        width = n / positions.count();
        order = new int[n];
        rank = new int[n];
        marks = new int[n];
        Csr links = links(matrix);
        List<Csr> patterns = List.of(links, links.transposed());
        split(IntStream.range(0, positions.count()).toArray(), patterns);
        for (int f = 0; f < fronts.size(); f++) {
            Front front = fronts.get(f);
            fronts.set(f, new Front(front.first(), front.count(), ranks(front, patterns), front.children()));
        }
    }

    /** The fronts for a matrix. One that is made of dense blocks is ordered by their graph, and not by positions. */
    static EliminationTree tree(Csr matrix, Points positions, Run run) {
        BlockPattern blocks = BlockPattern.of(matrix);
        if (blocks.count() * BLOCK <= matrix.rows() || matrix.rows() % positions.count() != 0) {
            return MinimumFill.tree(blocks.sizes(), blocks.graph(), run);
        }
        Dissection dissection = new Dissection(matrix, positions);
        return new EliminationTree(dissection.order, dissection.fronts);
    }

    /** The pattern between positions. */
    private Csr links(Csr matrix) {
        if (width == 1) {
            return matrix;
        }
        int[] starts = new int[positions.count() + 1];
        int[] indices = new int[1024];
        int[] owners = IntStream.range(0, matrix.rows())
                .map(unknown -> unknown / width)
                .toArray();
        for (int node = 0, size = 0; node < positions.count(); starts[++node] = size) {
            stamp++;
            for (int e = matrix.start(node * width); e < matrix.start((node + 1) * width); e++) {
                int other = owners[matrix.column(e)];
                if (marks[other] != stamp) {
                    marks[other] = stamp;
                    indices = size < indices.length ? indices : Arrays.copyOf(indices, 2 * size);
                    indices[size++] = other;
                }
            }
        }
        int size = starts[positions.count()];
        return new Csr(positions.count(), starts, Arrays.copyOf(indices, size), new double[size]);
    }

    private int split(int[] members, List<Csr> patterns) {
        if (members.length * width <= LEAF) {
            return add(members, new int[0]);
        }
        int longest = 0;
        DoubleSummaryStatistics[] ranges = new DoubleSummaryStatistics[positions.dimension()];
        for (int a = 0; a < ranges.length; a++) {
            double[] axis = positions.axis(a);
            ranges[a] = Arrays.stream(members).mapToDouble(i -> axis[i]).summaryStatistics();
            longest = extent(ranges[a]) > extent(ranges[longest]) ? a : longest;
        }
        Cut best = cut(sorted(members, longest, ranges[longest]), patterns);
        for (int a = 0; a < ranges.length && best.separator().length > THICK * Math.sqrt(members.length); a++) {
            Cut other = a == longest ? best : cut(sorted(members, a, ranges[a]), patterns);
            best = other.separator().length < best.separator().length ? other : best;
        }
        return add(best.separator(), new int[] {split(best.left(), patterns), split(best.right(), patterns)});
    }

    private static double extent(DoubleSummaryStatistics range) {
        return range.getMax() - range.getMin();
    }

    private Cut cut(int[] sorted, List<Csr> patterns) {
        int half = sorted.length / 2;
        stamp++;
        for (int k = half; k < sorted.length; k++) {
            marks[sorted[k]] = stamp;
        }
        IntStream.Builder separator = IntStream.builder();
        IntStream.Builder left = IntStream.builder();
        for (int k = 0; k < half; k++) {
            (touches(patterns.get(0), sorted[k]) || touches(patterns.get(1), sorted[k]) ? separator : left)
                    .add(sorted[k]);
        }
        return new Cut(
                left.build().toArray(), separator.build().toArray(), Arrays.copyOfRange(sorted, half, sorted.length));
    }

    private int[] sorted(int[] members, int axis, DoubleSummaryStatistics range) {
        double[] places = positions.axis(axis);
        long[] keys = new long[members.length];
        Arrays.setAll(
                keys, k -> (long) ((places[members[k]] - range.getMin()) / extent(range) * 0x1p30) << 32 | members[k]);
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
        fronts.add(new Front(placed, own.length * width, new int[0], children));
        for (int node : own) {
            for (int unknown = node * width; unknown < (node + 1) * width; unknown++) {
                rank[unknown] = placed;
                order[placed++] = unknown;
            }
        }
        return fronts.size() - 1;
    }

    private int[] ranks(Front front, List<Csr> patterns) {
        stamp++;
        IntStream.Builder found = IntStream.builder();
        IntConsumer note = first -> {
            if (first >= front.first() && marks[first] != stamp) {
                marks[first] = stamp;
                found.add(first);
            }
        };
        for (int child : front.children()) {
            int[] inherited = fronts.get(child).ranks();
            for (int k = width - 1; k < inherited.length; k += width) {
                note.accept(inherited[k]);
            }
        }
        for (int r = front.first(); r < front.first() + front.count(); r += width) {
            note.accept(r);
            int node = order[r] / width;
            for (Csr pattern : patterns) {
                for (int e = pattern.start(node); e < pattern.start(node + 1); e++) {
                    note.accept(rank[pattern.column(e) * width]);
                }
            }
        }
        int[] firsts = found.build().sorted().toArray();
        int[] ranks = new int[firsts.length * width];
        Arrays.setAll(ranks, k -> firsts[firsts.length - 1 - k / width] + width - 1 - k % width);
        return ranks;
    }
}
