package org.gridless.phase.internal.panel;

import java.util.Arrays;

/** A candidate for a panel: A at its nodes, balanced by a diagonal of powers of 2. A buffer, refilled for each candidate. */
public final class Piece {
    private static final int MAX_SWEEPS = 60;

    public final Grid grid;
    public final int n;
    public final double tolerance;
    public final double[] t;

    /** The balanced matrix. */
    public final Samples a;

    /** The tail of each balanced entry. */
    final double[] tails;

    /** How far rounding may have moved each balanced entry. */
    final double[] noises;

    /** The size of each unknown. */
    final double[] scale;

    /** Whether each entry is the same at all nodes. */
    final boolean[] flat;

    /** How uncertain the edges are: a jump is placed to a few ulps only. */
    double blur;

    /** What the rounding of the nodes costs an integral, for each unit of the integrand's variation. */
    double jitter;

    private final Equations equations;
    private final double[] means;
    private final double[] sizes;
    private final double[] slopes;
    private Samples raw;
    private double from;
    private double to;
    private double noise;
    private double tail;

    Piece(Equations equations, Settings settings) {
        this.equations = equations;
        grid = settings.grid();
        tolerance = settings.tolerance();
        n = equations.size();
        t = grid.vector();
        a = Samples.on(grid, n);
        raw = a;
        tails = new double[n * n];
        noises = new double[n * n];
        means = new double[n * n];
        sizes = new double[n * n];
        slopes = new double[n * n];
        flat = new boolean[n * n];
        scale = new double[n];
    }

    public double from() {
        return from;
    }

    public double to() {
        return to;
    }

    /** Half the width. */
    public double h() {
        return (to - from) / 2;
    }

    /** A as it was sampled. */
    public Samples raw() {
        return raw;
    }

    public boolean isReal() {
        return equations.isReal();
    }

    /** How far rounding, of the formulas and of the nodes, may have moved a balanced entry. */
    public double noise() {
        return noise;
    }

    /** The sizes of the unknowns, as a copy. */
    public double[] scale() {
        return scale.clone();
    }

    /** The error in a phase that is allowed or unavoidable, under a transformation of this condition. */
    public double allowance(double condition) {
        return tolerance + condition * (h() * noise + Grid.EPSILON * grid.k * grid.k);
    }

    /** The same for one rate whose own noise is known: a slow solution need not share the noise of a stiff one. */
    double allowance(double condition, double rateNoise) {
        return Math.min(
                allowance(condition), tolerance + condition * (h() * rateNoise + Grid.EPSILON * grid.k * grid.k));
    }

    double tail() {
        return tail;
    }

    /** Whether an entry is far from resolved, relative to its own size. */
    boolean isRough(int entry) {
        return tails[entry] * scale[entry / n] / scale[entry % n] > 5e-3 * sizes[entry];
    }

    /** The error in the integral of a balanced entry: from its unresolved part, and the rounding of nodes and edges. */
    double samplingError(int entry) {
        double rounding = jitter * slopes[entry] + blur * sizes[entry];
        return h() * tails[entry] + rounding * scale[entry % n] / scale[entry / n];
    }

    double size(int entry) {
        return sizes[entry];
    }

    /** Samples and balances A; false if it is not finite. */
    boolean load(double left, double right) {
        from = left;
        to = right;
        grid.nodes(from, to, t);
        raw = equations.sample(this);
        for (int e = 0; e < n * n; e++) {
            means[e] = 0;
            sizes[e] = 0;
            slopes[e] = 0;
            tails[e] = 0;
            measure(e, raw.re()[e]);
            if (!isReal()) {
                measure(e, raw.im()[e]);
            }
            if (!Double.isFinite(means[e])) {
                return false;
            }
            flat[e] = slopes[e] == 0;
        }
        int states = n - equations.sources();
        Arrays.setAll(scale, equations::unit);
        balance(means, n, states, 1 / h(), scale);
        if (states < n) {
            scaleSources(states);
        }
        double origin = equations.origin(from, to);
        double reach = Math.max(Math.abs(from - origin), Math.abs(to - origin)) / h();
        jitter = Grid.EPSILON * reach * h();
        noise = 0;
        tail = 0;
        for (int i = 0, e = 0; i < n; i++) {
            for (int j = 0; j < n; j++, e++) {
                double factor = scale[j] / scale[i];
                tails[e] *= factor;
                tail = Math.max(tail, tails[e]);
                noises[e] = factor * (4 * Grid.EPSILON * (sizes[e] + reach * slopes[e]) + equations.rounding(e));
                noise = Math.max(noise, noises[e]);
            }
        }

        return true;
    }

