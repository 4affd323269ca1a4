package org.gridless.phase.internal.panel;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.numerics.linalg.ComplexSystem;
import org.jspecify.annotations.Nullable;

/**
 * Finds a slowly varying T that makes B = T⁻¹(AT - T') block diagonal, one block for each cluster of close eigenvalues. A
 * lone eigenvalue is then an exact phase function, and a cluster is a small, slow system once its mean is taken out.
 * Belongs to one thread.
 */
public final class Decoupling implements Refiner.Step<Panel> {
    private static final int MAX_ROUNDS = 12;

    /** From this gap on, the term X' of a correction is negligible, and it is solved node by node. */
    private static final double WIDE = 1e4;

    /** A pair of clusters with more unknown functions than this is cheaper on shorter panels, as one cluster. */
    private static final int MAX_PAIR = 36;

    /** Exponential growth is bounded by the spread of a cluster; this bounds the linear growth of a Jordan block. */
    private static final double MAX_GROWTH = 1e6;

    /** A cluster that grows more than this is close to a Jordan block. */
    private static final double DEFECTIVE = 100;

    /** With a single cluster, a mean below this is not subtracted. Entries that are zero then stay exact, which singular ends need. */
    static final double SMALL_MEAN = 1;

    private final Grid grid;
    private final double gap;
    private final Collocator collocator;

    /** With an infinite gap there is always one cluster: plain Chebyshev collocation. */
    public Decoupling(Grid grid, double gap) {
        this.grid = grid;
        this.gap = gap;
        collocator = new Collocator(grid);
    }

    /** The clusters: where each starts, and h times the least distance between each two. */
    private record Blocks(int[] starts, double[][] gaps) {
        int count() {
            return starts.length - 1;
        }

        int size(int block) {
            return starts[block + 1] - starts[block];
        }

        Mat of(Mat matrix, int row, int column) {
            return matrix.block(starts[row], size(row), starts[column], size(column));
        }
    }

