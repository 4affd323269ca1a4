package org.gridless.phase.internal.panel;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.jspecify.annotations.Nullable;

/** Halves panels until A is resolved on each and a method accepts it. It never steps across a pole. Belongs to one thread. */
public final class Refiner {
    /** An interpolant may miss a sample of the scan by this many times its allowed tail, which only estimates its error. */
    private static final double SCAN_SLACK = 100;

    /** An accepted panel with more than this much unresolved is taken to hold a pole. */
    private static final double ROUGH = 1e-3;

    private static final double NARROWEST = 1e-120;

    private final Equations equations;
    private final Settings settings;
    private final Layout layout;
    private final Run run;
    private final Piece piece;
    private final Scan scan;
    private int attempts;

    /** The cause of a refusal for too many panels. */
    public static final class PanelLimit extends Exception {
        private static final long serialVersionUID = 1L;
    }

    /** A method's work on a panel on which A is resolved. */
    public interface Step<T> {
        /** The result, or null to have the panel halved. */
        @Nullable
        T on(Piece piece);
    }

    public Refiner(Equations equations, Settings settings, Layout layout, Run run) {
        this.equations = equations;
        this.settings = settings;
        this.layout = layout;
        this.run = run;
        piece = new Piece(equations, settings);
        scan = new Scan(equations, layout.from(), layout.to(), settings.scan());
    }

    /** Covers the whole layout, from left to right. */
    public <T> List<T> cover(Step<T> step) {
        return cover(layout.edges(), step);
    }

    /** Covers the span of some edges in their order, which may be descending; the results are in that order too. */
    public <T> List<T> cover(double[] edges, Step<T> step) {
        List<T> done = new ArrayList<>();
        double[] pending = new double[16];
        double start = edges[0];
        for (int next = 1; next < edges.length; next++) {
            pending[0] = edges[next];
            for (int depth = 0; depth >= 0; ) {
                double end = pending[depth];
                if (++attempts % 128 == 0) {
                    run.checkpoint("panels", (start - edges[0]) / (edges[edges.length - 1] - edges[0]));
                }
                T result = attempt(Math.min(start, end), Math.max(start, end), step);
                if (result == null) {
                    pending = ++depth < pending.length ? pending : Arrays.copyOf(pending, 2 * depth);
                    pending[depth] = start + (end - start) / 2;
                    continue;
                }
                if (done.size() == settings.maxPanels()) {
                    NotSolvedException refusal = new NotSolvedException(
                            "max-panels (" + settings.maxPanels() + ") was reached at " + place(start),
                            "If the coefficients themselves oscillate, raise the method's max-panels; write a fast source as"
                                    + " {amplitude, phase}; among the methods, adiabatic needs the fewest panels");
                    refusal.initCause(new PanelLimit());
                    throw refusal;
                }
                done.add(result);
                start = end;
                depth--;
            }
        }
        return done;
    }

    private <T> @Nullable T attempt(double from, double to, Step<T> step) {
        if (!piece.load(from, to)) {
            int node = 0;
            while (node < piece.grid.k - 1
                    && Double.isFinite(piece.raw().at(node).norm())) {
                node++;
            }
            throw singular(
                    "a coefficient is not finite", node == 0 ? from : node == piece.grid.k - 1 ? to : piece.t[node]);
        }
        double h = piece.h();
        double allowed = piece.tolerance / h + piece.noise();
        if (piece.tail() <= allowed) {
            piece.applyBalance();
            piece.blur = blur(from) + blur(to);
            T result = step.on(piece);
            if (result != null && scan.agrees(piece, SCAN_SLACK * allowed)) {
                if (h * piece.tail() > piece.tolerance && !nextToCut(from, to) && holdsPole()) {
                    throw singular("the equation has a pole", from + h);
                }
                return result;
            }
        }
        if (h < 4 * Grid.EPSILON * Math.max(Math.abs(from), Math.abs(to))
                || h < NARROWEST * (layout.to() - layout.from())) {
            throw singular("the equation has a pole, or varies too fast for double precision,", from + h);
        }
        return null;
    }

    private double blur(double edge) {
        return Arrays.binarySearch(layout.breaks(), edge) < 0 ? 0 : 2 * Math.ulp(edge);
    }

    private boolean nextToCut(double from, double to) {
        return (layout.cutLeft() && from - layout.from() < 1e-7 * Math.abs(from))
                || (layout.cutRight() && layout.to() - to < 1e-7 * Math.abs(to));
    }

    /**
     * Tells a pole from a jump or an integrable singularity, on a panel whose tail was accepted as rounding. At a pole, distance
     * times the change of an entry does not shrink with the distance.
     */
    private boolean holdsPole() {
        double h = piece.h();
        double middle = piece.from() + h;
        if (h > 1e-9 * Math.abs(middle) || IntStream.range(0, piece.n * piece.n).noneMatch(piece::isRough)) {
            return false;
        }
        // The column of a source is scaled to a size of 1 on any panel, so only the probes tell what it holds.
        int states = piece.n - equations.sources();
        if (IntStream.range(0, piece.n * piece.n).anyMatch(e -> e % piece.n < states && h * piece.tails[e] > ROUGH)) {
            return !holdsJump();
        }
        double step = middle - layout.from() < layout.to() - middle ? 8 * h : -8 * h;
        double[] probes = {middle + step, middle + 2 * step, middle + 64 * step, middle + 128 * step};
        if (probes[3] <= layout.from() || probes[3] >= layout.to()) {
            return false;
        }
        Mat[] a = equations.sample(probes, probes.length).matrices(probes.length);
        Mat near = a[0].plus(-1, a[1]);
        Mat far = a[2].plus(-1, a[3]);
        return IntStream.range(0, near.re.length)
                .anyMatch(e -> h * piece.tails[e] > piece.tolerance
                        && piece.isRough(e)
                        && piece.size(e) > 2 * a[0].size(e)
                        && near.size(e) > 0.8 * 64 * far.size(e)
                        && far.size(e) > 1e-12 * near.size(e));
    }

    /** Whether no entry is much larger on the piece than a little to its left or right. */
    private boolean holdsJump() {
        double[] probes = {piece.from() - 16 * piece.h(), piece.to() + 16 * piece.h()};
        if (probes[0] <= layout.from() || probes[1] >= layout.to()) {
            return false;
        }
        Mat[] a = equations.sample(probes, 2).matrices(2);
        return IntStream.range(0, piece.n * piece.n)
                .allMatch(e -> piece.size(e) <= 2 * Math.max(a[0].size(e), a[1].size(e)));
    }

    private NotSolvedException singular(String what, double at) {
        double margin = 1e-9 * Math.max(layout.to() - layout.from(), Math.abs(at));
        double end = at - layout.from() < layout.to() - at ? layout.from() : layout.to();
        return Math.abs(at - end) < margin
                ? new NotSolvedException(
                        what + " at " + place(end), "If this end is singular, give it the condition regular: true")
                : new NotSolvedException(
                        what + " at " + place(Math.abs(at) < 1e-90 ? 0 : at),
                        "No solution continues uniquely across a pole or a zero of the leading coefficient: end the interval there");
    }

    private String place(double at) {
        return equations.variable() + " = " + brief(at, 8);
    }

    /** A number for a message. */
    public static String brief(double value, int digits) {
        return Double.isFinite(value)
                ? Double.toString(new BigDecimal(value)
                                .round(new MathContext(digits))
                                .doubleValue())
                        .replace('E', 'e')
                : Double.toString(value);
    }
}
