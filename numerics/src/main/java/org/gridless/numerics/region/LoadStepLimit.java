package org.gridless.numerics.region;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Points;
import org.gridless.numerics.engine.StepHalving;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.Space;

/** Finds a step that follows the loads. Two runs that both step over a pulse, or alias a vibration, would agree on a wrong answer. */
public final class LoadStepLimit {
    private static final int PLACES = 5;
    private static final int SAMPLES = 1000;

    /** The share of a load's integral that its polygon may miss. */
    private static final double MISS = 0.2;

    private LoadStepLimit() {}

    /** The first of a step's halves, quarters and so on that follows each of a form's formulas at a few places. */
    public static double step(Form form, NodeLayout layout, TimeSpan span, double longest, Run run) {
        double least = (span.to() - span.from()) / StepHalving.MAX_STEPS;
        Graph graph = new Graph("t");
        List<Expr> signals = new ArrayList<>();
        List<Expr> inside = Stream.concat(form.sourceTerms(), form.flux.formulas.stream())
                .filter(formula -> formula.dependsOn(form.variables.time()))
                .toList();
        for (int node : places(layout, span, inside, layout.cloud().points, new double[3])) {
            signals.addAll(at(inside, graph, layout, layout.cloud().at(node), new double[3]));
        }
        for (int label = 0; label < form.conditions.size(); label++) {
            int own = label;
            List<Facet> walls = layout.boundary().facets().stream()
                    .filter(facet -> facet.label() == own)
                    .toList();
            if (walls.isEmpty()) {
                continue;
            }
            Points spots = new Points(form.dimension);
            // Off the centroids, where a load is likely to have a zero.
            walls.forEach(wall -> spots.add(Arrays.copyOf(
                    Space.step(wall.centroid(), 0.34, Space.minus(wall.vertices()[0], wall.centroid())),
                    form.dimension)));
            for (int k : places(
                    layout,
                    span,
                    form.conditions.get(label).formulas,
                    spots,
                    walls.get(0).normal())) {
                signals.addAll(at(
                        form.conditions.get(label).formulas,
                        graph,
                        layout,
                        Space.point(spots, k),
                        walls.get(k).normal()));
            }
        }
        double step = longest;
        for (Expr signal : signals.stream()
                .filter(signal -> !signal.isConstant())
                .distinct()
                .toList()) {
            double[] times = times(signal, span, run);
            Evaluator evaluator = Program.of(signal).evaluator(3);
            while (step > least && !follows(evaluator, times, span, step)) {
                step /= 2;
            }
        }
        return step;
    }

    /** The numbers of a few of some points, and of those at which some loads are largest in their pulses. */
    private static int[] places(NodeLayout layout, TimeSpan span, List<Expr> loads, Points points, double[] normal) {
        IntStream.Builder found = IntStream.builder();
        IntStream.range(0, PLACES).forEach(k -> found.add((int) (points.count() * (k + 0.5) / PLACES)));
        for (Expr load : loads.stream()
                .filter(load -> load.dependsOn(layout.outline().variables().time()))
                .toList()) {
            Sampler sampler = layout.sampler(load);
            for (double time : PeakFinder.times(load, layout, Optional.of(span))) {
                if (sampler.probe(points, time, null, normal)) {
                    double[] values = sampler.get(0);
                    IntStream.range(0, points.count())
                            .reduce((p, q) -> Math.abs(values[q]) > Math.abs(values[p]) ? q : p)
                            .ifPresent(found::add);
                }
            }
        }
        return found.build().distinct().toArray();
    }

    private static List<Expr> at(List<Expr> formulas, Graph graph, NodeLayout layout, double[] point, double[] normal) {
        IntFunction<Expr> place = a -> graph.constant(point[a] + layout.origin()[a]);
        return formulas.stream()
                .map(formula -> layout.outline().variables().adopt(formula, graph, place, graph.variable(0), normal))
                .toList();
    }

    /** The ends, the landmarks, and random times. */
    private static double[] times(Expr signal, TimeSpan span, Run run) {
        Landmarks landmarks = Landmarks.find(List.of(signal), span.from(), span.to(), Landmarks.USUAL_KNOTS, 1)
                .warn(run);
        return DoubleStream.concat(
                        new SplittableRandom(1).doubles(SAMPLES, span.from(), span.to()),
                        Stream.of(
                                        landmarks.switches(),
                                        landmarks.peaks(),
                                        landmarks.grading(),
                                        List.of(span.from(), span.to()))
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
