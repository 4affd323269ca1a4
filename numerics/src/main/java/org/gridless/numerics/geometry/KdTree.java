package org.gridless.numerics.geometry;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.field.Points;

/**
 * Finds neighbors among points in one to three dimensions. Built in O(N log N) by splitting at medians. Immutable; each
 * thread searches through a {@link Search} of its own.
 */
public final class KdTree {
    private static final int LEAF = 16;

    private final int dimension;
    private final int count;

    /** The coordinates in the tree's order, three a point. */
    private final double[] xyz;

    private final int[] original;

    /** Node k has the children 2k and 2k + 1, and halves its run of points. */
    private final double[] splits;

    private final byte[] axes;

    /** A tree over the first {@code count} points, given by one array an axis. */
    public KdTree(double[][] coordinates, int count) {
        dimension = coordinates.length;
        this.count = count;
        xyz = new double[3 * count];
        original = IntStream.range(0, count).toArray();
        for (int a = 0; a < dimension; a++) {
            for (int p = 0; p < count; p++) {
                xyz[3 * p + a] = coordinates[a][p];
            }
        }
        splits = new double[4 * Integer.highestOneBit(count / LEAF + 1)];
        axes = new byte[splits.length];
        build(1, 0, count);
    }

    public KdTree(Points points) {
        this(points.axes(), points.count());
    }

    private KdTree(KdTree tree) {
        dimension = tree.dimension;
        count = tree.count;
        xyz = tree.xyz;
        splits = tree.splits;
        axes = tree.axes;
        original = IntStream.range(0, count).toArray();
    }

    /** The same tree for the points once they are sorted by {@link #inOrder}. */
    public KdTree renumbered() {
        return new KdTree(this);
    }

    public int dimension() {
        return dimension;
    }

    public int count() {
        return count;
    }

    /** The point of this rank in the tree's order, in which near points mostly stand together. */
    public int inOrder(int rank) {
        return original[rank];
    }

    /** A new workspace for one thread. */
    public Search search() {
        return new Search();
    }

    private void build(int node, int from, int to) {
        if (to - from <= LEAF) {
            return;
        }
        int axis = 0;
        double widest = -1;
        int stride = 1 + (to - from) / 64;
        for (int a = 0; a < dimension; a++) {
            double min = Double.POSITIVE_INFINITY;
            double max = Double.NEGATIVE_INFINITY;
            for (int p = from; p < to; p += stride) {
                min = Math.min(min, xyz[3 * p + a]);
                max = Math.max(max, xyz[3 * p + a]);
            }
            if (max - min > widest) {
                widest = max - min;
                axis = a;
            }
        }
        int middle = (from + to) >>> 1;
        select(axis, from, to - 1, middle);
        axes[node] = (byte) axis;
        splits[node] = xyz[3 * middle + axis];
        build(2 * node, from, middle);
        build(2 * node + 1, middle, to);
    }

    /** Hoare's selection; the pivot's place is scrambled, since real data often come in patterns. */
    private void select(int axis, int first, int last, int rank) {
        int low = first;
        int high = last;
        while (low < high) {
            int place = low + (int) ((((low * 31L + high) * 0x9E3779B97F4A7C15L) >>> 33) % (high - low + 1));
            double pivot = xyz[3 * place + axis];
            int i = low;
            int j = high;
            while (i <= j) {
                while (xyz[3 * i + axis] < pivot) {
                    i++;
                }
                while (xyz[3 * j + axis] > pivot) {
                    j--;
                }
                if (i <= j) {
                    swap(i++, j--);
                }
            }
            low = j < rank ? i : low;
            high = rank < i ? j : high;
        }
    }

    private void swap(int i, int j) {
        for (int a = 0; a < dimension; a++) {
            double held = xyz[3 * i + a];
            xyz[3 * i + a] = xyz[3 * j + a];
            xyz[3 * j + a] = held;
        }
        int held = original[i];
        original[i] = original[j];
        original[j] = held;
    }

    /** A search, and what it found last. Belongs to one thread. */
    public final class Search {
        private final double[] center = new double[3];
        private int[] found = new int[64];
        private double[] squares = new double[64];
        private int size;
        private int wanted;
        private boolean sorted;
        private double reach;

        /** How many nearest points were last asked for, and the squared distance of the farthest. */
        private int lastCount;

        private double lastSquare;
        private int[] spareFound = {};
        private double[] spareSquares = {};
        private int[] bins = {};

        private Search() {}