    /** Fills {@link #a}. */
    void applyBalance() {
        for (int e = 0; e < n * n; e++) {
            double factor = scale[e % n] / scale[e / n];
            multiply(raw.re()[e], factor, a.re()[e]);
            if (!isReal()) {
                multiply(raw.im()[e], factor, a.im()[e]);
            }
        }
    }

    private void multiply(double[] values, double factor, double[] out) {
        for (int p = 0; p < grid.k; p++) {
            out[p] = factor * values[p];
        }
    }

    private void measure(int entry, double[] values) {
        int first = 1;
        while (first < grid.k && values[first] == values[0]) {
            first++;
        }
        double largest = Math.abs(values[0]);
        double sum = first * largest;
        double slope = 0;
        for (int p = first; p < grid.k; p++) {
            double size = Math.abs(values[p]);
            double step = Math.abs(values[p] - values[p - 1]) * grid.closeness[p - 1];
            sum += size;
            largest = size > largest ? size : largest;
            slope = step > slope ? step : slope;
        }
        means[entry] += sum / grid.k;
        sizes[entry] += largest;
        if (first < grid.k) {
            slopes[entry] += slope;
            tails[entry] = Math.max(tails[entry], grid.tail(values));
        }
    }

    /**
     * Osborne's sweeps on the leading block of a matrix of sizes. Sums below the floor count as the floor, so that a weak
     * coupling is not blown up.
     */
    public static void balance(double[] sizes, int n, int block, double floor, double[] scale) {
        boolean changed = true;
        for (int sweep = 0; changed && sweep < MAX_SWEEPS; sweep++) {
            changed = false;
            for (int i = block - 1; i >= 0; i--) {
                double row = 0;
                double column = 0;
                for (int j = 0; j < block; j++) {
                    if (j != i) {
                        double ratio = scale[j] / scale[i];
                        row += sizes[i * n + j] * ratio;
                        column += sizes[j * n + i] / ratio;
                    }
                }
                row = Math.max(row, floor);
                column = Math.max(column, floor);
                if (row > 2.1 * column || column > 2.1 * row) {
                    int power = (Math.getExponent(row > column ? row / column : column / row) + 1) / 2;
                    scale[i] = Math.scalb(scale[i], row > column ? power : -power);
                    changed = true;
                }
            }
        }
        for (int i = block - 1; i >= 0; i--) {
            scale[i] /= scale[0];
        }
    }

    /** Gives the column of each source the size at which its response is about 1. */
    private void scaleSources(int states) {
        Mat middle = raw.at(grid.k / 2);
        Mat block = middle.block(0, states, 0, states)
                .scaleRows(scale, true)
                .adjoint()
                .scaleRows(scale, false)
                .adjoint();
        Schur schur = Schur.of(block);
        for (int j = states; j < n; j++) {
            double detuning = Double.POSITIVE_INFINITY;
            double size = 0;
            for (int i = 0; i < states; i++) {
                detuning = Math.min(
                        detuning, schur.eigenvalue(i).minus(middle.get(j, j)).abs());
                size = Math.max(size, Math.max(sizes[i * n + j], equations.negligible(i * n + j) / h()) / scale[i]);
            }
            scale[j] = size > 1e-250 ? Math.scalb(1.0, Math.getExponent(Math.max(1 / h(), detuning) / size)) : 1;
        }
    }
}
