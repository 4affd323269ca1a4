package org.gridless.numerics.patches;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.domain.Between;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Combination;
import org.gridless.api.domain.Curve;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.Polygon;
import org.gridless.api.field.Formula;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.geometry.Arc;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Shape;

/**
 * Cuts a plane domain into regions between two graphs: at every corner, crossing of two boundaries and vertical tangent.
 * The boundaries of all its parts are taken as they are, and the shape says which gaps between them are inside.
 */
final class PlaneCutter {
    private static final int SAMPLES = 256;

    private final List<Branch> graphs = new ArrayList<>();
    private final TreeSet<Double> cuts = new TreeSet<>();
    private final Shape shape;
    private final double tolerance;
    private int parts;

    /** The parts from this one on are seams, which divide the domain and do not bound it. */
    private int firstSeam;

    /** A piece of a boundary on which x increases, from the parameter {@code start} to {@code end}. */
    private record Branch(int part, Arc arc, double start, double end, double left, double right) {
        double y(double x) {
            return arc.at(zero(t -> arc.at(t)[0] - x, start, end))[1];
        }
    }

    private record Gap(Branch lower, Branch upper) {}

    private PlaneCutter(Shape shape) {
        this.shape = shape;
        Bounds bounds = shape.bounds();
        double far = Math.max(Math.max(-bounds.min(0), bounds.max(0)), Math.max(-bounds.min(1), bounds.max(1)));
        tolerance = 1e-14 * bounds.size() + 16 * Math.ulp(far);
    }

    static List<CurvedBox> cut(Domain domain, Shape shape, List<Arc> seams) {
        PlaneCutter cutter = new PlaneCutter(shape);
        cutter.collect(domain);
        cutter.firstSeam = cutter.parts;
        for (Arc seam : seams) {
            cutter.addMonotone(seam, 0, 1, SAMPLES);
            cutter.parts++;
        }
        List<Branch> graphs = cutter.graphs;
        for (int i = 0; i < graphs.size(); i++) {
            for (int j = 0; j < i; j++) {
                if (graphs.get(i).part() != graphs.get(j).part()) {
                    cutter.addCrossings(graphs.get(i), graphs.get(j));
                }
            }
        }
        return cutter.sweep();
    }

    /** A region between two formulas, cut where one of them switches. */
    static List<CurvedBox> strips(Between between, Bounds bounds) {
        List<Arc> arcs = Shape.of(between).outline();
        Interval range = between.range();
        int outer = between.outer();
        CurvedBox.Limits limits = point -> {
            double t = (point[outer] - range.from()) / (range.to() - range.from());
            return new double[] {arcs.get(0).at(t)[1 - outer], arcs.get(1).at(t)[1 - outer]};
        };
        List<Double> kinks = kinks(between);
        return IntStream.range(1, kinks.size())
                .mapToObj(k ->
                        box(outer, along(range, kinks.get(k - 1)), along(range, kinks.get(k)), limits, bounds.size()))
                .toList();
    }

    private static double along(Interval range, double share) {
        return share == 1 ? range.to() : range.from() + share * (range.to() - range.from());
    }

    /** The parameters, 0 and 1 included, at which the formulas of a boundary switch. */
    private static List<Double> kinks(Domain part) {
        if (part instanceof Between b) {
            return kinks(b.outer() == 0 ? "x" : "y", b.range(), b.lower(), b.upper());
        }
        return part instanceof Curve c ? kinks("s", c.range(), c.x(), c.y()) : List.of(0.0, 1.0);
    }

    private static List<Double> kinks(String variable, Interval range, Formula... formulas) {
        Graph graph = new Graph(variable);
        List<Expr> parsed = Stream.of(formulas)
                .map(formula -> graph.parse(formula, "domain"))
                .toList();
        Stream<Double> inner = Landmarks.find(parsed, range.from(), range.to()).switches().stream()
                .map(place -> (place - range.from()) / (range.to() - range.from()))
                .filter(share -> share > 1e-12 && share < 1 - 1e-12);
        return Stream.concat(Stream.of(0.0, 1.0), inner).sorted().toList();
    }

    private void collect(Domain domain) {
        if (domain instanceof Combination combination) {
            combination.parts().forEach(this::collect);
            return;
        }
        List<Arc> outline = Shape.of(domain).outline();
        if (outline.isEmpty()) {
            throw Patches.cannotCut();
        }
        List<Double> kinks = kinks(domain);
        for (Arc arc : outline) {
            for (int k = 1; k < kinks.size(); k++) {
                addMonotone(
                        arc,
                        kinks.get(k - 1),
                        kinks.get(k),
                        domain instanceof Polygon || domain instanceof Box ? 1 : SAMPLES);
            }
        }
        parts++;
    }

    private void addMonotone(Arc arc, double from, double to, int samples) {
        double step = (to - from) / samples;
        double start = from;
        double heading = 0;
        // The first and last steps are short, so that a turn just inside an end is seen.
        double[] t = IntStream.rangeClosed(-1, samples + 1)
                .mapToDouble(k ->
                        k < 0 ? from : k > samples ? to : from + step * Math.max(1e-3, Math.min(samples - 1e-3, k)))
                .toArray();
        for (int k = 1; k < t.length; k++) {
            double change = arc.at(t[k])[0] - arc.at(t[k - 1])[0];
            if (Math.abs(change) > tolerance) {
                if (heading * change < 0) {
                    double turn = extremum(arc, heading, Math.max(start, t[Math.max(0, k - 3)]), t[k]);
                    addBranch(arc, start, turn);
                    start = turn;
                }
                heading = Math.signum(change);
            }
        }
        addBranch(arc, start, to);
    }

