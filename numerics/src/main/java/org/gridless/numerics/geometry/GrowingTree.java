package org.gridless.numerics.geometry;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.field.Points;
import org.jspecify.annotations.Nullable;

/** A tree of halved boxes over points that are added one by one. Belongs to one thread. */
final class GrowingTree {
    private static final int LEAF = 12;

    private final Points points;
    private final Cell root;

    private static final class Cell {
        private final double[] min;
        private final double[] max;
        private int[] members = new int[LEAF];
        private int count;
        private int axis;
        private double split;
        private @Nullable Cell low;
        private @Nullable Cell high;

        Cell(double[] min, double[] max) {
            this.min = min.clone();
            this.max = max.clone();
        }
    }

    GrowingTree(Points points, Bounds box) {
        this.points = points;
        root = new Cell(
                IntStream.range(0, box.dimension()).mapToDouble(box::min).toArray(),
                IntStream.range(0, box.dimension()).mapToDouble(box::max).toArray());
    }

    /** Takes in the last of the points. */
    void addLast() {
        add(root, points.count() - 1, 0);
    }

    private void add(Cell cell, int point, int depth) {
        if (cell.low != null && cell.high != null) {
            add(points.axis(cell.axis)[point] < cell.split ? cell.low : cell.high, point, depth + 1);
            return;
        }
        if (cell.count == cell.members.length) {
            cell.members = Arrays.copyOf(cell.members, 2 * cell.count);
        }
        cell.members[cell.count++] = point;
        if (cell.count >= LEAF && depth < 150) {
            for (int a = 0; a < cell.min.length; a++) {
                cell.axis = cell.max[a] - cell.min[a] > cell.max[cell.axis] - cell.min[cell.axis] ? a : cell.axis;
            }
            cell.split = (cell.min[cell.axis] + cell.max[cell.axis]) / 2;
            cell.low = new Cell(cell.min, cell.max);
            cell.high = new Cell(cell.min, cell.max);
            cell.low.max[cell.axis] = cell.split;
            cell.high.min[cell.axis] = cell.split;
            for (int k = 0; k < cell.count; k++) {
                add(cell, cell.members[k], depth);
            }
        }
    }

    boolean hasWithin(double[] point, double radius) {
        return hasWithin(root, point, radius);
    }

    private boolean hasWithin(Cell cell, double[] point, double radius) {
        if (cell.low != null && cell.high != null) {
            double offset = point[cell.axis] - cell.split;
            return hasWithin(offset < 0 ? cell.low : cell.high, point, radius)
                    || (Math.abs(offset) <= radius && hasWithin(offset < 0 ? cell.high : cell.low, point, radius));
        }
        for (int k = 0; k < cell.count; k++) {
            double squared = 0;
            for (int a = 0; a < point.length; a++) {
                double offset = points.axis(a)[cell.members[k]] - point[a];
                squared += offset * offset;
            }
            if (squared <= radius * radius) {
                return true;
            }
        }
        return false;
    }
}
