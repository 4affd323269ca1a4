package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Ball;
import org.gridless.api.domain.Between;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Combination;
import org.gridless.api.domain.Curve;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Extrusion;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.Polygon;
import org.gridless.api.field.Field;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.patches.CurvedBox;
import org.gridless.numerics.patches.Patches;

/**
 * A map of a box of parameters onto a part of a domain.
 *
 * @param formulas the coordinates; on a ball, also r² and R² - r²
 */
record Mapping(List<Interval> ranges, List<Expr> formulas, Expr jacobian) {
    /** The samples of a curve or a limit for its checks and its centroid. */
    private static final int OUTLINE = 1024;

    /** Each trapezoid has formulas and workspaces of its own. */
    private static final int MAX_TRAPEZOIDS = 20_000;

    private static final Interval UNIT = Domain.interval(0, 1);

    /** Maps that cover any domain but a ball, a cylinder, and a solid that is known by its facets. */
    static List<Mapping> cover(Domain domain) {
        if (domain instanceof Extrusion extrusion) {
            return cover(extrusion.base(), 3).stream()
                    .map(map -> map.extruded(extrusion.z()))
                    .toList();
        }
        return cover(domain, domain.dimension());
    }

    /**
     * Polar coordinates on a ball, which is the domain or its base.
     *
     * @param rootAtRim whether the outer half of the radius is R(1 - u²), in which a root of R² - r² is smooth
     */
    static List<Mapping> ofBall(Ball ball, Domain domain, boolean rootAtRim) {
        Graph graph = parameters(domain.dimension());
        Expr u = graph.variable(0);
        double radius = ball.radius();
        List<Mapping> maps = new ArrayList<>();
        maps.add(polar(
                ball,
                Domain.interval(0, rootAtRim ? 0.75 * radius : radius),
                u,
                graph.constant(1),
                graph.constant(radius).minus(u).times(u.plus(radius))));
        if (rootAtRim) {
            Expr square = u.power(2);
            maps.add(polar(
                    ball,
                    Domain.interval(0, 0.5),
                    graph.constant(1).minus(square).times(radius),
                    u.times(2 * radius),
                    square.times(graph.constant(2).minus(square)).times(radius * radius)));
        }
        return domain instanceof Extrusion extrusion
                ? maps.stream().map(map -> map.extruded(extrusion.z())).toList()
                : maps;
    }

    private static Mapping polar(Ball ball, Interval range, Expr r, Expr slope, Expr gap) {
        Graph graph = r.graph();
        Expr azimuth = graph.variable(1);
        Expr across = ball.dimension() == 2 ? r : r.times(graph.variable(2).apply(Op.SIN));
        List<Interval> ranges = new ArrayList<>(List.of(range, Domain.interval(-Math.PI, Math.PI)));
        List<Expr> formulas = new ArrayList<>(List.of(
                across.times(azimuth.apply(Op.COS)).plus(ball.center().get(0)),
                across.times(azimuth.apply(Op.SIN)).plus(ball.center().get(1))));
        if (ball.dimension() == 3) {
            ranges.add(Domain.interval(0, Math.PI));
            formulas.add(
                    r.times(graph.variable(2).apply(Op.COS)).plus(ball.center().get(2)));
        }
        formulas.addAll(List.of(r.power(2), gap));
        return new Mapping(ranges, formulas, slope.times(ball.dimension() == 2 ? r : r.times(across)));
    }

    private static List<Mapping> cover(Domain domain, int variables) {
        Graph graph = parameters(variables);
        if (domain instanceof Box box) {
            List<Expr> axes = IntStream.range(0, box.dimension())
                    .mapToObj(graph::variable)
                    .toList();
            return List.of(new Mapping(box.ranges(), axes, graph.constant(1)));
        }
        if (domain instanceof Between between) {
            return between(between, graph);
        }
        if (domain instanceof Polygon polygon) {
            return trapezoids(polygon.vertices(), variables);
        }
        if (domain instanceof Curve curve) {
            return cone(curve, graph);
        }
        if (domain instanceof Combination && !Shape.of(domain).outline().isEmpty()) {
            return Patches.of(domain).stream()
                    .map(patch -> of(patch, parameters(variables)))
                    .toList();
        }
        throw new InputException(
                "domain",
                "an integral needs an interval, a path, or a region whose boundary is known; not a surface, and not inside");
    }

    private static Graph parameters(int count) {
        return new Graph(Arrays.copyOf(new String[] {"u", "v", "w"}, count));
    }

