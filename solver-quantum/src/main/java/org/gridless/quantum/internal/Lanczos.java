package org.gridless.quantum.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.gridless.api.Complex;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.HermitianEigen;
import org.gridless.numerics.linalg.Vectors;

/**
 * The Lanczos process on all columns as one vector, in a fixed amount of memory. Early vectors can be folded into one
 * sum, which frees their room for later ones. The first vector is always kept.
 */
final class Lanczos {
    private static final int CHUNK = 4096;

    /** From this many entries on, the system takes as long to supply a vector as a product takes to fill it. */
    private static final int LARGE = 1 << 22;

    private final PauliSum hamiltonian;
    private final SpinRun workers;
    private final int room;
    private final List<Columns> basis = new ArrayList<>();
    private final Deque<Columns> spare = new ArrayDeque<>();
    private final List<Complex> folded = new ArrayList<>();
    private double[] diagonal = new double[0];
    private double[] beside = new double[0];
    private int allocated = 1;

    /** Takes over the start, and holds at most {@code room} vectors with it. */
    Lanczos(PauliSum hamiltonian, Columns start, int room, SpinRun workers) {
        this.hamiltonian = hamiltonian;
        this.workers = workers;
        this.room = room;
        basis.add(start);
    }

    Columns start() {
        return basis.get(0);
    }

    /** Begins again from the last combination, or else from the start. */
    void restart(boolean fromCombination) {
        int kept = fromCombination ? size() : 0;
        Columns start = basis.get(kept);
        for (int k = 0; k < basis.size(); k++) {
            if (k != kept && (k < 2 || k > folded.size())) {
                spare.add(basis.get(k));
            }
        }
        basis.clear();
        basis.add(start);
        folded.clear();
        diagonal = new double[0];
    }

    int size() {
        return diagonal.length;
    }

    boolean isFull() {
        return spare.isEmpty() && allocated == room;
    }

    boolean isFolded() {
        return !folded.isEmpty();
    }

    /** The mean of H at the start. */
    double mean() {
        return diagonal[0];
    }

    /** The length of the part of H times the last vector that lies outside the basis. */
    double remainder() {
        return beside[size() - 1];
    }

    /** H in the first vectors of the basis. */
    HermitianEigen projected(int count) {
        return HermitianEigen.ofTridiagonal(Arrays.copyOf(diagonal, count), beside);
    }

    /** Adds a vector, at the cost of one product. */
    void extend() {
        int k = size();
        Columns last = basis.get(k);
        if (k > 0) {
            double[] entries = last.data();
            double scale = 1 / beside[k - 1];
            workers.loop(chunks(), entries.length, chunk -> {
                int to = Math.min(entries.length, (chunk + 1) * CHUNK);
                for (int i = chunk * CHUNK; i < to; i++) {
                    entries[i] *= scale;
                }
            });
        }
        basis.add(take());
        diagonal = Arrays.copyOf(diagonal, k + 1);
        beside = Arrays.copyOf(beside, k + 1);
        diagonal[k] = Arrays.stream(hamiltonian.apply(last, basis.get(k + 1), workers))
                        .sum()
                / last.count();
        beside[k] = orthogonalize(k);
    }

    private Columns take() {
        if (spare.isEmpty()) {
            int entries = start().data().length;
            int cores = entries < LARGE ? 1 : Runtime.getRuntime().availableProcessors();
            Columns[] fresh = new Columns[Math.min(cores, room - allocated)];
            workers.loop(fresh.length, entries, k -> fresh[k] = start().blank());
            Collections.addAll(spare, fresh);
            allocated += fresh.length;
        }
        return spare.remove();
    }

    private int chunks() {
        return (start().data().length - 1) / CHUNK + 1;
    }

    private double orthogonalize(int k) {
        double[] next = basis.get(k + 1).data();
        double[] squares = new double[chunks()];
        workers.loop(squares.length, next.length, chunk -> {
            int from = chunk * CHUNK;
            int to = Math.min(next.length, from + CHUNK);
            Vectors.add(-diagonal[k], basis.get(k).data(), next, from, to);
            if (k > 0) {
                Vectors.add(-beside[k - 1], basis.get(k - 1).data(), next, from, to);
            }
            squares[chunk] = Vectors.dot(next, next, from, to);
        });
        return Math.sqrt(Arrays.stream(squares).sum() / start().count());
    }

    /** Fixes the coefficients of the vectors from 1 to {@code end - 1} at those of y, and keeps only their sum. */
    void fold(ComplexMatrix y, int end) {
        int first = folded.size() + 1;
        if (end > first) {
            sum(y, 1, end, basis.get(1));
            for (int k = first; k < end; k++) {
                folded.add(y.get(k, 0));
                if (k > 1) {
                    spare.add(basis.get(k));
                }
            }
        }
    }

    /** How far the fixed coefficients lie from those of y. */
    double foldingError(ComplexMatrix y) {
        double error = 0;
        for (int k = 0; k < folded.size(); k++) {
            error = Math.hypot(error, folded.get(k).minus(y.get(k + 1, 0)).abs());
        }
        return error;
    }

    /** The sum of the vectors with these coefficients. It overwrites the remainder, so the basis can grow no more. */
    Columns combine(ComplexMatrix y) {
        Columns out = basis.get(size());
        sum(y, 0, size(), out);
        return out;
    }

    private void sum(ComplexMatrix y, int from, int to, Columns out) {
        int size = Tile.size(out.length());
        int tiles = out.length() / size;
        workers.loop(
                tiles * out.count(),
                (long) out.data().length * (to - from),
                () -> new Tile(out.length()),
                (tile, task) -> {
                    int at = out.start(task / tiles) + task % tiles * size;
                    tile.clear();
                    for (int k = from; k < to; k++) {
                        if (k == 0 || k > folded.size()) {
                            tile.add(y.re(0)[k], y.im(0)[k], basis.get(k).data(), at);
                        } else if (k == 1) {
                            tile.add(1, 0, basis.get(1).data(), at);
                        }
                    }
                    tile.store(out.data(), at);
                });
    }
}
