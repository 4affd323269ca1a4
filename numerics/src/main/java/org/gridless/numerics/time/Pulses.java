package org.gridless.numerics.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Sections;
import org.gridless.numerics.formula.Survey;
import org.gridless.numerics.geometry.Bounds;

/** Finds the times at which formulas switch or peak. An adaptive step that does not land there may pass a pulse unseen. */
public final class Pulses {
    private static final int PLACES = 3;

    private Pulses() {}

    /**
     * The times for the box around some points, ascending.
     *
     * @param formulas of a graph whose first variables are the coordinates; the others but the time count as 1
     * @param warn hears of a time at which nothing could be proved
     */
    public static List<Double> of(List<Expr> formulas, Expr time, Points places, TimeSpan span, Consumer<String> warn) {
        List<Expr> varying =
                formulas.stream().filter(formula -> formula.dependsOn(time)).toList();
        if (varying.isEmpty()) {
            return List.of();
        }
        int d = places.dimension();
        Graph graph = new Graph(Arrays.copyOf(new String[] {"t", "x", "y", "z"}, 1 + d));
        List<Expr> meanings = IntStream.range(0, time.graph().variables().size())
                .mapToObj(v -> time.graph().variable(v).equals(time)
                        ? graph.variable(0)
                        : v < d ? graph.variable(1 + v) : graph.constant(1))
                .toList();
        List<Integer> unknowns = IntStream.range(0, meanings.size())
                .filter(v -> meanings.get(v).isConstant())
                .boxed()
                .toList();
        List<Expr> signals = varying.stream()
                .map(formula -> graph.adopt(formula, meanings, unknowns))
                .toList();
        Landmarks found = Sections.ofParts(
                signals, graph.variable(0), span.from(), span.to(), Landmarks.USUAL_KNOTS, Landmarks.STEP_SPAN);
        for (Expr term : Sections.coupled(signals)) {
            found = term.dependsOn(graph.variable(0)) ? found.and(coupled(term, places, span)) : found;
        }
        found.unproved().ifPresent(place -> warn.accept(Survey.warning("t = " + Survey.show(place))));
        return Stream.of(
                        found.switches().stream()
                                .flatMap(jump -> Stream.of(jump - gap(jump, span), jump + gap(jump, span))),
                        found.peaks().stream(),
                        found.grading().stream())
                .flatMap(times -> times)
                .filter(pulse -> pulse > span.from() && pulse < span.to())
                .sorted()
                .distinct()
                .toList();
    }

    /** A flash is found wherever it is. A feature that moves is always somewhere, so its passing a few places will do. */
    private static Landmarks coupled(Expr term, Points places, TimeSpan span) {
        Bounds bounds = Bounds.of(places);
        double[] from = new double[1 + places.dimension()];
        double[] to = new double[from.length];
        Arrays.setAll(from, a -> a == 0 ? span.from() : bounds.min(a - 1));
        Arrays.setAll(to, a -> a == 0 ? span.to() : bounds.max(a - 1));
        Graph line = new Graph("t");
        List<Expr> signals = new ArrayList<>();
        for (int k = 0; k < PLACES; k++) {
            double[] place = places.point((int) (places.count() * (k + 0.5) / PLACES));
            signals.add(line.adopt(
                    term,
                    IntStream.range(0, from.length)
                            .mapToObj(a -> a == 0 ? line.variable(0) : line.constant(place[a - 1]))
                            .toList()));
        }
        return Landmarks.find(signals, span.from(), span.to(), Landmarks.USUAL_KNOTS, Landmarks.STEP_SPAN)
                .and(Sections.spots(Sections.survey(term, from, to), 0, Landmarks.STEP_SPAN));
    }

    /** Steps end this far from a jump, a few units of rounding: one that ended on it could take its far side. */
    static double gap(double jump, TimeSpan span) {
        return Math.max(4e-15 * Math.abs(jump), 1e-20 * (span.to() - span.from()));
    }
}
