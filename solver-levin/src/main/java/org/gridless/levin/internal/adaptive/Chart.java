package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Ball;
import org.gridless.api.domain.Between;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Curve;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.Polygon;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.Integrand;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;

/**
 * A rectangle of (u, v), its map onto a part of the domain, and the integrand there with the Jacobian as a factor.
 *
 * @param x the map's first coordinate, a formula of u and v
 */
record Chart(Interval u, Interval v, Expr x, Expr y, Integrand integrand) {
    /** The samples of a curve or a limit for its checks and its centroid. */
    private static final int OUTLINE = 1024;

    /** Each trapezoid has formulas and workspaces of its own. */
    private static final int MAX_TRAPEZOIDS = 20_000;

    private static final Interval UNIT = Domain.interval(0, 1);

    /** Charts that cover a problem's domain. */
    static List<Chart> cover(OscillatoryIntegral problem) {
        Graph graph = new Graph("u", "v");
        Expr u = graph.variable(0);
        Expr v = graph.variable(1);
        Domain domain = problem.domain();
        if (domain instanceof Box box) {
            return List.of(of(problem, box.ranges().get(0), box.ranges().get(1), u, v, graph.constant(1)));
        }
        if (domain instanceof Ball ball) {
            Expr x = u.times(v.apply(Op.COS)).plus(ball.center().get(0));
            Expr y = u.times(v.apply(Op.SIN)).plus(ball.center().get(1));
            return List.of(of(problem, Domain.interval(0, ball.radius()), Domain.interval(-Math.PI, Math.PI), x, y, u));
        }
        if (domain instanceof Between between) {
            return between(problem, between, graph);
        }
        if (domain instanceof Polygon polygon) {
            return trapezoids(problem, polygon.vertices());
        }
        if (domain instanceof Curve curve) {
            return cone(problem, curve, graph);
        }
        throw new InputException(
                "domain", "an oscillatory integral takes an interval, box, between, polygon, ball or curve");
    }

    /** The point of the domain at (u, v). */
    double[] point(double atU, double atV) {
        Evaluator map = Program.of(x, y).evaluator(1);
        map.input(0)[0] = atU;
        map.input(1)[0] = atV;
        map.run(1);
        return new double[] {map.re(0)[0], map.re(1)[0]};
    }

    private static Chart of(OscillatoryIntegral problem, Interval u, Interval v, Expr x, Expr y, Expr jacobian) {
        Map<String, Expr> coordinates = new LinkedHashMap<>();
        coordinates.put("x", x);
        coordinates.put("y", y);
        return new Chart(
                u, v, x, y, Integrand.of(problem, x.graph(), coordinates).times(jacobian));
    }

    private static List<Chart> between(OscillatoryIntegral problem, Between between, Graph graph) {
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
                .map(range -> between.outer() == 0
                        ? of(problem, range, UNIT, u, inner, height)
                        : of(problem, range, UNIT, inner, u, height))
                .toList();
    }

    /** Cuts at the x of every vertex; between two cuts the edges do not cross, and bound the inside in pairs. */
    private static List<Chart> trapezoids(OscillatoryIntegral problem, List<Polygon.Vertex> vertices) {
        double[] cuts = vertices.stream()
                .mapToDouble(Polygon.Vertex::x)
                .distinct()
                .sorted()
                .toArray();
        List<Chart> charts = new ArrayList<>();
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
                if (charts.size() == MAX_TRAPEZOIDS) {
                    throw new InputException(
                            "domain.polygon", "falls into more than " + MAX_TRAPEZOIDS + " trapezoids");
                }
                Graph graph = new Graph("u", "v");
                Expr u = graph.variable(0);
                double[] low = edges.get(e);
                double[] high = edges.get(e + 1);
                Expr height = u.times(high[1] - low[1] - (high[0] - low[0])).plus(high[0] - low[0]);
                Expr y = u.times(low[1] - low[0]).plus(low[0]).plus(height.times(graph.variable(1)));
                double width = cuts[c + 1] - cuts[c];
                charts.add(of(problem, UNIT, UNIT, u.times(width).plus(cuts[c]), y, height.times(width)));
            }
        }
        return charts;
    }

    private static double height(Polygon.Vertex a, Polygon.Vertex b, double x) {
        return x == b.x() ? b.y() : a.y() + (b.y() - a.y()) * ((x - a.x()) / (b.x() - a.x()));
    }

    /** The cone from the centroid. Its Jacobian keeps its sign, so what it covers outside the curve cancels. */
    private static List<Chart> cone(OscillatoryIntegral problem, Curve curve, Graph graph) {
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
                .map(range -> of(
                        problem,
                        range,
                        UNIT,
                        r.times(dx).plus(centerX),
                        r.times(dy).plus(centerY),
                        jacobian))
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
