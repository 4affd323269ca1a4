package org.gridless.integral.internal.line;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.integral.internal.engine.TanhSinh;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Rounding;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.quadrature.Lagrange;
import org.jspecify.annotations.Nullable;

/**
 * Integrates the stretches of a row. A piece takes 16 Gauss points if its Legendre series has decayed; one that touches
 * a mark must also agree with samples ever closer to it, and otherwise tries the tanh-sinh rule. What fails is divided.
 * Belongs to one thread.
 */
final class Pieces {
    static final int PANELS_AT_ONCE = 16;

    private static final int N = Mesh.N;
    private static final int MAX_PIECES = 20_000;
    private static final double PRECISION = 2e-15;
    private static final TanhSinh SINGULAR = SingularSum.RULE;

    /** The Gauss points, and then as many probes from 8^-3 down. */
    private static final double[] SHARES = IntStream.range(0, 2 * N)
            .mapToDouble(k -> k < N ? Mesh.GAUSS.node(k) : Math.pow(8, N - 3 - k))
            .toArray();

    private static final double[][] AT_PROBES = IntStream.range(N, 2 * N)
            .mapToObj(k -> Mesh.GAUSS.cardinal(SHARES[k]))
            .toArray(double[][]::new);

    private final RowPlan plan;
    private final RowSink sink;
    private final @Nullable Piecewise solution;
    private final Evaluator values;
    private final double[] xi;
    private final double[] offset;
    private final double[] distances = new double[N * PANELS_AT_ONCE];
    private final double[] noise = new double[SINGULAR.size()];
    private KernelRounding.@Nullable Workspace noiseBounds;
    private double[] f;
    private double[] kernel;
    private Mesh mesh = new Mesh(new double[0]);
    private double x;
    private double sign;
    private double mass;
    private double error;
    private double unsettled;
    private double unsettledAt;
    private int count;

    /**
     * A part of a panel, measured from one of its ends.
     *
     * @param gap the distance from that end back to the nearest mark
     */
    record Stretch(int panel, Marks.Mark anchor, int direction, double length, double gap) {}

    Pieces(RowPlan plan, RowSink sink, @Nullable Piecewise solution) {
        this.plan = plan;
        this.sink = sink;
        this.solution = solution;
        values = plan.values.evaluator(N * PANELS_AT_ONCE);
        xi = values.input(plan.layout.xi(0));
        offset = values.input(plan.layout.offset(0));
        f = plan.states.length > 0 ? new double[xi.length] : values.re(0);
        kernel = values.re(1);
    }

    void start(double point, Mesh panels, double orientation) {
        x = point;
        mesh = panels;
        sign = orientation;
        mass = 0;
        error = 0;
        unsettled = 0;
        count = 0;
        Arrays.fill(values.input(0), x);
    }

    /** The error of the row. */
    double finish() {
        if (unsettled > PieceLimits.UNRESOLVED * mass) {
            throw plan.integral.unresolved("near " + place(unsettledAt));
        }
        return error + unsettled + plan.roughness * mass;
    }

    /** Adds to the scale of the row. Far out on a half line the kernel may be large where the solution is not. */
    void count(double size, double left, double right) {
        boolean near = Math.max(Math.abs(left - x), Math.abs(right - x)) < PieceLimits.NEAR * plan.length
                || Math.max(-left, right) < PieceLimits.NEAR * plan.length;
        mass += near || Double.isFinite(plan.to - plan.from) ? size : 0;
    }

    /** Writes the Gauss weights of those panels on which the function is resolved, and hands back the others. */
    void wholePanels(int[] panels, int start, int number, double[] shared, IntConsumer unresolved) {
        for (int k = 0; k < number; k++) {
            double left = mesh.left(panels[start + k]);
            double width = mesh.width(panels[start + k]);
            for (int j = 0; j < N; j++) {
                xi[N * k + j] = left + width * SHARES[j];
                offset[N * k + j] = left - x + width * SHARES[j];
            }
        }
        evaluate(N * number);
        for (int k = 0; k < number; k++) {
            int p = panels[start + k];
            double width = mesh.width(p);
            double size = size(N * k, width);
            if (!isResolved(Mesh.GAUSS.tail(f, N * k, 1), width, size)) {
                unresolved.accept(p);
                continue;
            }
            count(size, mesh.left(p), mesh.right(p));
            for (int j = 0; j < N; j++) {
                shared[N * p + j] = sign * width * Mesh.GAUSS.weight(j) * kernel[N * k + j];
            }
        }
    }

