package org.gridless.integral.internal.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.StateFunction;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Piece;
import org.gridless.numerics.formula.Sections;
import org.gridless.numerics.formula.Survey;
import org.gridless.numerics.formula.Terms;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.Vectors;

/**
 * Finds the cells in which a feature of a formula hides from the nodes. A {@link Survey} shows where one could; there
 * the formula is compared with the polynomial through its values at the nodes. Immutable.
 */
final class HiddenPeakCheck {
    /** The most places of one formula that are compared, beside one for each feature. */
    private static final int MAX_PROBES = 600;

    /** A formula that misses its polynomial by this many times that one's last terms has something that they do not show. */
    private static final double UNSEEN = 100;

    /** The most spots of a kernel through which it is cut. */
    private static final int MAX_SPOTS = 8;

    private static final double NEGLIGIBLE = 1e-10;

    /** A miss below this share of a formula's size is no peak. */
    private static final double ROUNDING = 1e-11;

    /** A probe within this share of a cell's size lies in it. */
    private static final double INSIDE = 1e-12;

    /** A probe within this share of a cell's edge may see the other side of a jump, and is skipped. */
    private static final double EDGE = 1e-9;

    private final Model model;
    private final int axes;
    private final double[] from;
    private final double[] to;
    private final List<Watched> watched = new ArrayList<>();

    /** The signs of several coordinates at whose zeros a formula switches. */
    private final List<Batch> oblique;

    /**
     * A formula of one point, and the places where it is narrow.
     *
     * @param travels whether it is one of x - xi, which passes through every cell
     */
    private record Watched(Batch formula, List<double[]> probes, boolean travels) {}

    /**
     * Surveys the formulas of a model, as functions of one point; a kernel is taken at a fixed other point, and at
     * those of its spots.
     *
     * @param coupled whether formulas of both points count; beside a singularity its graded rule takes those
     */
    HiddenPeakCheck(Model model, double[] fixed, boolean coupled, Run run) {
        this.model = model;
        Graph graph = model.graph();
        Layout layout = model.layout();
        axes = layout.axes();
        Bounds space = Shape.of(model.problem().domain()).bounds();
        from = new double[axes];
        to = new double[axes];
        Arrays.setAll(
                from,
                a -> a < layout.space()
                        ? space.min(a)
                        : model.problem().time().orElseThrow().from());
        Arrays.setAll(
                to,
                a -> a < layout.space()
                        ? space.max(a)
                        : model.problem().time().orElseThrow().to());
        List<Expr> ones = IntStream.range(0, layout.variables())
                .mapToObj(v -> v < layout.unknown(0) ? graph.variable(v) : graph.constant(1))
                .toList();
        List<Integer> unknowns =
                IntStream.range(layout.unknown(0), layout.variables()).boxed().toList();
        List<Expr> known = model.formulas().stream()
                .map(formula -> graph.adopt(formula, ones, unknowns))
                .toList();
        Terms.of(Sections.partsOf(known, variables(0))).forEach(term -> watch(term, false, run));
        Terms.of(Sections.partsOf(known, variables(layout.xi(0))))
                .forEach(term -> watch(inRow(term, fixed), false, run));
        if (coupled
                && model.problem().time().isEmpty()
                && model.terms().stream().noneMatch(term -> term.integral().limited())) {
            Sections.coupled(known).stream()
                    .filter(term -> model.holdsPoint(term) && model.holdsXi(term))
                    .forEach(term -> watchKernel(term, fixed, run));
        }
        oblique = Landmarks.switchesOf(model.formulas()).stream()
                .filter(sign -> !StateFunction.holdsUnknown(sign, layout))
                .map(sign -> model.holdsXi(sign) ? inRow(sign, fixed) : sign)
                .filter(sign -> variables(0).stream().filter(sign::dependsOn).count() > 1)
                .map(Batch::of)
                .toList();
    }

    private List<Expr> variables(int first) {
        return IntStream.range(first, first + axes)
                .mapToObj(model.graph()::variable)
                .toList();
    }

    /** A formula with others in place of the two points. */
    private Expr at(Expr formula, IntFunction<Expr> point, IntFunction<Expr> xi) {
        Graph graph = model.graph();
        Map<Expr, Expr> meanings = new HashMap<>();
        for (int a = 0; a < axes; a++) {
            meanings.put(graph.variable(a), point.apply(a));
            meanings.put(graph.variable(model.layout().xi(a)), xi.apply(a));
            meanings.put(graph.variable(model.layout().offset(a)), xi.apply(a).minus(point.apply(a)));
        }
        return graph.substitute(formula, meanings);
    }

    private Expr inRow(Expr formula, double[] point) {
        return at(formula, a -> model.graph().constant(point[a]), model.graph()::variable);
    }

