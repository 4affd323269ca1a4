package org.gridless.quantum.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gridless.numerics.dense.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A real combination of Pauli strings, applied without its matrix. With y factors Y, a string adds (-i)^y
 * (-1)^popcount(b &amp; signs) times entry b xor flips to entry b. Strings with the same flips share one pass: a permuted
 * copy, then products that the JIT compiler vectorizes. Each tile of the result is finished before the next is begun.
 */
final class PauliSum {
    private final int length;
    private final int size;
    private final Map<Integer, double[]> patterns = new HashMap<>();
    private final List<Pass> passes = new ArrayList<>();

    /** Strings with the same flips, as the real and the imaginary part of their factor. */
    private record Pass(int flips, Factor re, Factor im) {}

    /** A sum of signs: a part that is the same in every tile, if there is one, and groups that are not. */
    private record Factor(double @Nullable [] common, List<Group> groups) {}

    /** Strings that have the same pattern of signs within a tile. */
    private record Group(double[] pattern, int[] signs, double[] values) {
        double weight(int first) {
            double sum = 0;
            for (int k = 0; k < signs.length; k++) {
                sum += values[k] * sign(first & signs[k]);
            }
            return sum;
        }
    }

    PauliSum(int spins, Map<PauliString, Double> terms) {
        length = 1 << spins;
        size = Tile.size(length);
        Map<Integer, List<Map<Integer, Double>>> byFlips = new TreeMap<>();
        terms.forEach((string, value) -> {
            if (value != 0) {
                int ys = Long.bitCount(string.flips() & string.signs()) % 4;
                byFlips.computeIfAbsent((int) string.flips(), flips -> List.of(new TreeMap<>(), new TreeMap<>()))
                        .get(ys % 2)
                        .put((int) string.signs(), ys == 1 || ys == 2 ? -value : value);
            }
        });
        byFlips.forEach((flips, parts) -> passes.add(new Pass(flips, factor(parts.get(0)), factor(parts.get(1)))));
    }

    private static int sign(int bits) {
        return 1 - 2 * (Integer.bitCount(bits) & 1);
    }

    private double[] pattern(int signs) {
        return patterns.computeIfAbsent(signs, key -> {
            double[] pattern = new double[size];
            Arrays.setAll(pattern, b -> sign(b & signs));
            return pattern;
        });
    }

    private Factor factor(Map<Integer, Double> bySigns) {
        double[] common = new double[size];
        Map<Integer, List<Map.Entry<Integer, Double>>> byPattern = new TreeMap<>();
        for (Map.Entry<Integer, Double> string : bySigns.entrySet()) {
            if (string.getKey() < size) {
                Vectors.add(string.getValue(), pattern(string.getKey()), common);
            } else {
                byPattern
                        .computeIfAbsent(string.getKey() & (size - 1), low -> new ArrayList<>())
                        .add(string);
            }
        }
        List<Group> groups = new ArrayList<>();
        byPattern.forEach((low, strings) -> groups.add(new Group(
                pattern(low),
                strings.stream().mapToInt(Map.Entry::getKey).toArray(),
                strings.stream().mapToDouble(Map.Entry::getValue).toArray())));
        return new Factor(Vectors.largest(common) == 0 ? null : common, groups);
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

    private void add(Pass pass, int first, double[] x, int column, Tile tile) {
        int low = pass.flips & (size - 1);
        int source = column + (first ^ (pass.flips - low));
        boolean loaded = false;
        for (int part = 0; part < 2; part++) {
            double[] factors = factors(part == 0 ? pass.re : pass.im, first, tile.factors);
            if (factors != null) {
                if (!loaded) {
                    permute(x, source, low, tile.termRe);
                    permute(x, source + length, low, tile.termIm);
                    loaded = true;
                }
                addProducts(part == 0 ? 1 : -1, factors, part == 0 ? tile.termRe : tile.termIm, tile.re);
                addProducts(1, factors, part == 0 ? tile.termIm : tile.termRe, tile.im);
            }
        }
    }

    /** The factor of each entry of a tile; null if the strings cancel there. */
    private static double @Nullable [] factors(Factor factor, int first, double[] scratch) {
        double[] sum = factor.common;
        boolean copied = false;
        for (Group group : factor.groups) {
            double weight = group.weight(first);
            if (weight != 0) {
                if (sum == null) {
                    Arrays.fill(scratch, 0);
                } else if (!copied) {
                    System.arraycopy(sum, 0, scratch, 0, scratch.length);
                }
                copied = true;
                sum = scratch;
                Vectors.add(weight, group.pattern, sum);
            }
        }
        return sum;
    }

    /** Copies entry b xor flips of a run to entry b, in as long pieces as stay together. */
    private static void permute(double[] x, int source, int flips, double[] out) {
        int piece = flips == 0 ? out.length : Integer.lowestOneBit(flips);
        if (piece >= 16) {
            for (int b = 0; b < out.length; b += piece) {
                System.arraycopy(x, source + (b ^ flips), out, b, piece);
            }
        } else {
            for (int b = 0; b < out.length; b++) {
                out[b] = x[source + (b ^ flips)];
            }
        }
    }

    private static void addProducts(double sign, double[] a, double[] b, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += sign * a[i] * b[i];
        }
    }
}
