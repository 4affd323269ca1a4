package org.gridless.quantum.internal;

import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import org.gridless.api.Complex;
import org.gridless.api.domain.TimeSpan;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.ComplexProducts;
import org.gridless.numerics.linalg.HermitianEigen;
import org.jspecify.annotations.Nullable;

/**
 * The solution for a constant H and a state with two eigenvalues: V(t) spans exp(z H t) V(0), with z = -(i/ħ) G(-μ).
 * The Lanczos process runs on all columns as one vector, so that they share one polynomial and one step.
 *
 * <p>With m vectors, the coefficient of the k-th is exact to the degree 2m - k, as in Gauss's rule. So where memory is
 * short, early vectors are summed as soon as their coefficients have settled, and the step goes on in their room.
 */
final class Exponential {
    /** The fewest copies of the state that the method can work with. */
    static final int COPIES = 11;

    private static final int MAX_VECTORS = 30;

    /** The basis is kept below this many bytes. */
    private static final double BUDGET = 4.6e9;

    /** Columns that grow more alike than this in one step would lose their span to rounding. */
    private static final double LEAST_SINGULAR_VALUE = 0.01;

    /** The first of these is kept and the second holds the sum. The room of the other two settles about four more. */
    private static final int FEWEST_SETTLED = 4;

    private final Log log;
    private final SpinRun workers;
    private final Lanczos lanczos;
    private final Factored initial;
    private final Complex z;
    private final double bound;
    private final double errorRate;
    private boolean mayFold = true;

    /** H in a basis, and the longest step that the basis was built for. */
    private record Reach(HermitianEigen small, double length) {}

    /** Takes over the columns of the initial state. */
    Exponential(Model model, Factored initial, Log log) {
        this(model, initial, log, room(MemoryCheck.bytes(model.problem().spins(), initial.rank())));
    }

    /** The same, with room for so many vectors. */
    Exponential(Model model, Factored initial, Log log, int room) {
        this.log = log;
        this.initial = initial;
        workers = model.workers();
        TimeSpan span = log.span();
        lanczos = new Lanczos(model.hamiltonian().at(span.from()), initial.frame(), room, workers);
        bound = model.hamiltonian().bound(span.from());
        z = model.response(-initial.weights()[0]);
        double margin = initial.rank() == 1 ? 0.1 : 0.1 * LEAST_SINGULAR_VALUE / Math.sqrt(initial.rank());
        errorRate = margin * model.problem().tolerance() / (span.to() - span.from());
    }

    private static int room(double bytes) {
        return (int) Math.max(
                COPIES - 2, Math.min(MAX_VECTORS + 1, Math.min(BUDGET / bytes, MemoryCheck.available() / bytes - 2)));
    }

    Outcome solve() {
        TimeSpan span = log.span();
        NavigableSet<Double> stops = log.reported();
        log.pass(span.from(), () -> initial);
        for (double time = span.from(); time < span.to(); ) {
            time = step(time, stops);
        }
        return log.outcome(initial.with(lanczos.start()));
    }

    /** Takes one step and returns its end; that is its start if folding failed, which is then given up. */
    private double step(double start, NavigableSet<Double> stops) {
        TimeSpan span = log.span();
        double stop = Objects.requireNonNull(stops.higher(start + 0.0));
        Reach reach = expand(span.to() - start, stop - start);
        HermitianEigen small = reach.small();
        double length = reach.length();
        Columns next;
        while ((next = accepted(small, length)) == null) {
            if (lanczos.isFolded()) {
                mayFold = false;
                lanczos.restart(false);
                return start;
            }
            length *= isAccurate(small, length, 1) ? 0.5 : 0.9;
            if (length < (span.to() - span.from()) * (z.re() == 0 ? 1.0 / TimeSpan.MAX_STEPS : 1e-13)
                    || start + length == start) {
                throw Log.collapse(start);
            }
        }
        double end = length == span.to() - start ? span.to() : length == stop - start ? stop : start + length;
        Factored state = initial.with(next);
        Set<Double> inside = stops.subSet(start + 0.0, false, end + 0.0, false);
        for (double time : inside) {
            orthonormalize(lanczos.combine(coefficients(small, time - start)));
            log.pass(time, () -> state);
        }
        if (!inside.isEmpty()) {
            orthonormalize(lanczos.combine(coefficients(small, length)));
        }
        log.countStep(end);
        if (span.step().isEmpty() || stops.contains(end + 0.0)) {
            log.pass(end, () -> state);
        }
        lanczos.restart(true);
        return end;
    }

