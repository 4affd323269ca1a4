package org.gridless.integral.internal.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.BoundaryCurve;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.StateFunction;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.geometry.Arc;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;

/** Cuts an interval or a boundary into segments: at its corners, and where the formulas switch or peak. */
final class Segments {
    /** The samples of a segment, and the most terms that it keeps; the rest must be rounding. */
    private static final int POINTS = 33;

    private static final int TERMS = 24;
    private static final int MAX_HALVINGS = 12;

    /** Against the size of the curve: ends this close are one vertex, and cuts are at least the second share apart. */
    private static final double SAME_VERTEX = 1e-8;

    private static final double LEAST_GAP = 1e-7;

    /** How far beside an arc, against the size, the region is probed for the side it lies on. */
    private static final double PROBE = 1e-6;

    private final Model model;
    private final Run run;
    private final double size;
    private final List<double[]> vertices = new ArrayList<>();
    private final List<Segment> segments = new ArrayList<>();

    private Segments(Model model, double size, Run run) {
        this.model = model;
        this.size = size;
        this.run = run;
    }

    /** The segments of a model's domain, none with an exponent. */
    static List<Segment> of(Model model, Run run) {
        Segments all = new Segments(model, size(model), run);
        if (model.problem().domain() instanceof BoundaryCurve boundary) {
            Shape shape = Shape.of(boundary.region());
            InputException.require(
                    !shape.outline().isEmpty(),
                    "domain.boundary",
                    "must be a region whose outline is known, and inside is not");
            Outlines.closed(shape.outline(), all.size, run).forEach(arc -> all.add(arc, all.turn(arc, shape)));
        } else {
            Interval line = (Interval) model.problem().domain();
            all.add(t -> new double[] {t == 1 ? line.to() : line.from() + t * all.size, 0}, 1);
        }
        return all.segments;
    }

    /** The length of the interval, or the longest side of the box around the boundary. */
    static double size(Model model) {
        Domain domain = model.problem().domain();
        return Shape.of(domain instanceof BoundaryCurve boundary ? boundary.region() : domain)
                .bounds()
                .size();
    }

    private int turn(Arc arc, Shape shape) {
        int votes = 0;
        for (double t : new double[] {0.23, 0.47, 0.81}) {
            double[] at = arc.at(t);
            double[] ahead = arc.at(t + PROBE);
            double scale = PROBE * size / Math.hypot(ahead[0] - at[0], ahead[1] - at[1]);
            double[] right = {scale * (ahead[1] - at[1]), scale * (at[0] - ahead[0])};
            votes += shape.locate(new double[] {at[0] + right[0], at[1] + right[1]})
                    - shape.locate(new double[] {at[0] - right[0], at[1] - right[1]});
        }
        if (votes == 0) {
            throw new InputException(
                    "domain.boundary",
                    "is too thin near " + PointFunction.show(arc.at(0.5)) + " to tell inside from outside");
        }
        return Integer.signum(votes);
    }

    private void add(Arc arc, int turn) {
        NavigableMap<Double, Boolean> cuts = cuts(arc, turn);
        for (double from : cuts.headMap(1.0).keySet()) {
            Map.Entry<Double, Boolean> to = Objects.requireNonNull(cuts.higherEntry(from));
            boolean first = Objects.requireNonNull(cuts.get(from));
            if (first && to.getValue()) {
                fit(arc, from, (from + to.getKey()) / 2, true, turn, 0);
                fit(arc, to.getKey(), (from + to.getKey()) / 2, true, turn, 0);
            } else {
                fit(
                        arc,
                        to.getValue() ? to.getKey() : from,
                        to.getValue() ? from : to.getKey(),
                        first || to.getValue(),
                        turn,
                        0);
            }
        }
    }

    /** The parameters at which an arc is cut, each with whether the solution may be singular there. */
    private NavigableMap<Double, Boolean> cuts(Arc arc, int turn) {
        List<Expr> formulas = alongArc(arc, turn);
        Landmarks landmarks = Landmarks.find(formulas, 0, 1).warn(run);
        boolean corner = !closesSmoothly(arc) || !Landmarks.switchesOf(formulas).isEmpty();
        NavigableMap<Double, Boolean> cuts = new TreeMap<>(Map.of(0.0, corner, 1.0, corner));
        Stream<Double> hints = model.problem().breakpoints().stream().map(x -> (x - arc.at(0)[0]) / size);
        Stream.of(hints, landmarks.switches().stream(), landmarks.singular().stream())
                .flatMap(places -> places)
                .forEach(t -> cut(cuts, t, true));
        landmarks.grading().forEach(t -> cut(cuts, t, false));
        if (!corner && cuts.size() == 2) {
            cuts.put(0.5, false);
        }
        return cuts;
    }

