package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.saved.Archive;
import org.jspecify.annotations.Nullable;

/**
 * Overlapping balls that adapt to the density of the sites. The padded bounding box is halved until the ball around
 * each cell holds few enough of them; the cells that remain, empty ones too, are the patches. Immutable.
 */
final class CellCover {
    private static final double OVERLAP = 1.2;
    private static final int SHARED_DEPTH = 7;
    private static final int MAX_SAVED_DEPTH = 200;

    private final Cell root;
    private final Bounds box;
    private final List<Cell> leaves = new ArrayList<>();

    /** A box, by its center and half sides. */
    static final class Cell {
        private final double[] center;
        private final double[] half;
        private final double radius;
        private @Nullable Cell low;
        private @Nullable Cell high;
        private int axis;
        private int index;

        /** How far the balls of the lower half reach up the axis, and those of the upper half down. */
        private double lowReach;

        private double highReach;

        private Cell(double[] center, double[] half) {
            this.center = center;
            this.half = half;
            radius = OVERLAP * Statistics.norm(half);
        }

        double[] center() {
            return center;
        }

        double[] half() {
            return half;
        }

        double radius() {
            return radius;
        }

        int index() {
            return index;
        }
    }

    /** A cover whose balls hold at most {@code limit} sites. */
    CellCover(Sites sites, int limit, Run run) {
        int d = sites.dimension();
        double padding = Math.min(0.1, (d == 1 ? 4 : 2) * Math.pow(sites.count(), -1.0 / d));
        double[] half = IntStream.range(0, d)
                .mapToDouble(a -> sites.box().side(a) * (0.5 + padding))
                .toArray();
        root = new Cell(sites.middle(), half);
        box = box(root);
        List<Cell> pending = new ArrayList<>();
        split(root, sites.tree().search(), limit, SHARED_DEPTH, pending);
        Parallel.loop(
                run,
                "covering the points",
                pending.size(),
                sites.tree()::search,
                (search, k) -> split(pending.get(k), search, limit, Integer.MAX_VALUE, pending));
        number(root);
    }

    /** Reads a saved one. */
    CellCover(Archive in, int dimension) {
        double[][] frame = in.rows("box", 2, dimension);
        in.require(Arrays.stream(frame[1]).allMatch(half -> half >= 0), "box");
        root = new Cell(frame[0], frame[1]);
        box = box(root);
        PrimitiveIterator.OfInt splits =
                Arrays.stream(in.integers("splits", -1, dimension - 1)).iterator();
        read(root, splits, 0, in);
        in.require(!splits.hasNext(), "splits");
        number(root);
    }

    private static void read(Cell cell, PrimitiveIterator.OfInt splits, int depth, Archive in) {
        in.require(splits.hasNext() && depth <= MAX_SAVED_DEPTH, "splits");
        int axis = splits.nextInt();
        if (axis >= 0) {
            cell.axis = axis;
            halve(cell).forEach(half -> read(half, splits, depth + 1, in));
        }
    }

    /** Writes the box, and for each cell before its halves the axis across which it is halved. */
    void save(Archive out) {
        out.put("box", Stream.of(root.center, root.half))
                .putIntegers("splits", splits(root).toArray());
    }

    private static IntStream splits(Cell cell) {
        return cell.low == null || cell.high == null
                ? IntStream.of(-1)
                : IntStream.concat(IntStream.of(cell.axis), IntStream.concat(splits(cell.low), splits(cell.high)));
    }

    private static Bounds box(Cell cell) {
        return new Bounds(
                IntStream.range(0, cell.half.length)
                        .mapToDouble(a -> cell.center[a] - cell.half[a])
                        .toArray(),
                IntStream.range(0, cell.half.length)
                        .mapToDouble(a -> cell.center[a] + cell.half[a])
                        .toArray());
    }

    private static List<Cell> halve(Cell cell) {
        double[] half = cell.half.clone();
        half[cell.axis] /= 2;
        cell.low = new Cell(cell.center.clone(), half);
        cell.high = new Cell(cell.center.clone(), half);
        cell.low.center[cell.axis] -= half[cell.axis];
        cell.high.center[cell.axis] += half[cell.axis];
        return List.of(cell.low, cell.high);
    }

    private void split(Cell cell, KdTree.Search search, int limit, int depth, List<Cell> pending) {
        if (depth == 0) {
            pending.add(cell);
        } else if (cell.radius > 1e-13 * root.radius && search.holdsMore(cell.center, cell.radius, limit)) {
            for (int a = 0; a < cell.half.length; a++) {
                cell.axis = cell.half[a] > cell.half[cell.axis] ? a : cell.axis;
            }
            halve(cell).forEach(half -> split(half, search, limit, depth - 1, pending));
        }
    }

    /** Numbers the leaves below a cell, and returns the least and then the greatest coordinates of their balls. */
    private double[] number(Cell cell) {
        int d = cell.center.length;
        if (cell.low == null || cell.high == null) {
            cell.index = leaves.size();
            leaves.add(cell);
            double[] reach = new double[2 * d];
            Arrays.setAll(reach, k -> cell.center[k % d] + (k < d ? -cell.radius : cell.radius));
            return reach;
        }
        double[] low = number(cell.low);
        double[] high = number(cell.high);
        cell.lowReach = low[d + cell.axis];
        cell.highReach = high[cell.axis];
        Arrays.setAll(low, k -> k < d ? Math.min(low[k], high[k]) : Math.max(low[k], high[k]));
        return low;
    }

    /** The padded box. */
    Bounds box() {
        return box;
    }

    /** The point of the padded box that is nearest to a point. */
    double[] nearest(double[] point) {
        double[] nearest = new double[point.length];
        for (int a = 0; a < point.length; a++) {
            nearest[a] = Math.max(box.min(a), Math.min(box.max(a), point[a]));
        }
        return nearest;
    }

    List<Cell> leaves() {
        return leaves;
    }

    /** The number of the patch whose cell holds a point. */
    int patchOf(double[] point) {
        Cell cell = root;
        while (cell.low != null && cell.high != null) {
            cell = point[cell.axis] < cell.center[cell.axis] ? cell.low : cell.high;
        }
        return cell.index;
    }

    /** Adds the patches whose balls hold a point. */
    void covering(double[] point, List<Cell> out) {
        covering(root, point, out);
    }

    private static void covering(Cell cell, double[] point, List<Cell> out) {
        if (cell.low == null || cell.high == null) {
            double squared = 0;
            for (int a = 0; a < point.length; a++) {
                squared += (point[a] - cell.center[a]) * (point[a] - cell.center[a]);
            }
            if (squared < cell.radius * cell.radius) {
                out.add(cell);
            }
            return;
        }
        if (point[cell.axis] < cell.lowReach) {
            covering(cell.low, point, out);
        }
        if (point[cell.axis] > cell.highReach) {
            covering(cell.high, point, out);
        }
    }
}