    void integrate(Stretch stretch) {
        Deque<double[]> open = new ArrayDeque<>();
        open.push(new double[] {0, stretch.length()});
        while (!open.isEmpty()) {
            double[] piece = open.pop();
            double length = piece[1] - piece[0];
            double distance = stretch.gap() + piece[0];
            if (++count > MAX_PIECES + 8 * mesh.panels()) {
                throw new NotSolvedException(
                        plan.integral.key() + " oscillates or varies too fast to resolve near " + place(xi[0]),
                        "Lower the frequency, or give the oscillating factor of a linear equation as a phase.");
            }
            boolean done = distance == 0
                    ? gauss(stretch, 0, length, true) || singular(stretch, length)
                    : RowRule.isSeen(distance, length) && gauss(stretch, piece[0], length, false);
            if (!done && !giveUp(stretch, piece[0], length)) {
                double middle = piece[0] + length / (distance < length / 3 ? 4 : 2);
                open.push(new double[] {middle, piece[1]});
                open.push(new double[] {piece[0], middle});
            }
        }
        sink.flush(stretch.panel());
    }

    private double size(int start, double length) {
        double sum = 0;
        for (int j = 0; j < N; j++) {
            sum += Mesh.GAUSS.weight(j) * Math.abs(f[start + j]);
        }
        return sum * length;
    }

    private boolean isResolved(Lagrange.Tail tail, double length, double size) {
        double scale = Math.max(size, mass);
        double end = tail.size() * length;
        return Double.isFinite(size)
                && (end
                                <= PieceLimits.NOISY_TAIL * PRECISION * size
                                        + plan.roughness * scale
                                        + PieceLimits.UNDERFLOW * Math.max(1, length)
                        || (end <= plan.largestTail * scale && end * tail.integrated() <= PRECISION * scale));
    }

    private void load(Stretch stretch, int points) {
        for (int k = 0; k < points; k++) {
            xi[k] = stretch.anchor().xi() + stretch.direction() * distances[k];
            offset[k] = stretch.anchor().offset() + stretch.direction() * distances[k];
        }
        evaluate(points);
    }

    private void evaluate(int points) {
        for (int s : plan.states) {
            for (int k = 0; k < points; k++) {
                values.input(plan.layout.unknown(s))[k] = solution == null ? 0 : solution.at(s, xi[k]);
            }
        }
        values.run(points);
        kernel = values.re(1);
        f = plan.states.length > 0 ? f : values.re(0);
        // A trial solution may lie outside the integrand's range; the kernel alone must then be resolved.
        for (int k = 0; k < points && plan.states.length > 0; k++) {
            f[k] = Double.isNaN(values.re(0)[k]) || solution == null ? values.re(1)[k] : values.re(0)[k];
        }
    }

    private void measureNoise(Stretch stretch, int points) {
        KernelRounding.Workspace work = noiseBounds == null ? plan.noise.workspace(noise.length) : noiseBounds;
        noiseBounds = work;
        double[] bounds = work.at(values, plan.layout.variables(), f, points);
        for (int k = 0; k < points; k++) {
            double blind = plan.opaque
                    ? Math.abs(f[k]) * (PieceLimits.LAMBDA_ROUNDING + Math.abs(xi[k]) / (stretch.gap() + distances[k]))
                    : 0;
            double bound = bounds[k];
            // A slope overflows long before the function does.
            boolean overflow = !Double.isFinite(bound) && distances[k] < PieceLimits.SHORTEST * stretch.length();
            noise[k] = overflow ? Double.NaN : Rounding.UNIT * ((Double.isFinite(bound) ? bound : 0) + blind);
        }
        for (int k = points - 2; k >= 0; k--) {
            double scaled = f[k + 1] == 0 ? 0 : noise[k + 1] * Math.abs(f[k] / f[k + 1]);
            noise[k] = Double.isNaN(noise[k]) ? scaled : noise[k];
        }
    }

    private boolean gauss(Stretch stretch, double start, double length, boolean touches) {
        int points = touches ? 2 * N : N;
        for (int k = 0; k < points; k++) {
            distances[k] = start + length * SHARES[k];
        }
        load(stretch, points);
        double size = size(0, length);
        if (!Double.isFinite(size)) {
            requireFinite(stretch, length);
            return false;
        }
        Lagrange.Tail tail = Mesh.GAUSS.tail(f, 0, 1);
        double rounding = 0;
        if (!isResolved(tail, length, size)) {
            if (tail.decay() < PieceLimits.DECAYING || tail.size() * length > PieceLimits.LARGE_TAIL * size) {
                return false;
            }
            rounding = gaussNoise(stretch, length);
            if (!(tail.size() * length <= PieceLimits.NOISY_TAIL * rounding && rounding < size)) {
                return false;
            }
        }
        if (touches && !agreesWithProbes(stretch, tail, Math.max(size, mass))) {
            return false;
        }
        boolean narrow = rounding == 0 && plan.usesXi && length < PieceLimits.NARROW * Math.abs(xi[0]);
        error += (narrow ? gaussNoise(stretch, length) : rounding) / 4;
        emitGauss(stretch, length, size);
        return true;
    }