    private static void cut(NavigableMap<Double, Boolean> cuts, double t, boolean singular) {
        if (t > 0 && t < 1 && cuts.subMap(t - LEAST_GAP, t + LEAST_GAP).isEmpty()) {
            cuts.put(t, singular);
        }
    }

    /** Whether the arc is a whole closed curve, which has no corner where it closes. */
    private static boolean closesSmoothly(Arc arc) {
        double[] start = arc.at(0);
        double[] after = arc.at(PROBE);
        double[] before = arc.at(1 - PROBE);
        double straight = Math.hypot(after[0] - before[0], after[1] - before[1]);
        double bend = Math.hypot(after[0] + before[0] - 2 * start[0], after[1] + before[1] - 2 * start[1]);
        return bend < 1e-4 * straight;
    }

    /** The parts of the formulas that depend on one of the two points alone, as formulas of the arc's parameter. */
    private List<Expr> alongArc(Arc arc, int turn) {
        Layout layout = model.layout();
        Graph graph = new Graph("t");
        Expr t = graph.variable(0);
        List<Expr> meanings = new ArrayList<>(Collections.nCopies(layout.variables(), graph.constant(1)));
        for (int axis = 0; axis < layout.axes(); axis++) {
            int a = axis;
            Expr value = layout.axes() == 1
                    ? t.times(size).plus(arc.at(0)[0])
                    : graph.call(
                            Field.of(at -> a < 2 ? arc.at(at)[a] : turn * roughNormal(arc, at)[a - 2]), List.of(t));
            meanings.set(a, value);
            meanings.set(layout.xi(a), value);
        }
        Predicate<Expr> alone =
                node -> !StateFunction.holdsUnknown(node, layout) && model.holdsPoint(node) != model.holdsXi(node);
        Set<Expr> parts = new LinkedHashSet<>(model.formulas());
        model.graph().below(model.formulas()).stream()
                .filter(alone.negate())
                .forEach(node -> parts.addAll(node.arguments()));
        return Stream.concat(
                        Stream.of(t),
                        parts.stream()
                                .filter(alone)
                                .filter(node -> node.op() != Op.VARIABLE)
                                .map(node -> graph.adopt(node, meanings)))
                .toList();
    }

    /** The normal to the right, good enough to find where a formula of the normal switches. */
    private static double[] roughNormal(Arc arc, double t) {
        double[] a = arc.at(Math.max(0, t - 1e-5));
        double[] b = arc.at(Math.min(1, t + 1e-5));
        double scale = 1 / Math.hypot(b[0] - a[0], b[1] - a[1]);
        return new double[] {scale * (b[1] - a[1]), scale * (a[0] - b[0])};
    }

    private void fit(Arc arc, double anchor, double end, boolean graded, int turn, int halvings) {
        double[] t = Chebyshev.points(POINTS);
        double[][] series = new double[2][POINTS];
        double[] start = arc.at(anchor);
        for (int j = 0; j < POINTS; j++) {
            double[] point = arc.at(j == POINTS - 1 ? end : anchor + (end - anchor) * (1 + t[j]) / 2);
            series[0][j] = point[0] - start[0];
            series[1][j] = point[1] - start[1];
        }
        Chebyshev.transform(series[0], series[1]);
        double noise = 2 * Math.ulp(size + Math.hypot(start[0], start[1]));
        int length = POINTS;
        while (length > 2 && Math.hypot(series[0][length - 1], series[1][length - 1]) <= noise) {
            length--;
        }
        if (length <= TERMS) {
            int kept = length == 2 ? 2 : length + 1;
            double[][] terms = {Arrays.copyOf(series[0], kept), Arrays.copyOf(series[1], kept)};
            for (int axis = 0; axis < 2 && kept == 2; axis++) {
                terms[axis][1] = (arc.at(end)[axis] - start[axis]) / 2;
            }
            int[] ends = {vertex(start), vertex(arc.at(end))};
            segments.add(new Segment(start, terms, ends, graded ? Segment.GRADING : 1, end > anchor ? turn : -turn, 0));
        } else if (halvings < MAX_HALVINGS) {
            fit(arc, anchor, (anchor + end) / 2, graded, turn, halvings + 1);
            fit(arc, (anchor + end) / 2, end, false, turn, halvings + 1);
        } else {
            throw new InputException(
                    "domain.boundary",
                    "is not smooth in its parameter near " + PointFunction.show(start)
                            + "; state it as a curve with a smooth one");
        }
    }

    private int vertex(double[] point) {
        for (int v = 0; v < vertices.size(); v++) {
            if (Math.hypot(vertices.get(v)[0] - point[0], vertices.get(v)[1] - point[1]) <= SAME_VERTEX * size) {
                return v;
            }
        }
        vertices.add(point);
        return vertices.size() - 1;
    }
}
