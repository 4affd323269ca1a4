package org.gridless.quantum.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.gridless.api.Complex;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A real combination of Pauli strings, applied without its matrix. With y factors Y, a string adds (-i)^y
 * (-1)^popcount(b &amp; signs) times entry b xor flips to entry b. Within a tile of the result that is a number times a
 * pattern of signs, and strings with the same flips and pattern share one pass. Each tile is finished before the next.
 */
final class PauliSum {
    private final Kernels kernels = Kernels.best();
    private final int length;
    private final int size;
    private final Map<Integer, double[]> patterns = new HashMap<>();
    private final List<Pass> passes = new ArrayList<>();
    private final List<Block> blocks = new ArrayList<>();

    /** A string's signs and its factor. */
    private record Term(int signs, double re, double im) {}

    private record Pass(int flips, double[] pattern, Term... terms) {}

    /** Strings with the same flips, whose signs within a tile depend on the bits of the mask alone. */
    private record Block(int flips, int mask, Term... terms) {}

    PauliSum(int spins, Map<PauliString, Double> strings) {
        length = 1 << spins;
        size = Tile.size(length);
        Map<Integer, List<Term>> byFlips = new TreeMap<>();
        strings.forEach((string, value) -> {
            if (value != 0) {
                int ys = Long.bitCount(string.flips() & string.signs()) % 4;
                double signed = ys == 1 || ys == 2 ? -value : value;
                byFlips.computeIfAbsent((int) string.flips(), flips -> new ArrayList<>())
                        .add(new Term((int) string.signs(), ys % 2 == 0 ? signed : 0, ys % 2 == 0 ? 0 : signed));
            }
        });
        byFlips.forEach((flips, terms) -> {
            int mask = terms.stream().mapToInt(Term::signs).reduce(0, (a, b) -> a | b) % size;
            if (Integer.bitCount(mask) <= 2) {
                blocks.add(new Block(flips, mask, terms.toArray(Term[]::new)));
            } else {
                addPasses(flips, terms);
            }
        });
    }

    /** Strings whose signs vary within a tile alone are summed beforehand, to a real and an imaginary pattern. */
    private void addPasses(int flips, List<Term> terms) {
        double[] re = new double[size];
        double[] im = new double[size];
        boolean shared = terms.stream().anyMatch(term -> term.signs >= size && term.signs % size == 0);
        Map<Integer, List<Term>> byPattern = new TreeMap<>();
        for (Term term : terms) {
            if (term.signs < size && !(shared && term.signs == 0)) {
                Vectors.add(term.re + term.im, pattern(term.signs), term.im == 0 ? re : im);
            } else {
                byPattern
                        .computeIfAbsent(term.signs % size, low -> new ArrayList<>())
                        .add(term);
            }
        }
        if (Vectors.largest(re) != 0) {
            passes.add(new Pass(flips, re, new Term(0, 1, 0)));
        }
        if (Vectors.largest(im) != 0) {
            passes.add(new Pass(flips, im, new Term(0, 0, 1)));
        }
        byPattern.forEach((low, group) -> passes.add(new Pass(flips, pattern(low), group.toArray(Term[]::new))));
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

    /** Writes H x, unless {@code out} is null, and returns x* H x for each column. */
    double[] apply(Columns x, @Nullable Columns out, SpinRun workers) {
        int tiles = length / size;
        double[] parts = new double[tiles * x.count()];
        workers.loop(
                parts.length,
                (long) length * x.count() * (1 + (passes.size() + blocks.size()) / 4),
                () -> new Tile(length),
                (tile, task) -> {
                    int column = x.start(task / tiles);
                    int first = task % tiles * size;
                    tile.clear();
                    for (Pass pass : passes) {
                        add(pass, first, x.data(), column, tile);
                    }
                    for (Block block : blocks) {
                        add(block, first, x.data(), column, tile);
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
        Complex factor = factor(pass.terms, first);
        if (factor.re() != 0 || factor.im() != 0) {
            int low = pass.flips % size;
            int source = column + (first ^ (pass.flips - low));
            kernels.addFlipped(
                    factor.re(), factor.im(), pass.pattern, x, source, source + length, low, tile.re, tile.im);
        }
    }

    /** The strings of a bond cancel on half of the entries, which are then passed over. */
    private void add(Block block, int first, double[] x, int column, Tile tile) {
        int low = block.flips % size;
        int source = column + (first ^ (block.flips - low));
        int bits = 0;
        do {
            Complex factor = factor(block.terms, first + bits);
            if (factor.re() != 0 || factor.im() != 0) {
                kernels.addWhere(
                        block.mask, bits, factor.re(), factor.im(), x, source, source + length, low, tile.re, tile.im);
            }
            bits = (bits - block.mask) & block.mask;
        } while (bits != 0);
    }

    private static Complex factor(Term[] terms, int entry) {
        double re = 0;
        double im = 0;
        for (Term term : terms) {
            re += term.re * sign(entry & term.signs);
            im += term.im * sign(entry & term.signs);
        }
        return new Complex(re, im);
    }
}
