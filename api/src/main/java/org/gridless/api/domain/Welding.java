package org.gridless.api.domain;

import java.util.Arrays;

/** Finds the points of a list that are the same, or nearly. Points are x, y, z in turn in one array. */
final class Welding {
    /** The side of a cell of the grid, in distances; most points then need their own cell only. */
    private static final double CELL = 16;

    private Welding() {}

    /** For each point, the first one that is equal to it. */
    static int[] firstEqual(double[] points) {
        int[] first = new int[points.length / 3];
        int[] table = emptyTable(first.length);
        for (int p = 0; p < first.length; p++) {
            int slot = hash(bits(points[3 * p]), bits(points[3 * p + 1]), bits(points[3 * p + 2]), table);
            while (table[slot] >= 0 && !areEqual(points, p, table[slot])) {
                slot = (slot + 1) % table.length;
            }
            table[slot] = table[slot] < 0 ? p : table[slot];
            first[p] = table[slot];
        }
        return first;
    }

    /** For each point, itself or an earlier one within a distance that stands for itself. */
    static int[] firstNear(double[] points, double distance) {
        int[] first = new int[points.length / 3];
        int[] heads = emptyTable(first.length);
        int[] next = new int[first.length];
        for (int p = 0; p < first.length; p++) {
            first[p] = p;
            int searched = -1;
            for (int corner = 0; corner < 8 && first[p] == p; corner++) {
                int slot = hash(
                        cell(points, p, 0, (corner & 1) == 0 ? -1 : 1, distance),
                        cell(points, p, 1, (corner & 2) == 0 ? -1 : 1, distance),
                        cell(points, p, 2, (corner & 4) == 0 ? -1 : 1, distance),
                        heads);
                for (int q = slot == searched ? -1 : heads[slot]; q >= 0; q = next[q]) {
                    first[p] = distance(points, p, q) <= distance ? q : first[p];
                }
                searched = slot;
            }
            if (first[p] == p) {
                int slot = hash(
                        cell(points, p, 0, 0, distance),
                        cell(points, p, 1, 0, distance),
                        cell(points, p, 2, 0, distance),
                        heads);
                next[p] = heads[slot];
                heads[slot] = p;
            }
        }
        return first;
    }

    static double distance(double[] points, int p, int q) {
        return Math.hypot(
                Math.hypot(points[3 * p] - points[3 * q], points[3 * p + 1] - points[3 * q + 1]),
                points[3 * p + 2] - points[3 * q + 2]);
    }

    /** The cell along an axis, of a point that is shifted by some distances. The first point is a cell's middle. */
    private static long cell(double[] points, int p, int axis, int shift, double distance) {
        return Math.round(((points[3 * p + axis] - points[axis]) / distance + shift) / CELL);
    }

    private static boolean areEqual(double[] points, int p, int q) {
        return points[3 * p] == points[3 * q]
                && points[3 * p + 1] == points[3 * q + 1]
                && points[3 * p + 2] == points[3 * q + 2];
    }

    /** Adding 0 makes -0 the same as 0. */
    private static long bits(double coordinate) {
        return Double.doubleToLongBits(coordinate + 0.0);
    }

    private static int[] emptyTable(int entries) {
        int[] table = new int[entries + entries / 2 + 1];
        Arrays.fill(table, -1);
        return table;
    }

    private static int hash(long x, long y, long z, int[] table) {
        return Math.floorMod(mix(mix(mix(x) + y) + z), table.length);
    }

    /** Fibonacci hashing, folded before and after, since a float's bits are all in a double's high half. */
    private static long mix(long bits) {
        long product = (bits ^ (bits >>> 32)) * 0x9E3779B97F4A7C15L;
        return product ^ (product >>> 29);
    }
}
