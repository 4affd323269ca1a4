package org.gridless.phase.internal.panel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A fundamental matrix on one panel: diag(scale) Z(t) diag(exp ψ(t)), where Z and the rates μ = ψ' vary slowly and are
 * held at the nodes. Immutable.
 */
public final class Panel {
    /** Inside a panel, a solution may leave the range of its values at the edges by this many e-folds. */
    private static final double MAX_EXCURSION = 5;

    /** Pseudo-random complex numbers of modulus 1, as the directions of a perturbation. */
    private static final Complex[] DIRECTIONS = IntStream.range(0, 101)
            .mapToObj(m -> Complex.cis(2.399963 * m * m + m))
            .toArray(Complex[]::new);

    public final Grid grid;
    public final int n;
    public final double from;
    public final double to;
    public final double[] scale;
    public final Samples z;
    public final double[][] rateRe;
    public final double[][] rateIm;

    /** The change of each ψ across the panel. */
    public final double[] changeRe;

    public final double[] changeIm;

    /** The largest size of each entry of Z, and a bound on its error. */
    final double[] zSize;

    final double[] zError;

    /** A bound on the error of each change of ψ. */
    final double[] phaseError;

    /** 0, or the seed of a perturbation by the size of the errors. */
    private final int seed;

    private volatile double @Nullable [][] phases;

    /** Where a phase is 0. */
    public enum Anchor {
        LEFT,
        RIGHT,
        /** At the edge where the solution is larger, so that it never overflows. */
        LARGER
    }

    /** Z and the phases at one point. A buffer. */
    public static final class Point {
        public final Mat z;
        public final double[] re;
        public final double[] im;
        private double[] cardinal = {};

        public Point(int n) {
            z = new Mat(n, n);
            re = new double[n];
            im = new double[n];
        }
    }

    /**
     * A panel that takes over these arrays.
     *
     * @param zError for each entry of Z, without rounding
     * @param phaseError for each column, without rounding
     */
    public Panel(Piece piece, Samples z, double[][] rateRe, double[][] rateIm, double[] zError, double[] phaseError) {
        grid = piece.grid;
        n = piece.n;
        from = piece.from();
        to = piece.to();
        scale = piece.scale();
        this.z = z;
        this.rateRe = rateRe;
        this.rateIm = rateIm;
        this.zError = zError;
        this.phaseError = phaseError;
        seed = 0;
        changeRe = new double[n];
        changeIm = new double[n];
        zSize = new double[n * n];
        for (int j = 0; j < n; j++) {
            changeRe[j] = piece.h() * grid.dot(grid.weights, rateRe[j]);
            changeIm[j] = piece.h() * grid.dot(grid.weights, rateIm[j]);
            phaseError[j] += (4 * Grid.EPSILON * (to - from) + piece.blur) * grid.size(rateRe[j], rateIm[j])
                    + piece.jitter * grid.variation(rateRe[j], rateIm[j]);
        }
        for (int e = 0; e < n * n; e++) {
            zSize[e] = grid.size(z.re()[e], z.im()[e]);
            zError[e] += 4 * Grid.EPSILON * zSize[e];
        }
    }

    private Panel(Panel panel, int seed) {
        grid = panel.grid;
        n = panel.n;
        from = panel.from;
        to = panel.to;
        scale = panel.scale;
        z = panel.z;
        rateRe = panel.rateRe;
        rateIm = panel.rateIm;
        changeRe = panel.changeRe;
        changeIm = panel.changeIm;
        zSize = panel.zSize;
        zError = panel.zError;
        phaseError = panel.phaseError;
        this.seed = seed;
    }

    /** The panels, each moved by the size of its errors in fixed pseudo-random directions. */
    public static List<Panel> perturbed(List<Panel> panels) {
        List<Panel> moved = new ArrayList<>(panels.size());
        for (Panel panel : panels) {
            moved.add(new Panel(panel, moved.size() + 1));
        }
        return moved;
    }

    /** The largest error of an entry of Z. */
    public double error() {
        return Vectors.largest(zError);
    }

