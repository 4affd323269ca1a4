package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.domain.TimeSpan;
import org.gridless.meshless.internal.space.Layout;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.clip.Space;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Program;

/** Finds a step that follows the loads. Two runs that both step over a pulse, or alias a hum, would agree on a wrong answer. */
final class LoadPace {
    private static final int PLACES = 5;
    private static final int SAMPLES = 1000;

    /** The share of a load's integral that its polygon may miss. */
    private static final double MISS = 0.2;

    private LoadPace() {}

    /** The first of a step's halves, quarters and so on that follows every load at a few places; at least the least. */
    static double step(Body body, Layout layout, double longest, double least) {
        TimeSpan span = body.problem.time().orElseThrow();
        List<Expr> signals = new ArrayList<>();
        Graph graph = new Graph("t");
        for (int k = 0; k < PLACES; k++) {
            int count = layout.cloud().count();
            signals.addAll(at(
                    body.force, graph, layout, layout.cloud().at((int) (count * (k + 0.5) / PLACES)), new double[3]));
        }
        for (int label = 0; label < body.conditions.size(); label++) {
            int own = label;
            List<Facet> walls = layout.boundary().facets().stream()
                    .filter(facet -> facet.label() == own)
                    .toList();
            for (int k = 0; k < PLACES && !walls.isEmpty(); k++) {
                Facet wall = walls.get(k * walls.size() / PLACES);
                double[] place =
                        Space.step(wall.centroid(), 0.17 * (k + 1), Space.minus(wall.vertices()[0], wall.centroid()));
                signals.addAll(at(body.conditions.get(label), graph, layout, place, wall.normal()));
            }
        }
        double step = longest;
        for (Expr signal : signals.stream()
                .filter(signal -> !signal.isConstant())
                .distinct()
                .toList()) {
            double[] times = times(signal, span);
            Evaluator evaluator = Program.of(signal).evaluator(3);
            while (step > least && !follows(evaluator, times, span, step)) {
                step /= 2;
            }
        }
        return step;
    }

    private static List<Expr> at(List<Expr> formulas, Graph graph, Layout layout, double[] point, double[] normal) {
        int d = layout.boundary().dimension();
        List<Expr> meanings = new ArrayList<>();
        IntStream.range(0, d).forEach(a -> meanings.add(graph.constant(point[a] + layout.origin()[a])));
        meanings.addAll(List.of(graph.variable(0), graph.constant(0)));
        IntStream.range(0, d).forEach(a -> meanings.add(graph.constant(normal[a])));
        return formulas.stream().map(formula -> graph.adopt(formula, meanings)).toList();
    }

    /** The ends, the landmarks, and times that keep no beat. */
    private static double[] times(Expr signal, TimeSpan span) {
        Landmarks landmarks = Landmarks.find(List.of(signal), span.from(), span.to());
        return DoubleStream.concat(
                        new SplittableRandom(1).doubles(SAMPLES, span.from(), span.to()),
                        Stream.of(landmarks.switches(), landmarks.peaks(), List.of(span.from(), span.to()))
                                .flatMap(List::stream)
                                .mapToDouble(Double::doubleValue))
                .sorted()
                .toArray();
    }

    private static boolean follows(Evaluator signal, double[] times, TimeSpan span, double step) {
        double missed = 0;
        double whole = 0;
        for (int k = 1; k < times.length; k++) {
            double time = (times[k - 1] + times[k]) / 2;
            double before = span.from() + step * Math.floor((time - span.from()) / step);
            double after = Math.min(span.to(), before + step);
            signal.input(0)[0] = before;
            signal.input(0)[1] = time;
            signal.input(0)[2] = after;
            signal.run(3);
            double[] values = signal.re(0);
            double polygon =
                    values[0] + (time > before ? (values[2] - values[0]) * (time - before) / (after - before) : 0);
            missed += (times[k] - times[k - 1]) * Math.abs(polygon - values[1]);
            whole += (times[k] - times[k - 1]) * Math.abs(values[1]);
        }
        return !(missed > MISS * whole);
    }
}
