package org.gridless.numerics.region;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.field.Points;
import org.gridless.numerics.form.Variables;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;
import org.gridless.numerics.geometry.Space;

/**
 * The regions between which some coefficients may jump, in a layout's coordinates. Two points are in one region if all
 * conditions in the formulas come out alike there. Immutable.
 */
public final class Regions {
    private static final Set<Op> SWITCHES = Set.of(Op.LESS, Op.LESS_OR_EQUAL, Op.SIGN, Op.FLOOR);
    private static final Set<Op> LOGIC = Set.of(Op.AND, Op.OR, Op.NOT);
    private static final int BISECTIONS = 40;

    private final double[] origin;
    private final int dimension;
    private final List<Expr> conditions;
    private final Program ofConditions;

    /** Each comparison, and then the smooth function on whose level sets it switches. */
    private final List<Expr> switches;

    private final Program ofSwitches;

    /** Functions that change their sign at an edge or in the middle of a layer. */
    private final List<Expr> spines;

    private final Program ofSpines;

    /** A point of an interface, and its unit normal. */
    record Crossing(double[] point, double[] normal) {}

    /** Of one or more conditions, for coordinates from which an origin was subtracted. */
    public Regions(double[] origin, int dimension, List<Expr> conditions) {
        this.origin = origin;
        this.dimension = dimension;
        Graph graph = conditions.get(0).graph();
        this.conditions = conditions;
        ofConditions = new Program(graph, conditions);
        switches = graph.below(conditions).stream()
                .filter(node -> SWITCHES.contains(node.op()))
                .flatMap(node -> Stream.of(
                        node, node.arguments().stream().reduce(Expr::minus).orElseThrow()))
                .toList();
        ofSwitches = new Program(graph, switches);
        spines = Stream.concat(
                        Landmarks.switchesOf(conditions).stream(),
                        graph.below(conditions).stream()
                                .filter(node -> node.op() == Op.INTEGER_POWER && !node.isComplex())
                                .map(node -> node.argument(0)))
                .distinct()
                .limit(Long.SIZE)
                .toList();
        ofSpines = new Program(graph, spines);
    }

    /** Empty unless the coefficients have conditions on the place alone. */
    static Optional<Regions> of(NodeLayout layout, List<Expr> coefficients) {
        Variables variables = layout.outline().variables();
        Graph graph = variables.graph();
        Predicate<Expr> moves = node -> node.dependsOn(variables.time()) || variables.usesState(node);
        List<Expr> conditions = Stream.concat(
                        coefficients.stream(),
                        graph.below(coefficients).stream()
                                .filter(node -> !LOGIC.contains(node.op()) || moves.test(node))
                                .flatMap(node -> node.arguments().stream()))
                .filter(node -> SWITCHES.contains(node.op()) || LOGIC.contains(node.op()))
                .filter(moves.negate())
                .filter(node -> graph.below(List.of(node)).stream().noneMatch(part -> part.op() == Op.CALL))
                .distinct()
                .toList();
        return conditions.isEmpty()
                ? Optional.empty()
                : Optional.of(new Regions(layout.origin(), layout.boundary().dimension(), conditions));
    }

    public List<Expr> conditions() {
        return conditions;
    }

    /** For each point, a number that stands for its region. */
    public long[] at(Points x) {
        Evaluator values = run(ofConditions, x);
        long[] regions = new long[x.count()];
        for (int k = 0; k < conditions.size(); k++) {
            for (int p = 0; p < regions.length; p++) {
                regions[p] = regions[p] * 1_000_003 + (long) values.re(k)[p];
            }
        }
        return regions;
    }

    /** The same for one point with three coordinates. */
    public long at(double[] point) {
        return at(points(Stream.of(point)))[0];
    }

    /** Where the way between two points of different regions leaves the first; empty if it has no normal there. */
    Optional<Crossing> between(double[] from, double[] to) {
        double[][] ends = narrowed(from, to, this::at);
        double[] point = ends[0];
        double step = 1e-3 * Space.distance(from, to);
        Evaluator values = run(
                ofSwitches,
                points(Stream.concat(
                        Stream.of(ends),
                        IntStream.range(0, 2 * dimension)
                                .mapToObj(k -> Space.step(point, k % 2 == 0 ? step : -step, Space.axis(k / 2, 1))))));
        for (int k = 0; k < switches.size(); k += 2) {
            double[] level = values.re(k + 1);
            double[] slope = new double[3];
            Arrays.setAll(slope, a -> a < dimension ? level[2 + 2 * a] - level[3 + 2 * a] : 0);
            if (values.re(k)[0] != values.re(k)[1] && Space.length(slope) > 0 && Double.isFinite(Space.length(slope))) {
                return Optional.of(new Crossing(point, Space.unit(slope)));
            }
        }
        return Optional.empty();
    }

    /** For each point, a bit for the sign of each function that may mark a layer. */
    public long[] signs(Points x) {
        Evaluator values = run(ofSpines, x);
        long[] signs = new long[x.count()];
        for (int k = 0; k < spines.size(); k++) {
            for (int p = 0; p < signs.length; p++) {
                signs[p] |= values.re(k)[p] > 0 ? 1L << k : 0;
            }
        }
        return signs;
    }

    /** Whether another region, however thin, lies between two points of one region whose signs differ in some bits. */
    public boolean hidesLayer(double[] from, double[] to, long differing) {
        return IntStream.range(0, spines.size())
                .filter(k -> (differing >> k & 1) != 0)
                .mapToObj(k -> narrowed(from, to, point -> signs(points(Stream.of(point)))[0] >> k & 1))
                .flatMap(Stream::of)
                .anyMatch(point -> at(point) != at(from));
    }

    /** Two very near points between which a label changes from that of the first end. */
    private static double[][] narrowed(double[] from, double[] to, ToLongFunction<double[]> label) {
        long first = label.applyAsLong(from);
        double[][] ends = {from, to};
        for (int step = 0; step < BISECTIONS; step++) {
            double[] middle = Space.mean(ends);
            ends[label.applyAsLong(middle) == first ? 0 : 1] = middle;
        }
        return ends;
    }

    private Points points(Stream<double[]> places) {
        return Points.ofRows(
                places.map(place -> Arrays.copyOf(place, dimension)).toArray(double[][]::new));
    }

    private Evaluator run(Program program, Points x) {
        Evaluator values = program.evaluator(Math.max(1, x.count()));
        for (int a = 0; a < dimension; a++) {
            for (int p = 0; p < x.count(); p++) {
                values.input(a)[p] = x.axis(a)[p] + origin[a];
            }
        }
        values.run(x.count());
        return values;
    }
}