    /** The index of the panel that holds t; the nearest if none does. */
    public static int find(List<Panel> panels, double t) {
        int low = 0;
        int high = panels.size() - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (panels.get(middle).to < t) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** The edges of consecutive panels. */
    public static double[] edges(List<Panel> panels) {
        double[] edges = new double[panels.size() + 1];
        Arrays.setAll(edges, p -> p == 0 ? panels.get(0).from : panels.get(p - 1).to);
        return edges;
    }

    /** A complex number of modulus 1 that is a hash of the arguments. */
    static Complex direction(int seed, int index) {
        return DIRECTIONS[Math.floorMod((seed * 0x9E3779B1 + index * 0x85EBCA6B) >>> 7, DIRECTIONS.length)];
    }

    boolean isAnchoredRight(int column, Anchor anchor) {
        return anchor == Anchor.RIGHT || (anchor == Anchor.LARGER && changeRe[column] > 0);
    }

    /** Writes Z and the phases at a point of the panel. */
    public void evaluate(double t, Anchor anchor, Point out) {
        boolean edge = t <= from || t >= to;
        int node = t <= from ? 0 : grid.k - 1;
        if (!edge) {
            out.cardinal = out.cardinal.length < grid.k ? grid.vector() : out.cardinal;
            grid.cardinal(from, to, t, out.cardinal);
        }
        for (int e = 0; e < n * n; e++) {
            out.z.re[e] = edge ? z.re()[e][node] : grid.dot(out.cardinal, z.re()[e]);
            out.z.im[e] = edge ? z.im()[e][node] : grid.dot(out.cardinal, z.im()[e]);
        }
        for (int j = 0; j < n; j++) {
            int side = isAnchoredRight(j, anchor) ? 1 : 0;
            if (edge) {
                int crossings = (node == 0 ? 0 : 1) - side;
                out.re[j] = crossings * changeRe[j];
                out.im[j] = crossings * changeIm[j];
            } else {
                double[][] table = phases();
                out.re[j] = grid.dot(out.cardinal, table[4 * j + 2 * side]) * (to - from) / 2;
                out.im[j] = grid.dot(out.cardinal, table[4 * j + 2 * side + 1]) * (to - from) / 2;
            }
        }
        if (seed != 0) {
            perturb((t - from) / (to - from), anchor, out);
        }
    }

    private void perturb(double share, Anchor anchor, Point out) {
        for (int e = 0; e < n * n; e++) {
            Complex left = direction(seed, e);
            Complex right = direction(-seed, e);
            out.z.re[e] += zError[e] * ((1 - share) * left.re() + share * right.re());
            out.z.im[e] += zError[e] * ((1 - share) * left.im() + share * right.im());
        }
        for (int j = 0; j < n; j++) {
            Complex direction = direction(seed, n * n + j);
            double size = (isAnchoredRight(j, anchor) ? share - 1 : share) * phaseError[j];
            out.re[j] += size * direction.re();
            out.im[j] += size * direction.im();
        }
    }

    /** The integrals of the rates from each edge, on [-1, 1]. Many panels are only ever asked for their edges. */
    private double[][] phases() {
        double[][] table = phases;
        if (table == null) {
            table = new double[4 * n][grid.zeros.length];
            for (int j = 0; j < n; j++) {
                grid.multiply(grid.integral, rateRe[j], rateIm[j], table[4 * j], table[4 * j + 1]);
                grid.multiply(grid.integralFromRight, rateRe[j], rateIm[j], table[4 * j + 2], table[4 * j + 3]);
            }
            phases = table;
        }
        return table;
    }

    /** Whether a solution is much larger or smaller inside the panel than at both edges, which would hide it there. */
    boolean hasInteriorExtremum() {
        for (int j = 0; j < n; j++) {
            double h = (to - from) / 2;
            if (h * grid.size(rateRe[j], grid.zeros) > MAX_EXCURSION / 2) {
                double[] growth = grid.vector();
                grid.multiply(grid.integral, rateRe[j], grid.zeros, growth, grid.vector());
                for (int p = 1; p < grid.k - 1; p++) {
                    if (h * growth[p] > Math.max(0, changeRe[j]) + MAX_EXCURSION
                            || h * growth[p] < Math.min(0, changeRe[j]) - MAX_EXCURSION) {
                        return true;
                    }
                }
            }
        }
        return false;
    }
}