    private static double extremum(Arc arc, double heading, double from, double to) {
        double a = from;
        double b = to;
        for (int step = 0; step < 90; step++) {
            double third = (b - a) / 3;
            if (heading * arc.at(a + third)[0] > heading * arc.at(b - third)[0]) {
                b -= third;
            } else {
                a += third;
            }
        }
        return a;
    }

    private void addBranch(Arc arc, double from, double to) {
        double first = arc.at(from)[0];
        double second = arc.at(to)[0];
        addCut(first);
        addCut(second);
        if (Math.abs(second - first) > tolerance) {
            graphs.add(
                    first < second
                            ? new Branch(parts, arc, from, to, first, second)
                            : new Branch(parts, arc, to, from, second, first));
        }
    }

    private void addCut(double x) {
        if (cuts.subSet(x - tolerance, true, x + tolerance, true).isEmpty()) {
            cuts.add(x);
        }
    }

    private void addCrossings(Branch first, Branch second) {
        double left = Math.max(first.left(), second.left());
        double right = Math.min(first.right(), second.right());
        DoubleUnaryOperator apart = x -> first.y(x) - second.y(x);
        double lastX = left;
        double last = 0;
        for (int k = 0; k <= SAMPLES && right - left > tolerance; k++) {
            double share = Math.pow(Math.sin(Math.PI * k / (2 * SAMPLES)), 2);
            double x = left + (right - left) * Math.max(1e-9, Math.min(1 - 1e-9, share));
            double value = apart.applyAsDouble(x);
            if (Math.abs(value) > 1e4 * tolerance) {
                if (value * last < 0) {
                    addCut(zero(apart, lastX, x));
                }
                last = value;
                lastX = x;
            }
        }
    }

    /** A zero between two places, by the Illinois rule; the better end if the signs there agree. */
    private static double zero(DoubleUnaryOperator function, double from, double to) {
        double a = from;
        double b = to;
        double fa = function.applyAsDouble(a);
        double fb = function.applyAsDouble(b);
        if (Math.signum(fa) * Math.signum(fb) >= 0) {
            return Math.abs(fa) < Math.abs(fb) ? a : b;
        }
        for (int step = 0; step < 200 && fb != 0; step++) {
            double c = b - fb * (b - a) / (fb - fa);
            if (c == a || c == b) {
                return c;
            }
            double fc = function.applyAsDouble(c);
            boolean crossed = Math.signum(fc) != Math.signum(fb);
            a = crossed ? b : a;
            fa = crossed ? fb : fa / 2;
            b = c;
            fb = fc;
        }
        return b;
    }

    /** Goes through the strips between the cuts; a gap stays open for as long as its two graphs bound it. */
    private List<CurvedBox> sweep() {
        List<CurvedBox> boxes = new ArrayList<>();
        Map<Gap, Double> open = new LinkedHashMap<>();
        for (double left : cuts) {
            Double right = cuts.higher(left);
            List<Gap> gaps = right == null ? List.of() : gaps(left + 0.41421 * (right - left));
            open.forEach((gap, start) -> {
                if (!gaps.contains(gap)) {
                    CurvedBox.Limits limits = point ->
                            new double[] {gap.lower().y(point[0]), gap.upper().y(point[0])};
                    boxes.add(box(0, start, left, limits, shape.bounds().size()));
                }
            });
            open.keySet().retainAll(gaps);
            gaps.forEach(gap -> open.putIfAbsent(gap, left));
        }
        return boxes;
    }

    private List<Gap> gaps(double x) {
        TreeMap<Double, Branch> byHeight = new TreeMap<>();
        for (Branch graph : graphs) {
            if (graph.left() < x && x < graph.right()) {
                double y = graph.y(x);
                if (byHeight.subMap(y - 100 * tolerance, true, y + 100 * tolerance, true)
                        .isEmpty()) {
                    byHeight.put(y, graph);
                }
            }
        }
        List<Gap> gaps = new ArrayList<>();
        Branch lower = null;
        for (Map.Entry<Double, Branch> entry : byHeight.entrySet()) {
            Double above = byHeight.higherKey(entry.getKey());
            boolean inside = above != null && shape.contains(x, (entry.getKey() + above) / 2);
            if (lower != null && (!inside || entry.getValue().part() >= firstSeam)) {
                gaps.add(new Gap(lower, entry.getValue()));
                lower = null;
            }
            lower = !inside ? null : lower == null ? entry.getValue() : lower;
        }
        return gaps;
    }

    private static CurvedBox box(int outer, double from, double to, CurvedBox.Limits limits, double size) {
        boolean rootEnds = false;
        for (int k = 0; k < 4; k++) {
            double end = k < 2 ? from : to;
            double inward = k < 2 ? to - from : from - to;
            double far = rise(limits, k % 2, end, 1e-4 * inward);
            double near = rise(limits, k % 2, end, 1e-8 * inward);
            rootEnds |= near > 1e-3 * far && near > 1e-9 * size;
        }
        return new CurvedBox(
                List.of(CurvedBox.Level.of(outer, from, to, rootEnds), new CurvedBox.Level(1 - outer, limits, false)));
    }

    private static double rise(CurvedBox.Limits limits, int side, double end, double step) {
        double[] first = {end + step, end + step};
        double[] second = {end + 2 * step, end + 2 * step};
        return Math.abs(limits.at(second)[side] - limits.at(first)[side]);
    }
}