    @Override
    public @Nullable Panel on(Piece piece) {
        Mat[] a = piece.a.matrices(grid.k);
        Spectra spectra = new Spectra(grid, a);
        int n = piece.n;
        double[][] gaps = new double[n][n];
        int[] label = IntStream.range(0, n).toArray();
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                gaps[i][j] = piece.h() * spectra.gap(i, j);
                gaps[j][i] = gaps[i][j];
                int old = label[i];
                int joined = gaps[i][j] < gap ? label[j] : old;
                Arrays.setAll(label, m -> label[m] == old ? joined : label[m]);
            }
        }
        List<int[]> clusters = Arrays.stream(label)
                .distinct()
                .mapToObj(l -> IntStream.range(0, n).filter(i -> label[i] == l).toArray())
                .toList();
        int[] starts = new int[clusters.size() + 1];
        double[][] between = new double[clusters.size()][clusters.size()];
        for (int c = 0; c < clusters.size(); c++) {
            if (!(piece.h() * spectra.spread(clusters.get(c)) <= reach(grid, piece.allowance(1)))) {
                return null;
            }
            starts[c + 1] = starts[c] + clusters.get(c).length;
            for (int d = 0; d < clusters.size(); d++) {
                between[c][d] = c == d ? Double.POSITIVE_INFINITY : least(gaps, clusters.get(c), clusters.get(d));
            }
        }
        Blocks blocks = new Blocks(starts, between);
        if (clusters.size() == 1) {
            Mat[] identity = new Mat[grid.k];
            Arrays.fill(identity, Mat.identity(n));
            return solveBlocks(piece, blocks, identity, a, 1, 0);
        }
        Mat[] t = spectra.bases(clusters);
        return t == null ? null : decouple(piece, blocks, a, t);
    }

    /** A bound on h times a rate whose exponential a panel can resolve: (x/2)^m / m! is about its coefficient m. */
    static double reach(Grid grid, double tolerance) {
        int m = grid.k - 3;
        return 2.5 * m / Math.E * Math.pow(tolerance * Math.sqrt(2 * Math.PI * m), 1.0 / m);
    }

    private static double least(double[][] gaps, int[] rows, int[] columns) {
        double least = Double.POSITIVE_INFINITY;
        for (int i : rows) {
            for (int j : columns) {
                least = Math.min(least, gaps[i][j]);
            }
        }
        return least;
    }

    private static double leastGap(Blocks blocks) {
        int[] all = IntStream.range(0, blocks.count()).toArray();
        return least(blocks.gaps(), all, all);
    }

    private @Nullable Panel decouple(Piece piece, Blocks blocks, Mat[] a, Mat[] t) {
        double h = piece.h();
        double leastGap = leastGap(blocks);
        Samples samples = Samples.of(grid, t);
        double inverseNorm = 0;
        for (int p : new int[] {0, grid.k / 3, 2 * grid.k / 3, grid.k - 1}) {
            inverseNorm = Math.max(inverseNorm, t[p].inverse().norm());
        }
        double condition = Math.max(1, samples.norm(grid) * inverseNorm / 2);
        double allowedTail = piece.tolerance + condition * piece.noise() * h / leastGap;
        if (!(samples.tail(grid) <= 1e3 * allowedTail)) {
            return null;
        }
        Mat[] b = new Mat[grid.k];
        for (int round = 0; round <= MAX_ROUNDS; round++) {
            Samples slopes = samples.derivative(grid, h);
            double off = 0;
            for (int p = 0; p < grid.k; p++) {
                b[p] = t[p].solve(a[p].times(t[p]).plus(-1, slopes.at(p)));
                off = Math.max(off, h * offBlocks(b[p], blocks));
            }
            if (off <= piece.allowance(condition) && (round > 0 || off == 0)) {
                return samples.tail(grid) <= allowedTail
                        ? solveBlocks(piece, blocks, t, b, condition, off / leastGap)
                        : null;
            }
            Mat[] x = new Mat[grid.k];
            Arrays.setAll(x, p -> new Mat(piece.n, piece.n));
            for (int row = 0; row < blocks.count(); row++) {
                for (int column = 0; column < blocks.count(); column++) {
                    if (row != column && !correct(h, blocks, row, column, b, x)) {
                        return null;
                    }
                }
            }
            for (int p = 0; p < grid.k; p++) {
                if (!(x[p].norm() <= 0.5)) {
                    return null;
                }
                t[p] = t[p].plus(1, t[p].times(x[p]));
            }
            samples = Samples.of(grid, t);
        }
        return null;
    }

    private static double offBlocks(Mat b, Blocks blocks) {
        double off = 0;
        for (int c = 0; c < blocks.count(); c++) {
            for (int i = blocks.starts()[c]; i < blocks.starts()[c + 1]; i++) {
                for (int j = 0; j < b.columns; j++) {
                    if (j < blocks.starts()[c] || j >= blocks.starts()[c + 1]) {
                        off = Math.max(off, b.size(i * b.columns + j));
                    }
                }
            }
        }
        return off;
    }

    /** Solves X' - B_II X + X B_JJ = B_IJ for one block of X, with no boundary condition. */
    private boolean correct(double h, Blocks blocks, int row, int column, Mat[] b, Mat[] x) {
        int height = blocks.size(row);
        int width = blocks.size(column);
        int size = height * width;
        int top = blocks.starts()[row];
        int left = blocks.starts()[column];
        boolean coupled = false;
        for (int p = 0; p < grid.k && !coupled; p++) {
            coupled = blocks.of(b[p], row, column).norm() != 0;
        }
        boolean wide = blocks.gaps()[row][column] >= WIDE;
        if (!coupled || (!wide && size > MAX_PAIR)) {
            return !coupled;
        }
        ComplexSystem system = wide ? null : collocator.derivative(size, h);
        for (int p = 0; p < grid.k; p++) {
            Mat operator = new Mat(size, size);
            Mat side = new Mat(size, 1);
            for (int e = 0; e < size; e++) {
                int i = e / width;
                int j = e % width;
                side.set(e, 0, b[p].get(top + i, left + j));
                for (int l = 0; l < width; l++) {
                    operator.set(e, i * width + l, b[p].get(left + l, left + j));
                }
                for (int l = 0; l < height; l++) {
                    operator.set(
                            e, l * width + j, operator.get(e, l * width + j).minus(b[p].get(top + i, top + l)));
                }
            }
            if (system == null) {
                operator.eliminate(side);
            }
            for (int e = 0; e < size; e++) {
                if (system == null) {
                    x[p].set(top + e / width, left + e % width, side.get(e, 0));
                    continue;
                }
                Collocator.add(system, e * grid.k + p, system.size(), side.get(e, 0));
                for (int f = 0; f < size; f++) {
                    Collocator.add(system, e * grid.k + p, f * grid.k + p, operator.get(e, f));
                }
            }
        }
        if (system == null || !grid.solve(system)) {
            return system == null;
        }
        for (int e = 0; e < size; e++) {
            for (int p = 0; p < grid.k; p++) {
                x[p].set(top + e / width, left + e % width, Collocator.solution(system, e * grid.k + p));
            }
        }
        return true;
    }

    private @Nullable Panel solveBlocks(Piece piece, Blocks blocks, Mat[] t, Mat[] b, double condition, double leak) {
        int n = piece.n;
        double h = piece.h();
        double[][] rateRe = new double[n][];
        double[][] rateIm = new double[n][];
        double[] phaseError = new double[n];
        double[] sensitivity = new double[n];
        Mat[] z = new Mat[grid.k];
        Arrays.setAll(z, p -> t[p].copy());
        for (int c = 0; c < blocks.count(); c++) {
            int size = blocks.size(c);
            int start = blocks.starts()[c];
            double[] re = grid.vector();
            double[] im = grid.vector();
            for (int p = 0; p < grid.k; p++) {
                for (int i = start; i < start + size; i++) {
                    re[p] += b[p].re[i * n + i] / size;
                    im[p] += b[p].im[i * n + i] / size;
                }
            }
            if (size == n && n > 1 && h * grid.size(re, im) < SMALL_MEAN) {
                re = grid.zeros;
                im = grid.zeros;
            }
            double error = h * grid.tail(re, im);
            double noise = size < n ? rateNoise(t, piece, start, size) : piece.noise();
            if (!(error <= piece.allowance(condition, noise + grid.k * piece.noise() / leastGap(blocks)))) {
                return null;
            }
            Arrays.fill(rateRe, start, start + size, re);
            Arrays.fill(rateIm, start, start + size, im);

            Arrays.fill(phaseError, start, start + size, error + (size < n ? h * noise / 4 : 0));
            if (size > 1) {
                Mat[] slow = new Mat[grid.k];
                for (int p = 0; p < grid.k; p++) {
                    slow[p] = blocks.of(b[p], c, c);
                    for (int i = 0; i < size; i++) {
                        slow[p].re[i * size + i] -= re[p];
                        slow[p].im[i * size + i] -= im[p];
                    }
                }
                Mat[] w = collocator.propagate(slow, h);
                if (w == null || !resolved(Samples.of(grid, w), piece.tolerance + condition * piece.noise() * h)) {
                    return null;
                }
                for (int p = 0; p < grid.k; p++) {
                    z[p].put(0, start, t[p].block(0, n, start, size).times(w[p]));
                }
                // Noise splits a defective eigenvalue by its square root.
                double growth = Math.max(w[0].norm(), w[grid.k - 1].norm());
                Arrays.fill(sensitivity, start, start + size, growth > DEFECTIVE ? growth * h * noise / 16 : 0);
            }
        }
        Samples samples = Samples.of(grid, z);
        double[] zError = samples.tails(grid);
        if (blocks.count() == 1) {
            addSamplingError(piece, samples, zError);
        }
        for (int e = 0; e < n * n; e++) {
            zError[e] += zError[e] == 0
                    ? 0
                    : Math.min(leak, piece.tolerance)
                            + sensitivity[e % n] * grid.size(samples.re()[e], samples.im()[e]);
        }
        Panel panel = new Panel(piece, samples, rateRe, rateIm, zError, phaseError);
        return panel.hasInteriorExtremum() ? null : panel;
    }

    /** How far the noise in the entries of A moves the rates of a block: |T⁻¹| noise |T| at the middle node. */
    private double rateNoise(Mat[] t, Piece piece, int start, int size) {
        Mat middle = t[grid.k / 2];
        Mat inverse = middle.inverse();

        int n = piece.n;
        double largest = 0;
        for (int c = start; c < start + size; c++) {
            double sum = 0;
            for (int e = 0; e < n * n; e++) {
                sum += inverse.size(c * n + e / n) * piece.noises[e] * middle.size(e % n * n + c);
            }
            largest = Math.max(largest, sum);
        }
        return largest;
    }

    private boolean resolved(Samples w, double tolerance) {
        double norm = w.norm(grid);
        return norm <= MAX_GROWTH && w.tail(grid) <= tolerance * norm;
    }

    /** Adds what the errors in the samples of A do to the propagator W of a lone cluster. */
    static void addSamplingError(Piece piece, Samples w, double[] error) {
        int n = piece.n;
        for (int e = 0; e < n * n; e++) {
            double size = piece.grid.size(w.re()[e], w.im()[e]);
            for (int i = 0; i < n; i++) {
                error[i * n + e % n] += piece.samplingError(i * n + e / n) * size;
            }
        }
    }
}