    private void watchKernel(Expr term, double[] fixed, Run run) {
        Graph graph = model.graph();
        boolean travels = variables(model.layout().offset(0)).stream().anyMatch(term::dependsOn);
        watch(inRow(term, fixed), travels, run);
        if (variables(0).stream().noneMatch(term::dependsOn)
                && variables(axes).stream().noneMatch(term::dependsOn)) {
            return;
        }
        Survey both = Sections.survey(
                at(term, graph::variable, a -> graph.variable(axes + a)),
                Vectors.joined(from, from),
                Vectors.joined(to, to));
        for (Piece spot : both.foci(Vectors.joined(lengths(), lengths())).stream()
                .limit(MAX_SPOTS)
                .toList()) {
            watch(inRow(term, spot.middle()), false, run);
            watch(at(term, graph::variable, a -> graph.constant(spot.middle(axes + a))), false, run);
        }
    }

    /** Nothing as long as these hides from the nodes of any cell. */
    private double[] lengths() {
        double[] lengths = new double[axes];
        Arrays.setAll(lengths, a -> (to[a] - from[a]) / 4);
        return lengths;
    }

    private void watch(Expr formula, boolean travels, Run run) {
        if (formula.isConstant()) {
            return;
        }
        Survey survey = Survey.of(List.of(formula), from, to, NEGLIGIBLE);
        survey.unproved().ifPresent(piece -> run.warn(Survey.warning(Survey.show(piece.middle()))));
        List<Piece> narrow = survey.finerThan(lengths());
        List<Piece> chosen = new ArrayList<>(survey.foci(lengths()));
        chosen.removeIf(piece -> piece.state() == Piece.State.ROUGH);
        for (int k = 0; k < narrow.size(); k += 1 + narrow.size() / MAX_PROBES) {
            chosen.add(narrow.get(k));
        }
        List<double[]> probes =
                chosen.stream().flatMap(piece -> piece.probes().stream()).toList();
        if (!probes.isEmpty()) {
            watched.add(new Watched(Batch.of(formula), probes, travels));
        }
    }

    /** Whether a formula switches within a cell, along a curve that follows no axis. */
    boolean switchAcross(List<Cell> cells) {
        return oblique.stream()
                .anyMatch(sign -> cells.stream()
                        .map(cell ->
                                Arrays.stream(sign.at(cell.nodes.points())[0]).summaryStatistics())
                        .anyMatch(range -> range.getMin() < 0 && range.getMax() > 0));
    }

    /** For the number of each cell in which something hides, the levels along which it does. */
    Map<Integer, BitSet> hiddenIn(List<Cell> cells) {
        Map<Integer, BitSet> hiding = new TreeMap<>();
        for (Watched one : watched) {
            double[] atProbes = one.formula().at(Points.ofRows(one.probes().toArray(double[][]::new)))[0];
            double size = Arrays.stream(atProbes)
                    .filter(Double::isFinite)
                    .map(Math::abs)
                    .max()
                    .orElse(0);
            for (int c = 0; c < cells.size(); c++) {
                BitSet levels = missed(one, atProbes, size, cells.get(c));
                if (!levels.isEmpty()) {
                    (one.travels() ? IntStream.range(0, cells.size()) : IntStream.of(c))
                            .forEach(k -> hiding.computeIfAbsent(k, any -> new BitSet())
                                    .or(levels));
                }
            }
        }
        return hiding;
    }

    private static BitSet missed(Watched one, double[] atProbes, double size, Cell cell) {
        BitSet levels = new BitSet();
        double[][] values = one.formula().at(cell.nodes.points());
        double unseen = ROUNDING * Math.max(size, Vectors.largest(values[0]))
                + UNSEEN
                        * IntStream.range(0, cell.levels())
                                .mapToDouble(l -> cell.tail(values[0], 0, l).size())
                                .sum();
        CellSpace polynomials = new CellSpace(List.of(cell), new double[1][0]);
        double[] shares = new double[cell.levels()];
        for (int p = 0; p < atProbes.length && levels.cardinality() < shares.length; p++) {
            double[] probe = one.probes().get(p);
            if (cell.locate(probe, shares) < INSIDE * cell.bounds.size()
                    && Arrays.stream(shares).allMatch(share -> share > EDGE && share < 1 - EDGE)
                    && Double.isFinite(atProbes[p])
                    && Math.abs(atProbes[p] - polynomials.interpolate(values, Points.ofRows(probe))[0]) > unseen) {
                for (int l = 0; l < shares.length; l++) {
                    double miss = Math.abs(atProbes[p] - along(one.formula(), cell, shares, l));
                    levels.set(l, levels.get(l) || miss > unseen / UNSEEN);
                }
            }
        }
        return levels;
    }

    /** At a place, the polynomial through a formula's values on the line of nodes that runs through it along a level. */
    private static double along(Batch formula, Cell cell, double[] shares, int level) {
        double[] moved = shares.clone();
        double[] values = new double[cell.rules[level].size()];
        for (int k = 0; k < values.length; k++) {
            moved[level] = cell.rules[level].node(k);
            values[k] = formula.at(cell.point(moved))[0][0];
        }
        return cell.rules[level].interpolate(values, 0, shares[level]);
    }
}