    private static Mapping of(Interval u, Interval v, Expr x, Expr y, Expr jacobian) {
        return new Mapping(List.of(u, v), List.of(x, y), jacobian);
    }

    /** A patch of a combination, whose limits are known only by their values. */
    private static Mapping of(CurvedBox patch, Graph graph) {
        CurvedBox.Level outer = patch.levels().get(0);
        double[] range = outer.limits().at(new double[2]);
        Expr u = graph.variable(0);
        Expr share = outer.rootEnds() ? u.times(Math.PI / 2).apply(Op.SIN).power(2) : u;
        Expr along = share.times(range[1] - range[0]).plus(range[0]);
        Map<Double, double[]> known = new ConcurrentHashMap<>();
        DoubleFunction<double[]> limits = at -> known.computeIfAbsent(at, t -> {
            double[] point = new double[2];
            point[outer.axis()] = outer.place(range, t);
            return patch.levels().get(1).limits().at(point);
        });
        Expr lower = graph.call(Field.of(t -> limits.apply(t)[0]), List.of(u));
        Expr height = graph.call(Field.of(t -> limits.apply(t)[1]), List.of(u)).minus(lower);
        Expr across = lower.plus(height.times(graph.variable(1)));
        Expr jacobian = height.times(along.derivative(u).orElseThrow());
        return outer.axis() == 0 ? of(UNIT, UNIT, along, across, jacobian) : of(UNIT, UNIT, across, along, jacobian);
    }

    private Mapping extruded(Interval z) {
        List<Expr> more = new ArrayList<>(formulas);
        more.add(2, jacobian.graph().variable(2));
        return new Mapping(List.of(ranges.get(0), ranges.get(1), z), more, jacobian);
    }

    private static List<Mapping> between(Between between, Graph graph) {
        Expr u = graph.variable(0);
        String key = "domain.between." + (between.outer() == 0 ? "y" : "x");
        Map<String, Expr> outer = Map.of(between.outer() == 0 ? "x" : "y", u);
        Expr lower = graph.parse(between.lower(), key + ".0", outer);
        Expr upper = graph.parse(between.upper(), key + ".1", outer);
        Expr height = upper.minus(lower);
        double[] heights = outline(height, between.range(), key);
        double largest = Arrays.stream(heights).map(Math::abs).max().orElseThrow();
        if (Arrays.stream(heights).anyMatch(h -> h < -1e-9 * largest)) {
            throw new InputException(key, "the lower limit lies above the upper one on part of the range");
        }
        Expr inner = lower.plus(height.times(graph.variable(1)));
        return pieces(List.of(lower, upper), between.range()).stream()
                .map(range ->
                        between.outer() == 0 ? of(range, UNIT, u, inner, height) : of(range, UNIT, inner, u, height))
                .toList();
    }

    /** Cuts at the x of every vertex; between two cuts the edges do not cross, and bound the inside in pairs. */
    private static List<Mapping> trapezoids(List<Polygon.Vertex> vertices, int variables) {
        double[] cuts = vertices.stream()
                .mapToDouble(Polygon.Vertex::x)
                .distinct()
                .sorted()
                .toArray();
        List<Mapping> maps = new ArrayList<>();
        for (int c = 0; c + 1 < cuts.length; c++) {
            List<double[]> edges = new ArrayList<>();
            for (int k = 0; k < vertices.size(); k++) {
                Polygon.Vertex a = vertices.get(k);
                Polygon.Vertex b = vertices.get((k + 1) % vertices.size());
                if (Math.min(a.x(), b.x()) <= cuts[c] && Math.max(a.x(), b.x()) >= cuts[c + 1]) {
                    edges.add(new double[] {height(a, b, cuts[c]), height(a, b, cuts[c + 1])});
                }
            }
            edges.sort(Comparator.comparingDouble(edge -> edge[0] + edge[1]));
            for (int e = 0; e < edges.size(); e += 2) {
                if (maps.size() == MAX_TRAPEZOIDS) {
                    throw new InputException(
                            "domain.polygon", "falls into more than " + MAX_TRAPEZOIDS + " trapezoids");
                }
                Graph graph = parameters(variables);
                Expr u = graph.variable(0);
                double[] low = edges.get(e);
                double[] high = edges.get(e + 1);
                Expr height = u.times(high[1] - low[1] - (high[0] - low[0])).plus(high[0] - low[0]);
                Expr y = u.times(low[1] - low[0]).plus(low[0]).plus(height.times(graph.variable(1)));
                double width = cuts[c + 1] - cuts[c];
                maps.add(of(UNIT, UNIT, u.times(width).plus(cuts[c]), y, height.times(width)));
            }
        }
        return maps;
    }

