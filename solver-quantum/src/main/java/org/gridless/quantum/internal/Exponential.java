package org.gridless.quantum.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import org.gridless.api.Complex;
import org.gridless.api.domain.TimeSpan;
import org.gridless.numerics.dense.ComplexProducts;
import org.gridless.numerics.dense.HermitianEigen;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.linalg.ComplexMatrix;

/**
 * The solution for a constant H and a state with two eigenvalues: V(t) spans exp(z H t) V(0), with z = -(i/ħ) G(-μ).
 * The Lanczos process runs on all columns as one vector, so that they share one polynomial and one step.
 */
final class Exponential {
    /** The fewest copies of the state that the method can work with. */
    static final int COPIES = 11;

    private static final int MAX_VECTORS = 30;

    /** The basis is kept below this many bytes, at the price of shorter steps. */
    private static final double BUDGET = 5.1e9;

    /** Columns that grow more alike than this in one step would lose their span to rounding. */
    private static final double LEAST_SINGULAR_VALUE = 0.01;

    private static final int CHUNK = 4096;

    private final Log log;
    private final Workers workers;
    private final PauliSum hamiltonian;
    private final Factored initial;
    private final Complex z;
    private final double bound;
    private final double errorRate;
    private final int most;
    private final List<Columns> basis = new ArrayList<>();
    private final double[] diagonal = new double[MAX_VECTORS];
    private final double[] beside = new double[MAX_VECTORS];

    /** Takes over the columns of the initial state. */
    Exponential(Model model, Factored initial, Log log) {
        this.log = log;
        this.initial = initial;
        workers = model.workers();
        TimeSpan span = log.span();
        hamiltonian = model.hamiltonian().at(span.from());
        bound = model.hamiltonian().bound(span.from());
        z = model.response(-initial.weights()[0]);
        double margin = initial.rank() == 1 ? 0.1 : 0.1 * LEAST_SINGULAR_VALUE / Math.sqrt(initial.rank());
        errorRate = margin * model.problem().tolerance() / (span.to() - span.from());
        double bytes = Room.bytes(model.problem().spins(), initial.rank());
        most = (int) Math.max(
                COPIES - 3, Math.min(MAX_VECTORS, Math.min(BUDGET / bytes, Room.available() / bytes - 3)));
        basis.add(initial.frame());
    }

    Outcome solve() {
        TimeSpan span = log.span();
        NavigableSet<Double> stops = log.reported();
        double total = span.to() - span.from();
        double time = span.from();
        log.pass(time, () -> initial);
        while (time < span.to()) {
            double length = span.to() - time;
            HermitianEigen small = expand(length);
            Columns next = basis.get(small.values().length);
            while (!isAccurate(small, length, 1) || !(combine(small, length, next) >= LEAST_SINGULAR_VALUE)) {
                length *= isAccurate(small, length, 1) ? 0.5 : 0.9;
                if (length < total * (z.re() == 0 ? 1.0 / TimeSpan.MAX_STEPS : 1e-13) || time + length == time) {
                    throw Log.collapse(time);
                }
            }
            double start = time;
            time = length == span.to() - start ? span.to() : start + length;
            Set<Double> inside = stops.subSet(start + 0.0, false, time + 0.0, false);
            for (double stop : inside) {
                combine(small, stop - start, next);
                log.pass(stop, () -> initial.with(next));
            }
            if (!inside.isEmpty()) {
                combine(small, length, next);
            }
            log.countStep(time);
            if (span.step().isEmpty() || stops.contains(time + 0.0)) {
                log.pass(time, () -> initial.with(next));
            }
            Collections.swap(basis, 0, small.values().length);
        }
        return log.outcome(initial.with(basis.get(0)));
    }

    /** Builds the basis until it serves for this length or is full; one more vector than it uses is then spare. */
    private HermitianEigen expand(double length) {
        for (int k = 0; ; k++) {
            if (basis.size() == k + 1) {
                basis.add(initial.frame().blank());
            }
            diagonal[k] = Arrays.stream(hamiltonian.apply(basis.get(k), basis.get(k + 1), workers))
                            .sum()
                    / initial.rank();
            log.countProducts(initial.rank());
            beside[k] = orthogonalize(k);
            HermitianEigen small = HermitianEigen.ofTridiagonal(Arrays.copyOf(diagonal, k + 1), beside);
            if (beside[k] <= 1e-100 * bound) {
                beside[k] = 0;
                return small;
            }
            // A small remainder of lower energy may outgrow the rest. Where it could, only a full basis is trusted.
            double growth = Math.exp(-z.re() * length * (small.values()[0] + bound));
            if (k + 1 == most || (growth < 1e16 && isAccurate(small, length, Math.max(1, growth / 1e3)))) {
                return small;
            }
            double[] next = basis.get(k + 1).data();
            double scale = 1 / beside[k];
            workers.loop(chunks(), next.length, chunk -> {
                int to = Math.min(next.length, (chunk + 1) * CHUNK);
                for (int i = chunk * CHUNK; i < to; i++) {
                    next[i] *= scale;
                }
            });
        }
    }

    private int chunks() {
        return (initial.frame().data().length - 1) / CHUNK + 1;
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
        return Math.sqrt(Arrays.stream(squares).sum() / initial.rank());
    }

    /** The residual is sampled within the step too: without damping it may pass through zero at the end. */
    private boolean isAccurate(HermitianEigen small, double length, double growth) {
        int last = small.values().length - 1;
        for (double share : new double[] {1, 0.87, 0.53}) {
            double tail = coefficients(small, share * length).get(last, 0).abs() * growth;
            if (!(tail * beside[last] * z.abs() <= errorRate || tail < 2e-15)) {
                return false;
            }
        }
        return true;
    }

    /** exp(z t T) e₁, normalized. The shift by the least eigenvalue keeps it from overflowing. */
    private ComplexMatrix coefficients(HermitianEigen small, double length) {
        double[] values = small.values();
        ComplexMatrix along = new ComplexMatrix(values.length, 1);
        double norm = 0;
        for (int k = 0; k < values.length; k++) {
            double gap = (values[k] - values[0]) * length;
            double size = small.vectors().re(k)[0] * Math.exp(z.re() * gap);
            along.set(k, 0, Complex.cis(z.im() * gap).times(size));
            norm = Math.hypot(norm, size);
        }
        for (int k = 0; k < values.length; k++) {
            along.set(k, 0, along.get(k, 0).times(1 / norm));
        }
        return ComplexProducts.times(small.vectors(), along);
    }

    /** Writes the orthonormal columns after this time, and returns how independent they were. */
    private double combine(HermitianEigen small, double length, Columns out) {
        ComplexMatrix y = coefficients(small, length);
        int size = Tile.size(out.length());
        int tiles = out.length() / size;
        workers.loop(
                tiles * out.count(),
                (long) out.data().length * y.rows(),
                () -> new Tile(out.length()),
                (tile, task) -> {
                    int at = out.start(task / tiles) + task % tiles * size;
                    tile.clear();
                    for (int k = 0; k < y.rows(); k++) {
                        tile.add(y.re(0)[k], y.im(0)[k], basis.get(k).data(), at);
                    }
                    tile.store(out.data(), at);
                });
        double least = out.orthonormalize(workers);
        if (least < 0.5) {
            out.orthonormalize(workers);
        }
        return least;
    }
}
