package org.gridless.quantum.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.HermitianEigen;
import org.gridless.numerics.linalg.Vectors;

/** Reduced states, and the measures of entanglement that come from them. Belongs to one solve. */
final class Reductions {
    private final int spins;
    private final SpinRun workers;
    private double[] scratch = new double[0];

    Reductions(int spins, SpinRun workers) {
        this.spins = spins;
        this.workers = workers;
    }

    /** ⟨s⟩ of each site. */
    List<List<Double>> spins(Factored state) {
        double[][] means = new double[spins][3];
        Columns frame = state.frame();
        workers.loop(spins, frame.data().length, site -> {
            for (int c = 0; c < state.rank(); c++) {
                Vectors.add(
                        state.weights()[c],
                        spin(frame.data(), frame.start(c), frame.length(), 1 << (spins - 1 - site)),
                        means[site]);
            }
        });
        return Stream.of(means).map(s -> List.of(s[0], s[1], s[2])).toList();
    }

    private static double[] spin(double[] v, int start, int length, int bit) {
        double x = 0;
        double y = 0;
        double z = 0;
        for (int k = 0; k < length / 2; k++) {
            int up = start + k + (k & -bit);
            double a = v[up];
            double b = v[up + length];
            double c = v[up + bit];
            double d = v[up + bit + length];
            x += a * c + b * d;
            y += a * d - b * c;
            z += (a * a + b * b) - (c * c + d * d);
        }
        return new double[] {x, y, z / 2};
    }

    /** The bits of the basis states of some sites, in the order of their own basis. */
    private int[] offsets(List<Integer> sites) {
        int[] offsets = new int[1 << sites.size()];
        for (int k = 1; k < offsets.length; k++) {
            offsets[k] = offsets[k & (k - 1)]
                    | 1 << (spins - sites.get(sites.size() - 1 - Integer.numberOfTrailingZeros(k)));
        }
        return offsets;
    }

    /** Reshapes a column: one column of the target for each offset, from {@code first} on, with a row for each state of the other sites. */
    private void reshape(Columns frame, int column, int[] offsets, double factor, Columns target, int first) {
        int others = (frame.length() - 1) & ~offsets[offsets.length - 1];
        double[] from = frame.data();
        double[] to = target.data();
        workers.loop(offsets.length, frame.length(), k -> {
            int rest = 0;
            int source = frame.start(column) + offsets[k];
            int start = target.start(first + k);
            for (int row = 0; row < target.length(); row++) {
                to[start + row] = factor * from[source + rest];
                to[start + target.length() + row] = factor * from[source + frame.length() + rest];
                rest = (rest - others) & others;
            }
        });
    }

    ComplexMatrix density(Factored state, List<Integer> sites) {
        int[] offsets = offsets(sites);
        int n = offsets.length;
        scratch = Vectors.atLeast(scratch, 2 << spins);
        Columns reshaped = new Columns((1 << spins) / n, n, scratch);
        ComplexMatrix density = new ComplexMatrix(n, n);
        for (int c = 0; c < state.rank(); c++) {
            reshape(state.frame(), c, offsets, 1, reshaped, 0);
            ComplexMatrix conjugate = reshaped.hermitianInner(reshaped, workers);
            for (int k = 0; k < n; k++) {
                Vectors.add(state.weights()[c], conjugate.re(k), density.re(k));
                Vectors.add(-state.weights()[c], conjugate.im(k), density.im(k));
            }
        }
        for (int k = 0; k < n; k++) {
            density.re(k)[k] += state.floor() * reshaped.length();
        }
        return density;
    }

    /** The size of the eigenproblem for the entropy of some sites. */
    double entropySize(int sites, int rank) {
        return Math.min(Math.scalb(1.0, sites), Math.scalb((double) rank, spins - sites));
    }

    /** For many sites of a state of low rank, the Gram matrix of the other side is smaller and has the same spectrum. */
    double entropy(Factored state, List<Integer> sites) {
        int n = 1 << sites.size();
        int size = (int) entropySize(sites.size(), state.rank());
        if (size == n) {
            return entropy(workers.eigen(density(state, sites)).values(), 0);
        }
        int[] offsets = offsets(IntStream.rangeClosed(1, spins)
                .boxed()
                .filter(site -> !sites.contains(site))
                .toList());
        scratch = Vectors.atLeast(scratch, 2 * n * size);
        Columns roots = new Columns(n, size, scratch);
        for (int c = 0; c < state.rank(); c++) {
            reshape(state.frame(), c, offsets, Math.sqrt(state.weights()[c]), roots, c * offsets.length);
        }
        double floor = state.floor() * offsets.length;
        double rest = (n - size) * entropy(new double[1], floor);
        return size == 0
                ? rest
                : rest
                        + entropy(
                                workers.eigen(roots.hermitianInner(roots, workers))
                                        .values(),
                                floor);
    }

    private static double entropy(double[] values, double floor) {
        return Arrays.stream(values)
                .map(p -> p + floor)
                .filter(p -> p > 0)
                .map(p -> -p * Math.log(p))
                .sum();
    }

    /** Wootters' numbers are the singular values of Fᵀ(σ_y⊗σ_y)F, where FF* is the state. */
    double concurrence(ComplexMatrix pair) {
        HermitianEigen eigen = workers.eigen(pair);
        ComplexMatrix v = eigen.vectors();
        // The eigenvalues of [[0, B], [B*, 0]] are plus and minus the singular values of B, with nothing squared.
        ComplexMatrix doubled = new ComplexMatrix(8, 8);
        for (int j = 0; j < 4; j++) {
            for (int k = 0; k < 4; k++) {
                Complex entry = Complex.ZERO;
                for (int i = 0; i < 4; i++) {
                    entry = entry.plus(v.get(i, j).times(v.get(3 - i, k)).times(i % 3 == 0 ? -1 : 1));
                }
                entry = entry.times(Math.sqrt(Math.max(0, eigen.values()[j]) * Math.max(0, eigen.values()[k])));
                doubled.set(j, 4 + k, entry);
                doubled.set(4 + k, j, entry.conjugate());
            }
        }
        double[] values = workers.eigen(doubled).values();
        return Math.max(0, values[7] - values[6] - values[5] - values[4]);
    }

    double negativity(ComplexMatrix pair) {
        ComplexMatrix transposed = new ComplexMatrix(4, 4);
        for (int j = 0; j < 4; j++) {
            for (int k = 0; k < 4; k++) {
                transposed.set(j, k, pair.get((j & 2) | (k & 1), (k & 2) | (j & 1)));
            }
        }
        return Arrays.stream(workers.eigen(transposed).values())
                .map(value -> Math.max(0, -value))
                .sum();
    }
}