        /** Finds the k nearest points, or all if there are fewer, nearest first; returns how many. */
        public int nearest(double[] point, int k) {
            int most = Math.min(k, count);
            // Searches in a row mostly reach about as far, and to sort once is cheaper than to keep an order.
            if (most >= LEAF
                    && most == lastCount
                    && start(point, 3 * most, false, 1.3 * lastSquare) >= most
                    && size < 3 * most) {
                sort(1.3 * lastSquare);
                size = most;
            } else {
                start(point, most, true, Double.POSITIVE_INFINITY);
            }
            lastCount = size;
            lastSquare = size == 0 ? 0 : squares[size - 1];
            return size;
        }

        /** Into bins of the squared distance, and then by insertion. Equal ones keep their order. */
        private void sort(double bound) {
            if (spareFound.length < found.length) {
                spareFound = new int[found.length];
                spareSquares = new double[found.length];
                bins = new int[2 * found.length + 2];
            }
            int last = 2 * size;
            double scale = Math.min(Double.MAX_VALUE, last / bound);
            Arrays.fill(bins, 0, last + 2, 0);
            for (int e = 0; e < size; e++) {
                bins[(int) (squares[e] * scale) + 1]++;
            }
            for (int bin = 0; bin < last; bin++) {
                bins[bin + 1] += bins[bin];
            }
            for (int e = 0; e < size; e++) {
                int place = bins[(int) (squares[e] * scale)]++;
                spareFound[place] = found[e];
                spareSquares[place] = squares[e];
            }
            for (int e = 0; e < size; e++) {
                insert(e, spareFound[e], spareSquares[e]);
            }
        }

        /** Puts a point at a place, or as much earlier as its distance asks. */
        private void insert(int end, int point, double squared) {
            int place = end;
            for (; place > 0 && squares[place - 1] > squared; place--) {
                squares[place] = squares[place - 1];
                found[place] = found[place - 1];
            }
            squares[place] = squared;
            found[place] = point;
        }

        /** Finds the points nearer than a radius, in no order; returns how many. */
        public int within(double[] point, double radius) {
            return start(point, count, false, radius * radius);
        }

        /** Whether more than {@code limit} points are nearer than a radius. */
        public boolean holdsMore(double[] point, double radius, int limit) {
            return start(point, limit + 1, false, radius * radius) > limit;
        }

        /** The number of the k-th point found. */
        public int index(int k) {
            return found[k];
        }

        /** The numbers of all points found, as a new array. */
        public int[] indices() {
            return Arrays.copyOf(found, size);
        }

        /** The distance to the k-th point found. */
        public double distance(int k) {
            return Math.sqrt(squares[k]);
        }

        private int start(double[] point, int most, boolean inOrder, double squaredReach) {
            System.arraycopy(point, 0, center, 0, dimension);
            size = 0;
            wanted = most;
            sorted = inOrder;
            reach = squaredReach;
            if (most > 0) {
                visit(1, 0, count, 0, 0, 0);
            }
            return size;
        }

        /** The last three are the squared distances to the node's box along each axis. */
        private void visit(int node, int from, int to, double x, double y, double z) {
            if (to - from <= LEAF) {
                scan(from, to);
                return;
            }
            int middle = (from + to) >>> 1;
            int axis = axes[node];
            double offset = center[axis] - splits[node];
            boolean low = offset < 0;
            visit(low ? 2 * node : 2 * node + 1, low ? from : middle, low ? middle : to, x, y, z);
            double farX = axis == 0 ? offset * offset : x;
            double farY = axis == 1 ? offset * offset : y;
            double farZ = axis == 2 ? offset * offset : z;
            if (farX + farY + farZ < reach) {
                visit(low ? 2 * node + 1 : 2 * node, low ? middle : from, low ? to : middle, farX, farY, farZ);
            }
        }

        private void scan(int from, int to) {
            for (int p = from; p < to; p++) {
                double dx = xyz[3 * p] - center[0];
                double dy = xyz[3 * p + 1] - center[1];
                double dz = xyz[3 * p + 2] - center[2];
                double squared = dx * dx + dy * dy + dz * dz;
                if (squared < reach) {
                    add(original[p], squared);
                }
            }
        }

        private void add(int point, double squared) {
            if (size == found.length) {
                found = Arrays.copyOf(found, 2 * size);
                squares = Arrays.copyOf(squares, 2 * size);
            }
            int place = size == wanted ? size - 1 : size++;
            if (sorted) {
                insert(place, point, squared);
            } else {
                squares[place] = squared;
                found[place] = point;
            }
            if (size == wanted) {
                reach = sorted ? squares[size - 1] : -1;
            }
        }
    }
}
