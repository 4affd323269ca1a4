package org.gridless.numerics.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The ranges of an unknown in which formulas have a spike, as for a latent heat. A solution can pass a narrow one with
 * none of its values in it, and no estimate of the error then notices. Belongs to one thread.
 */
public final class Bands {
    /** The passes for one formula, which suffice for more spikes than are kept. */
    private static final int PASSES = 10_000;

    /** A spike ends where doubling the distance from its top adds less than this share to the fall. */
    private static final double LEVEL = 0.1;

    /** A spike stands out by this share of the values beside it. */
    private static final double HEIGHT = 0.1;

    private static final int MAX_BANDS = 64;

    /** In widths of a band from its start: first on both sides of it, and then within. */
    private static final double[] SHARES = {-2, 3, 0.01, 0.25, 0.5, 0.75, 0.99};

    private final List<double[]> bands = new ArrayList<>();
    private final BitSet entered = new BitSet();
    private double least = Double.POSITIVE_INFINITY;
    private double most = Double.NEGATIVE_INFINITY;

    /** Searches some formulas along one variable. The first variables take the coordinates of a place, and the others 1. */
    public Bands(List<Expr> formulas, Expr unknown, double[] place) {
        Graph graph = unknown.graph();
        Graph line = new Graph("u");
        List<Expr> meanings = IntStream.range(0, graph.variables().size())
                .mapToObj(v -> graph.variable(v).equals(unknown)
                        ? line.variable(0)
                        : line.constant(v < place.length ? place[v] : 1))
                .toList();
        formulas.stream()
                .filter(formula -> formula.dependsOn(unknown) && !formula.isComplex())
                .filter(formula -> graph.below(List.of(formula)).stream().noneMatch(node -> node.op() == Op.CALL))
                .distinct()
                .forEach(formula -> search(line.adopt(formula, meanings)));
    }

    private void search(Expr formula) {
        Landmarks landmarks =
                Landmarks.sketch(List.of(formula), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, PASSES);
        Evaluator values = Program.of(formula).evaluator(SHARES.length).lenient();
        List<Double> edges = Stream.concat(
                        landmarks.switches().stream(),
                        landmarks.tops().get().stream()
                                .flatMap(top -> Stream.of(foot(values, top, -1), foot(values, top, 1))))
                .filter(Double::isFinite)
                .sorted()
                .toList();
        for (int k = 1; k < edges.size() && bands.size() < MAX_BANDS; k++) {
            double from = edges.get(k - 1);
            double width = edges.get(k) - from;
            Arrays.setAll(values.input(0), p -> from + width * SHARES[Math.min(p, SHARES.length - 1)]);
            values.run(SHARES.length);
            double[] y = values.re(0);
            double margin = HEIGHT * Math.max(Math.abs(y[0]), Math.abs(y[1]));
            if (width > 1e-12 * Math.abs(from)
                    && Arrays.stream(y, 2, SHARES.length)
                            .anyMatch(value ->
                                    value > Math.max(y[0], y[1]) + margin || value < Math.min(y[0], y[1]) - margin)) {
                bands.add(new double[] {from, from + width});
            }
        }
    }

    /** Where a spike ends on one side; NaN if it does not level out. */
    private static double foot(Evaluator values, double top, int side) {
        for (double distance = Math.max(1e-12 * Math.abs(top), 1e-30); distance < 1 + Math.abs(top); distance *= 1.4) {
            double step = side * distance;
            Arrays.setAll(values.input(0), p -> top + p * step);
            values.run(3);
            double[] y = values.re(0);
            double fall = Math.abs(y[1] - y[0]);
            if (fall > 1e-3 * Math.abs(y[0]) && Math.abs(y[2] - y[1]) < LEVEL * fall) {
                return top + step;
            }
        }
        return Double.NaN;
    }

    /** Whether there are none, so that no values need be shown. */
    public boolean isEmpty() {
        return bands.isEmpty();
    }

    /** Notes some values of the unknown. */
    public void see(double[] values) {
        for (int b = 0; b < bands.size(); b++) {
            for (double value : values) {
                least = Math.min(least, value);
                most = Math.max(most, value);
                entered.set(b, entered.get(b) || (value > bands.get(b)[0] && value < bands.get(b)[1]));
            }
        }
    }

    /** What to say if the values lay on both sides of a band, and never in it or in one that touches it. */
    public Optional<String> skipped() {
        return IntStream.range(0, bands.size())
                .mapToObj(bands::get)
                .filter(band -> entered.stream()
                        .mapToObj(bands::get)
                        .noneMatch(other -> other[0] <= band[1] && other[1] >= band[0]))
                .filter(band -> least < band[0] && most > band[1])
                .findFirst()
                .map(band -> String.format(
                        Locale.ROOT,
                        "a formula has a narrow spike where the unknown is about %.3g, and the solution passes it unseen",
                        (band[0] + band[1]) / 2));
    }
}