    private static double height(Polygon.Vertex a, Polygon.Vertex b, double x) {
        return x == b.x() ? b.y() : a.y() + (b.y() - a.y()) * ((x - a.x()) / (b.x() - a.x()));
    }

    /** The cone from the centroid. Its Jacobian keeps its sign, so what it covers outside the curve cancels. */
    private static List<Mapping> cone(Curve curve, Graph graph) {
        Expr s = graph.variable(0);
        Expr r = graph.variable(1);
        Expr x = graph.parse(curve.x(), "domain.curve.x", Map.of("s", s));
        Expr y = graph.parse(curve.y(), "domain.curve.y", Map.of("s", s));
        double[] xs = outline(x, curve.range(), "domain.curve.x");
        double[] ys = outline(y, curve.range(), "domain.curve.y");
        requireClosed(x, y, curve.range(), xs, ys);
        double area = 0;
        double momentX = 0;
        double momentY = 0;
        for (int k = 0; k < OUTLINE; k++) {
            int next = (k + 1) % OUTLINE;
            double cross = (xs[k] - xs[0]) * (ys[next] - ys[0]) - (xs[next] - xs[0]) * (ys[k] - ys[0]);
            area += cross;
            momentX += cross * (xs[k] + xs[next] - 2 * xs[0]) / 3;
            momentY += cross * (ys[k] + ys[next] - 2 * ys[0]) / 3;
        }
        double centerX = xs[0] + momentX / area;
        double centerY = ys[0] + momentY / area;
        Expr dx = x.plus(-centerX);
        Expr dy = y.plus(-centerY);
        Supplier<InputException> opaque =
                () -> new InputException("domain.curve", "needs formulas, for their derivatives");
        Expr jacobian = dx.times(y.derivative(s).orElseThrow(opaque))
                .minus(dy.times(x.derivative(s).orElseThrow(opaque)))
                .times(r.times(Math.signum(area)));
        return pieces(List.of(x, y), curve.range()).stream()
                .map(range ->
                        of(range, UNIT, r.times(dx).plus(centerX), r.times(dy).plus(centerY), jacobian))
                .toList();
    }

    private static void requireClosed(Expr x, Expr y, Interval range, double[] xs, double[] ys) {
        Evaluator ends = Program.of(x, y).evaluator(2);
        ends.input(0)[0] = range.from();
        ends.input(0)[1] = range.to();
        ends.run(2);
        double gap = Math.hypot(ends.re(0)[1] - ends.re(0)[0], ends.re(1)[1] - ends.re(1)[0]);
        double extent = IntStream.range(0, OUTLINE)
                .mapToDouble(k -> Math.hypot(xs[k] - xs[0], ys[k] - ys[0]))
                .max()
                .orElseThrow();
        if (!(gap <= 1e-13 * (extent + Math.hypot(xs[0], ys[0])))) {
            throw new InputException(
                    "domain.curve", "is not closed: its ends lie " + AccuracyCheck.show(gap) + " apart");
        }
        try {
            new Polygon(IntStream.range(0, OUTLINE)
                    .mapToObj(k -> new Polygon.Vertex(xs[k], ys[k]))
                    .toList());
        } catch (InputException e) {
            throw new InputException("domain.curve", "crosses itself, runs round more than once, or encloses no area");
        }
    }

    /** A formula of the first variable, at the middles of equal steps. */
    private static double[] outline(Expr formula, Interval range, String key) {
        Evaluator values = Program.of(formula).evaluator(OUTLINE);
        Arrays.setAll(values.input(0), k -> range.from() + (range.to() - range.from()) * (k + 0.5) / OUTLINE);
        values.run(OUTLINE);
        if (formula.isComplex() || !Arrays.stream(values.re(0)).allMatch(Double::isFinite)) {
            throw new InputException(key, "must be real and finite over the whole range");
        }
        return values.re(0);
    }

    /** A range, cut where formulas of it change their branch. */
    private static List<Interval> pieces(List<Expr> formulas, Interval range) {
        List<Interval> pieces = new ArrayList<>();
        double from = range.from();
        for (double cut : Landmarks.find(formulas, range.from(), range.to()).switches()) {
            pieces.add(Domain.interval(from, cut));
            from = cut;
        }
        pieces.add(Domain.interval(from, range.to()));
        return pieces;
    }
}