    /** The orthonormal columns after a step of this length, unless they would be wrong. */
    private @Nullable Columns accepted(HermitianEigen small, double length) {
        ComplexMatrix y = coefficients(small, length);
        if (!isAccurate(small, length, 1) || !(lanczos.foldingError(y) <= allowance(length))) {
            return null;
        }
        Columns next = lanczos.combine(y);
        return orthonormalize(next) >= LEAST_SINGULAR_VALUE ? next : null;
    }

    /** Builds the basis until it serves for the whole length or is full. A folded one ends by the next stop. */
    private Reach expand(double whole, double toStop) {
        double length = whole;
        while (true) {
            lanczos.extend();
            log.countProducts(initial.rank());
            HermitianEigen small = lanczos.projected(lanczos.size());
            // A small remainder of lower energy may outgrow the rest. Where it could, only a full basis is trusted.
            double growth = Math.exp(-z.re() * length * (small.values()[0] + bound));
            if (isInvariant() || (growth < 1e16 && isAccurate(small, length, Math.max(1, growth / 1e3)))) {
                return new Reach(small, length);
            }
            if (lanczos.isFull() && mayFold && (lanczos.isFolded() || lanczos.size() < MAX_VECTORS)) {
                length = fold(small, length, toStop);
            }
            if (lanczos.isFull() || lanczos.size() == 2 * MAX_VECTORS) {
                return new Reach(small, length);
            }
        }
    }

    /** Frees room if that leads further than the basis as it is, and returns the length that the step then has. */
    private double fold(HermitianEigen small, double length, double toStop) {
        HermitianEigen smaller = lanczos.projected(lanczos.size() - 1);
        double chosen = lanczos.isFolded() ? length : Math.min(length, toStop);
        while (!lanczos.isFolded()) {
            if (!(chosen > 1e-13 * length) || isAccurate(small, chosen, 1)) {
                return length;
            }
            if (settled(small, smaller, chosen) >= FEWEST_SETTLED) {
                break;
            }
            chosen *= 0.9;
        }
        lanczos.fold(coefficients(small, chosen), settled(small, smaller, chosen));
        return chosen;
    }

    /** The number of leading coefficients that the last vector did not change. */
    private int settled(HermitianEigen small, HermitianEigen smaller, double length) {
        ComplexMatrix now = coefficients(small, length);
        ComplexMatrix before = coefficients(smaller, length);
        double change = 0;
        for (int k = 0; k < before.rows(); k++) {
            change = Math.hypot(change, now.get(k, 0).minus(before.get(k, 0)).abs());
            if (!(change <= allowance(length))) {
                return k;
            }
        }
        return before.rows();
    }

    private double allowance(double length) {
        return Math.max(1e-14, errorRate * length);
    }

    private boolean isInvariant() {
        return lanczos.remainder() <= 1e-100 * bound;
    }

    /** The residual is sampled within the step too: without damping it may pass through zero at the end. */
    private boolean isAccurate(HermitianEigen small, double length, double growth) {
        int last = small.values().length - 1;
        for (double share : new double[] {1, 0.87, 0.53}) {
            double tail = coefficients(small, share * length).get(last, 0).abs() * growth;
            if (!(isInvariant() || tail * lanczos.remainder() * z.abs() <= errorRate || tail < 2e-15)) {
                return false;
            }
        }
        return true;
    }

    /**
     * exp(z t T) e₁, normalized. The shift by the least eigenvalue keeps it from overflowing. The phase is reckoned
     * from the mean, which is the same for bases of all sizes.
     */
    private ComplexMatrix coefficients(HermitianEigen small, double length) {
        double[] values = small.values();
        ComplexMatrix along = new ComplexMatrix(values.length, 1);
        double norm = 0;
        for (int k = 0; k < values.length; k++) {
            double size = small.vectors().re(k)[0] * Math.exp(z.re() * (values[k] - values[0]) * length);
            along.set(
                    k,
                    0,
                    Complex.cis(z.im() * (values[k] - lanczos.mean()) * length).times(size));
            norm = Math.hypot(norm, size);
        }
        for (int k = 0; k < values.length; k++) {
            along.set(k, 0, along.get(k, 0).times(1 / norm));
        }
        return ComplexProducts.times(small.vectors(), along);
    }

    /** Returns how independent the columns were. */
    private double orthonormalize(Columns columns) {
        double least = columns.orthonormalize(workers);
        if (least < 0.5) {
            columns.orthonormalize(workers);
        }
        return least;
    }
}
