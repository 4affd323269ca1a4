package org.gridless.meshless.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Formula;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.clip.Space;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.geometry.PointFunction;

/**
 * Finds where a formula has a spike that is far narrower than the nodes' spacing. Two rounds of refinement that both
 * miss it would agree on a wrong answer. Candidates come from the formula's structure, one axis after another.
 */
public final class Spots {
    private static final int MAX_CANDIDATES = 4000;

    /** A spike is sought down to 2^-RUNGS spacings. */
    private static final int RUNGS = 20;

    private static final double SLOPE = 0.25;

    /** The times of the search, as shares of the span. */
    private static final List<Double> SHARES = List.of(0.0, 0.31, 0.67, 1.0);

    private final Layout layout;
    private final int d;

    private final List<Spot> found = new ArrayList<>();

    private double time;

    private record Spot(double[] center, double width) {}

    /** Searches some formulas on the volume, and the outline's data on its boundary, at a few times. */
    public Spots(Layout layout, List<Expr> inside, Optional<TimeSpan> span) {
        this.layout = layout;

        d = layout.boundary().dimension();
        for (double share : span.isPresent() ? SHARES : List.of(0.0)) {
            time = span.map(known -> known.from() + share * (known.to() - known.from()))
                    .orElse(0.0);
            search(inside);
        }
    }

    private void search(List<Expr> inside) {
        inside.stream().distinct().forEach(formula -> search(formula, -1));
        List<Expr> data = layout.outline().data();
        for (int k = 0; k < data.size(); k++) {
            // The boundary is cut wherever a branch changes.
            if (!Landmarks.decaysOf(List.of(data.get(k))).isEmpty()) {
                search(data.get(k), k * (layout.outline().places().size() + 1) / data.size());
            }
        }
    }

    /** Nodes that resolve the spikes, if there are any. */
    public Optional<NodeSet> resolved() {
        ToDoubleFunction<double[]> spacing = point -> {
            double h = layout.spacing().applyAsDouble(point);
            for (Spot spot : found) {
                h = Math.min(h, Math.max(spot.width() / 2, SLOPE * Space.distance(point, spot.center())));
            }
            return h;
        };
        return found.isEmpty()
                ? Optional.empty()
                : Optional.of(NodeSet.spacing(Formula.of(layout.toUser(layout.field(spacing)))));
    }

    /** Warns of the first, for nodes that the user chose. */
    public void warn(Run run) {
        found.stream()
                .findFirst()
                .ifPresent(spot -> run.warn(String.format(
                        Locale.ROOT,
                        "a formula has a feature of width %.1g near %s, which the nodes do not resolve and may miss; grade them, or leave them out",
                        2 * spot.width(),
                        PointFunction.show(Arrays.copyOf(Space.step(spot.center(), 1, layout.origin()), d)))));
    }

    /** A negative label stands for the volume. */
    private void search(Expr formula, int label) {
        List<Expr> arguments = new ArrayList<>(Landmarks.switchesOf(List.of(formula)));
        arguments.addAll(Landmarks.decaysOf(List.of(formula)));
        if (arguments.isEmpty()) {
            return;
        }
        List<double[]> candidates = List.of(new double[3]);
        for (int a = 0; a < d; a++) {
            int axis = a;
            candidates = candidates.stream()
                    .flatMap(point -> marks(arguments, point, axis))
                    .limit(MAX_CANDIDATES)
                    .toList();
        }
        Evaluator values = Program.of(formula).evaluator(2 * RUNGS + 1);
        for (double[] candidate : candidates) {
            if (label < 0 && layout.boundary().encloses(candidate)) {
                examine(values, candidate, new double[3]);
            } else {
                List<Facet> facets = label < 0
                        ? layout.boundary().near(candidate, layout.spacing().applyAsDouble(candidate))
                        : layout.boundary().facets();
                facets.stream()
                        .filter(facet -> label < 0 || facet.label() == label)
                        .min(Comparator.comparingDouble(facet -> Space.distance(facet.nearest(candidate), candidate)))
                        .ifPresent(
                                facet -> examine(values, facet.onBoundary(facet.nearest(candidate)), facet.normal()));
            }
        }
    }

    /** The zeros and extrema of the arguments on a line; without any, the point itself. */
    private Stream<double[]> marks(List<Expr> arguments, double[] point, int axis) {
        Graph line = new Graph("s");
        double half = layout.boundary().bounds().side(axis) / 2;
        List<Expr> meanings = new ArrayList<>();
        for (int a = 0; a < d; a++) {
            meanings.add(
                    a == axis
                            ? line.variable(0).times(half).plus(layout.origin()[a])
                            : line.constant(point[a] + layout.origin()[a]));
        }
        meanings.addAll(List.of(line.constant(time), line.constant(1)));
        meanings.addAll(Collections.nCopies(d, line.constant(0)));
        // A little beyond the ends, for a spike on the boundary.
        Landmarks landmarks = Landmarks.find(
                arguments.stream()
                        .map(argument -> line.constant(1).over(line.adopt(argument, meanings)))
                        .toList(),
                -1.01,
                1.01);
        // On a line that only touches a spot, rounding makes a crowd of zeros.
        Set<Long> taken = new HashSet<>();
        List<double[]> marks = Stream.concat(landmarks.peaks().stream(), landmarks.switches().stream())
                .filter(s -> taken.add(Math.round(s * 1e7)))
                .map(s -> Space.step(point, s * half, Space.axis(axis, 1)))
                .toList();
        return marks.isEmpty() ? Stream.of(point) : marks.stream();
    }

    private void examine(Evaluator values, double[] point, double[] normal) {
        double h = layout.spacing().applyAsDouble(point);
        double width = h;
        for (int axis = 0; axis < d; axis++) {
            for (int p = 0; p <= 2 * RUNGS; p++) {
                for (int a = 0; a < d; a++) {
                    double offset = a != axis || p == 2 * RUNGS ? 0 : Math.scalb(p % 2 == 0 ? h : -h, -(p / 2));
                    values.input(a)[p] = point[a] + offset + layout.origin()[a];
                    values.input(d + 2 + a)[p] = normal[a];
                }
                values.input(d)[p] = time;
                values.input(d + 1)[p] = 1;
            }
            values.run(2 * RUNGS + 1);
            width = Math.min(width, h * width(values.re(0)));
        }
        double narrowest = width;
        if (width <= h / 4
                && found.stream()
                        .noneMatch(spot -> Space.distance(spot.center(), point) < 2 * spot.width()
                                && spot.width() < 2 * narrowest)) {
            found.add(new Spot(point, width));
        }
    }

    /**
     * From the values at ±1, ±1/2, ±1/4 and so on, and last at 0: the least distance over which they make a third of
     * their whole change. It is 1 unless they are level far out, and alike on both sides, as beside no jump or cusp.
     */
    private static double width(double[] values) {
        double center = values[2 * RUNGS];
        double swing = 0;
        for (int p = 0; p < 2 * RUNGS; p++) {
            swing = Math.max(swing, Math.abs(values[p] - center));
        }
        double far =
                Math.abs(values[0] - values[2]) + Math.abs(values[1] - values[3]) + Math.abs(values[0] - values[1]);
        if (!(far < 0.1 * swing && swing > 1e-6 * Math.abs(center))) {
            return 1;
        }
        int p = 2 * RUNGS - 1;
        while (Math.abs(values[p] - center) < swing / 3) {
            p--;
        }
        return p / 2 == RUNGS - 1 ? 1 : Math.scalb(1.0, -(p / 2));
    }
}