    private double gaussNoise(Stretch stretch, double length) {
        measureNoise(stretch, N);
        double sum = 0;
        for (int j = 0; j < N; j++) {
            sum += Mesh.GAUSS.weight(j) * noise[j];
        }
        return sum * length;
    }

    private void requireFinite(Stretch stretch, double length) {
        boolean anyFinite = Arrays.stream(f, 0, N).anyMatch(Double::isFinite);
        for (int j = 0;
                j < N
                        && length
                                > PieceLimits.AT_MARK
                                        * Math.ulp(stretch.anchor().xi());
                j++) {
            // An isolated 0/0 or pole on a Gauss point goes away when the piece is divided.
            if (!anyFinite || (j > 0 && Double.isNaN(f[j]) && Double.isNaN(f[j - 1]))) {
                throw new InputException(plan.integral.key(), "is not finite at " + place(xi[j]));
            }
        }
    }

    private boolean agreesWithProbes(Stretch stretch, Lagrange.Tail tail, double scale) {
        boolean measured = false;
        for (int k = 0; k < N; k++) {
            double miss = Math.abs(f[N + k] - Vectors.dot(AT_PROBES[k], f));
            if (miss > 4 * tail.size()
                    && 8 * miss * distances[N + k] > (PRECISION + plan.roughness) * scale
                    && Double.isFinite(miss)) {
                if (!measured) {
                    measureNoise(stretch, 2 * N);
                    measured = true;
                }
                if (miss > 4 * noise[N + k] + 8 * noise[0]) {
                    return false;
                }
            }
        }
        return true;
    }

    private void emitGauss(Stretch stretch, double length, double size) {
        count(size, Math.min(xi[0], xi[N - 1]), Math.max(xi[0], xi[N - 1]));
        for (int j = 0; j < N; j++) {
            emit(stretch, j, Double.isFinite(f[j]) ? length * Mesh.GAUSS.weight(j) : 0);
        }
    }

    private void emit(Stretch stretch, int point, double weight) {
        double fromEdge = stretch.anchor().xi() - mesh.left(stretch.panel()) + stretch.direction() * distances[point];
        if (weight != 0) {
            sink.add(
                    xi[point],
                    offset[point],
                    2 * fromEdge / mesh.width(stretch.panel()) - 1,
                    sign * weight * kernel[point]);
        }
    }

    /** Takes a piece as it is once rounding leaves no room to divide it. */
    private boolean giveUp(Stretch stretch, double start, double length) {
        boolean exact = stretch.anchor().offset() == 0 || stretch.anchor().xi() == 0;
        double resolution = Math.max(
                Math.ulp(start),
                exact && !plan.opaque ? 0 : Math.ulp(stretch.anchor().xi()));
        boolean besideMark = stretch.gap() > 0 && length > (stretch.gap() + start) / 2;
        if (besideMark
                || (length > PieceLimits.FEWEST_ULPS * resolution
                        && length > PieceLimits.SHORTEST * stretch.length())) {
            return false;
        }
        for (int j = 0; j < N; j++) {
            distances[j] = start + length * SHARES[j];
        }
        load(stretch, N);
        double size = length
                * Arrays.stream(f, 0, N).filter(Double::isFinite).map(Math::abs).sum()
                / N;
        // A sliver between two marks, or a piece beside one, is no sign of a pole.
        boolean divided = length < PieceLimits.DIVIDED * stretch.length()
                && (stretch.gap() == 0 || stretch.gap() + start > 8 * length);
        unsettled += divided ? size : 0;
        error += divided ? 0 : PieceLimits.SLIVER_ERROR * size;
        unsettledAt = xi[0];
        emitGauss(stretch, length, size);
        return true;
    }

    private boolean singular(Stretch stretch, double length) {
        int points = SINGULAR.size();
        for (int k = 0; k < points; k++) {
            distances[k] = length * SINGULAR.node(k);
        }
        load(stretch, points);
        measureNoise(stretch, points);
        double[] exact = BesideMark.kernel(plan, x, stretch, SINGULAR, distances, f, noise, PRECISION * mass / length);
        f = exact == null ? f : exact;
        kernel = exact == null ? kernel : exact;
        SingularSum sum = SingularSum.of(
                        f,
                        noise,
                        PRECISION * mass / length,
                        () -> plan.integral.notIntegrable(
                                "near " + place(stretch.anchor().xi())))
                .orElse(null);
        if (sum == null) {
            return false;
        }
        error += sum.rounding() * length;
        count(sum.size() * length, Math.min(xi[0], xi[points - 1]), Math.max(xi[0], xi[points - 1]));
        for (int k = sum.first(); k < points; k++) {
            boolean negligible = sum.weight(k) * Math.abs(f[k]) < SingularSum.NEGLIGIBLE * sum.size();
            emit(stretch, k, negligible && plan.states.length == 0 ? 0 : length * sum.weight(k));
        }
        return true;
    }

    private String place(double at) {
        return "x = " + (float) x + ", xi = " + (float) at;
    }
}
