package org.gridless.quantum.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gridless.numerics.dense.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A real combination of Pauli strings, applied without its matrix. With y factors Y, a string adds (-i)^y
 * (-1)^popcount(b &amp; signs) times entry b xor flips to entry b. Strings with the same flips share one pass, which
 * skips the entries where they cancel; each tile of the result is finished before the next is begun.
 */
final class PauliSum {
    private final int length;
    private final int size;
    private final List<Pass> passes = new ArrayList<>();
    private final List<Diagonal> diagonals = new ArrayList<>();

    /** The part of the diagonal that is the same in every tile. */
    private final double[] common;

    /** Strings with the same flips; {@code varying} has the bits within a tile on which their signs depend. */
    private record Pass(int flips, int varying, int[] signs, double[] re, double[] im) {}

    /** Strings of Z alone that have the same pattern of signs within a tile. */
    private record Diagonal(double[] pattern, Pass strings) {}

    PauliSum(int spins, Map<PauliString, Double> terms) {
        length = 1 << spins;
        size = Tile.size(length);
        common = new double[size];
        Map<Long, List<PauliString>> byFlips = new TreeMap<>();
        Map<Long, List<PauliString>> byPattern = new TreeMap<>();
        terms.forEach((string, value) -> {
            if (value == 0) {
                return;
            }
            if (string.flips() != 0) {
                byFlips.computeIfAbsent(string.flips(), flips -> new ArrayList<>())
                        .add(string);
            } else if (string.signs() >= size) {
                byPattern
                        .computeIfAbsent(string.signs() & (size - 1), low -> new ArrayList<>())
                        .add(string);
            } else {
                Vectors.add(value, pattern((int) string.signs()), common);
            }
        });
        byFlips.values().forEach(strings -> passes.add(pass(strings, terms)));
        byPattern.forEach((low, strings) -> diagonals.add(new Diagonal(pattern(low.intValue()), pass(strings, terms))));
    }

    private double[] pattern(int signs) {
        double[] pattern = new double[size];
        Arrays.setAll(pattern, b -> 1 - 2 * (Integer.bitCount(b & signs) & 1));
        return pattern;
    }

    private Pass pass(List<PauliString> strings, Map<PauliString, Double> terms) {
        int[] signs = new int[strings.size()];
        double[] re = new double[signs.length];
        double[] im = new double[signs.length];
        int varying = 0;
        for (int k = 0; k < signs.length; k++) {
            PauliString string = strings.get(k);
            int ys = Long.bitCount(string.flips() & string.signs()) % 4;
            double value = terms.getOrDefault(string, 0.0) * (ys == 1 || ys == 2 ? -1 : 1);
            re[k] = ys % 2 == 0 ? value : 0;
            im[k] = ys % 2 == 0 ? 0 : value;
            signs[k] = (int) string.signs();
            varying |= signs[k] & (size - 1);
        }
        return new Pass((int) strings.get(0).flips(), varying, signs, re, im);
    }

    /** Writes H x, unless {@code out} is null, and returns x* H x for each column. */
    double[] apply(Columns x, @Nullable Columns out, Workers workers) {
        int tiles = length / size;
        double[] parts = new double[tiles * x.count()];
        workers.loop(
                parts.length,
                (long) length * x.count() * (1 + passes.size() / 4),
                () -> new Tile(length),
                (tile, task) -> {
                    int column = x.start(task / tiles);
                    int first = task % tiles * size;
                    tile.clear();
                    for (Pass pass : passes) {
                        add(pass, first, x.data(), column, tile);
                    }
                    tile.load(x.data(), column + first);
                    addDiagonal(first, tile);
                    parts[task] = Vectors.dot(tile.re, tile.termRe) + Vectors.dot(tile.im, tile.termIm);
                    if (out != null) {
                        tile.store(out.data(), column + first);
                    }
                });
        double[] means = new double[x.count()];
        Arrays.setAll(
                means, c -> Arrays.stream(parts, c * tiles, (c + 1) * tiles).sum());
        return means;
    }

    private void addDiagonal(int first, Tile tile) {
        System.arraycopy(common, 0, tile.factors, 0, size);
        for (Diagonal diagonal : diagonals) {
            Vectors.add(signedSum(diagonal.strings.re, diagonal.strings.signs, first), diagonal.pattern, tile.factors);
        }
        addProducts(tile.factors, tile.termRe, tile.re);
        addProducts(tile.factors, tile.termIm, tile.im);
    }

    private static void addProducts(double[] a, double[] b, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += a[i] * b[i];
        }
    }

    private static double signedSum(double[] values, int[] signs, int state) {
        double sum = 0;
        for (int k = 0; k < signs.length; k++) {
            sum += values[k] * (1 - 2 * (Integer.bitCount(state & signs[k]) & 1));
        }
        return sum;
    }

    private void add(Pass pass, int first, double[] x, int column, Tile tile) {
        int low = pass.flips & (size - 1);
        int source = column + (first ^ (pass.flips - low));
        if ((low | pass.varying) == 0) {
            tile.add(signedSum(pass.re, pass.signs, first), signedSum(pass.im, pass.signs, first), x, source);
            return;
        }
        tile.load(x, source);
        int fixed = 0;
        do {
            double re = signedSum(pass.re, pass.signs, first | fixed);
            double im = signedSum(pass.im, pass.signs, first | fixed);
            if (re != 0 || im != 0) {
                gather(re, im, fixed, pass.varying, low, tile);
            }
            fixed = (fixed - pass.varying) & pass.varying;
        } while (fixed != 0);
    }

    /** Adds to the entries whose varying bits are {@code fixed}. The masks let the JIT compiler drop its range checks. */
    private static void gather(double re, double im, int fixed, int varying, int flips, Tile tile) {
        double[] sumRe = tile.re;
        double[] sumIm = tile.im;
        double[] xRe = tile.termRe;
        double[] xIm = tile.termIm;
        int free = (sumRe.length - 1) & ~varying;
        int rest = 0;
        for (int left = 1 << Integer.bitCount(free); left > 0; left--) {
            int b = rest | fixed;
            double a = xRe[(b ^ flips) & (xRe.length - 1)];
            double c = xIm[(b ^ flips) & (xIm.length - 1)];
            sumRe[b & (sumRe.length - 1)] += re * a - im * c;
            sumIm[b & (sumIm.length - 1)] += re * c + im * a;
            rest = (rest - free) & free;
        }
    }
}
