package org.gridless.numerics.time;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;

/** Finds the times at which formulas switch or peak. An adaptive step that does not land there may pass a pulse unseen. */
public final class Pulses {
    private static final int PLACES = 3;

    private Pulses() {}

    /**
     * The times for a few of some points, ascending.
     *
     * @param formulas of a graph whose first variables are the coordinates; the others but the time count as 1
     */
    public static List<Double> of(List<Expr> formulas, Expr time, Points places, TimeSpan span) {
        List<Expr> varying = new ArrayList<>(
                formulas.stream().filter(formula -> formula.dependsOn(time)).toList());
        if (varying.isEmpty()) {
            return List.of();
        }
        // Where a factor of the place is 0, the pulse is folded away with it; so its parts count by themselves too.
        Stream.concat(
                        Landmarks.switchesOf(varying).stream().map(part -> part.apply(Op.SIGN)),
                        Landmarks.decaysOf(varying).stream().map(part -> part.apply(Op.TANH)))
                .filter(part -> part.dependsOn(time))
                .reduce(Expr::plus)
                .ifPresent(varying::add);
        Graph line = new Graph("t");
        List<Expr> signals = new ArrayList<>();
        for (int k = 0; k < PLACES; k++) {
            double[] place = places.point((int) (places.count() * (k + 0.5) / PLACES));
            List<Expr> meanings = IntStream.range(0, time.graph().variables().size())
                    .mapToObj(v -> time.graph().variable(v).equals(time)
                            ? line.variable(0)
                            : line.constant(v < place.length ? place[v] : 1))
                    .toList();
            varying.forEach(formula -> signals.add(line.adopt(formula, meanings)));
        }

        Landmarks found = Landmarks.find(signals, span.from(), span.to());
        return Stream.concat(
                        found.switches().stream()
                                .flatMap(jump -> Stream.of(jump - gap(jump, span), jump + gap(jump, span))),
                        found.peaks().stream())
                .filter(pulse -> pulse > span.from() && pulse < span.to())
                .sorted()
                .toList();
    }

    /** Steps end this far from a jump, a few units of rounding: one that ended on it could take its far side. */
    static double gap(double jump, TimeSpan span) {
        return Math.max(4e-15 * Math.abs(jump), 1e-20 * (span.to() - span.from()));
    }
}
