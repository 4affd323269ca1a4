package org.gridless.integral.internal.cells;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Points;
import org.gridless.integral.internal.engine.Accuracy;
import org.gridless.integral.internal.engine.Discrete;
import org.gridless.integral.internal.engine.Manufactured;
import org.gridless.integral.internal.engine.Operator;
import org.gridless.integral.internal.engine.Sites;
import org.gridless.integral.internal.engine.Weights;
import org.gridless.integral.internal.line.Features;
import org.gridless.integral.internal.model.KernelIntegral;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.Arc;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.patches.CurvedBox;
import org.gridless.numerics.patches.Patches;

/** The discrete equations of a model on any cells of its domain. Immutable. */
public final class CellEquations {
    private static final int FIRST_COUNT = 7;
    private static final int MAX_SWITCHES = 40;

    /** The default for a smooth kernel. */
    private static final double TOLERANCE = 1e-10;

    /** The default for a singular kernel, whose rules converge more slowly. */
    private static final double SINGULAR_TOLERANCE = 1e-6;

    /** A switch nearer than this share of a cell to its edge makes no cut. */
    private static final double THINNEST = 1e-12;

    /** Shares of a cell that no symmetry or rule singles out. */
    private static final double[] PROBES = {0.07, 0.63};

    /** The points an axis of the first rule for a manufactured source. */
    private static final int FIRST_POINTS = 10;

    /** The most of them, in two, three and more variables. */
    private static final int[] MOST_POINTS = {100, 30, 15};

    /** Two rules for a manufactured source agree within this. */
    private static final double SETTLED = 1e-12;

    /** The same for a singular kernel. */
    private static final double SINGULAR_SETTLED = 1e-9;

    /** Beyond this change, the manufactured source gets a warning. */
    private static final double INACCURATE = 1e-8;

    /** A product rule costs about so many samples a node. */
    private static final long SINGULAR_COST = 20;

    final Model model;
    final List<Cell> start;
    final List<CellRule.Plan> plans;
    final Manufactured manufactured;
    final HiddenPeakCheck peaks;
    final Accuracy accuracy;

    CellEquations(Model model, Run run) {
        this.model = model;
        start = cells(model);
        Map<KernelIntegral, CellRule.Plan> shared = new HashMap<>();
        plans = model.terms().stream()
                .map(term -> term.urysohn()
                        ? CellRule.Plan.of(
                                model,
                                term.integral(),
                                term.integral().kernel().times(term.integrand().formula()),
                                start)
                        : shared.computeIfAbsent(
                                term.integral(),
                                integral -> CellRule.Plan.of(model, integral, integral.kernel(), start)))
                .toList();
        manufactured = manufactured(model, run);
        peaks = new HiddenPeakCheck(
                model, start.get(0).nodes.points().point(start.get(0).size() / 3), !isSingular(), run);
        accuracy = Accuracy.of(model.problem(), isSingular() ? SINGULAR_TOLERANCE : TOLERANCE);
    }

    /** The places along an axis at which a formula of that coordinate alone switches. */
    static List<Double> switches(Model model, int axis, double from, double to) {
        List<Expr> all = model.formulas();
        return IntStream.of(axis, model.layout().xi(axis))
                .mapToObj(v ->
                        Features.along(all, model.graph().variable(v), from, to).switches())
                .flatMap(List::stream)
                .distinct()
                .sorted()
                .toList();
    }

    /** The patches between the curves of discontinuity, cut at the switches along those coordinates of space whose range is fixed. */
    private static List<Cell> cells(Model model) {
        Domain domain = model.problem().domain();
        List<Arc> seams = DiscontinuityCurves.of(model);
        List<CurvedBox> patches = Patches.of(domain, seams).stream()
                .map(patch -> model.problem().time().map(patch::times).orElse(patch))
                .toList();
        List<Cell> cells = Cell.whole(patches, FIRST_COUNT);
        int outermost = model.layout().axes() - model.layout().space();
        for (int l = outermost;
                l < (domain instanceof Box && seams.isEmpty() ? model.layout().axes() : outermost + 1);
                l++) {
            List<Cell> finer = new ArrayList<>();
            for (Cell cell : cells) {
                CurvedBox.Level level = cell.box.levels().get(l);
                double[] range = level.limits().at(new double[cell.levels()]);
                List<Double> switches = switches(model, level.axis(), range[0], range[1]);
                double last = 0;
                for (double place : switches.size() > MAX_SWITCHES ? List.<Double>of() : switches) {
                    double t = level.parameter(range, place);
                    if (t - last > THINNEST && t < 1 - THINNEST) {
                        finer.add(cell.with(l, last, t));
                        last = t;
                    }
                }
                finer.add(cell.with(l, last, 1));
            }
            cells = finer;
        }
        return cells;
    }

    /** The manufactured source of a model in several variables, by rules that are raised until they agree. */
    public static Manufactured manufactured(Model model, Run run) {
        return new Manufactured(model, integral -> {
            List<Cell> cells = cells(model);
            CellRule.Plan plan = CellRule.Plan.of(model, integral, integral.kernel(), cells);
            Points probes = cells.get(cells.size() / 2).at(PROBES);
            double[] last = new double[probes.count()];
            int most =
                    MOST_POINTS[model.layout().axes() == 2 ? 0 : model.layout().axes() == 3 ? 1 : 2];
            for (int count = FIRST_POINTS; ; count = count * 3 / 2) {
                int[] counts = new int[model.layout().axes()];
                Arrays.fill(counts, count);
                Manufactured.Quadrature rule = quadrature(
                        plan, cells.stream().map(cell -> cell.with(counts)).toList());
                double[] values = rule.at(probes, run);
                Vectors.add(-1, values, last);
                double change = Vectors.largest(last) / (Vectors.largest(values) + Double.MIN_NORMAL);
                boolean settled = change <= (plan.diagonal().isSingular() ? SINGULAR_SETTLED : SETTLED);
                if ((settled && count > FIRST_POINTS) || count * 3 / 2 > most) {
                    if (!(change <= INACCURATE)) {
                        run.warn("the manufactured source is accurate to " + Accuracy.show(change) + " only");
                    }
                    return rule;
                }
                last = values;
            }
        });
    }

    private static Manufactured.Quadrature quadrature(CellRule.Plan plan, List<Cell> cells) {
        return (points, run) -> {
            double[] sums = new double[points.count()];
            Parallel.rows(
                    run,
                    "manufacturing",
                    sums.length,
                    4L * Cell.size(cells),
                    () -> new CellRule(plan, cells, n -> n, true),
                    (rule, i) -> {
                        Weights row = rule.at(points.point(i));
                        sums[i] = Arrays.stream(row.shared()).sum()
                                + Arrays.stream(row.ownWeights()).sum();
                    });
            return sums;
        };
    }

    boolean isSingular() {
        return plans.stream().anyMatch(plan -> plan.diagonal().isSingular());
    }

    /** Whether every rule is that of the cells' own points, which is Nyström's method. */
    boolean isNystrom() {
        return model.problem().time().isEmpty()
                && plans.stream()
                        .allMatch(plan ->
                                plan.diagonal().isSmooth() && !plan.integral().limited());
    }

    /** The balances at some sites. */
    Discrete at(CellSpace space, Sites targets, Run run) {
        Sites nodes = Sites.nodal(Cell.nodes(space.cells()), 0);
        IdentityHashMap<CellRule.Plan, Weights[]> done = new IdentityHashMap<>();
        List<Operator> operators = new ArrayList<>();
        for (RealTerm term : model.terms()) {
            Weights[] rows = done.computeIfAbsent(plans.get(operators.size()), plan -> {
                Weights[] all = new Weights[targets.count()];
                Parallel.rows(
                        run,
                        "integrating",
                        all.length,
                        (isNystrom() ? 1 : SINGULAR_COST) * space.size(),
                        () -> new CellRule(plan, space.cells(), n -> n * 3 / 2 + 6, false),
                        (rule, i) -> all[i] = rule.at(targets.points().point(i)));
                return all;
            });
            operators.add(new Operator(model.layout(), term, targets.points(), nodes, rows, space));
        }
        return new Discrete(model, space, targets, operators, manufactured.at(targets.points(), run));
    }

    /** The solution at some points: iterated where that is possible, and else interpolated. */
    double[][] evaluate(CellSpace space, double[][] fields, Points points, Run run) {
        Sites sites = space.at(points);
        double[][] values = new double[fields.length][];
        Arrays.setAll(values, f -> sites.values(f, fields[f]));
        if (model.canIterate()) {
            Discrete discrete = at(space, sites, run);
            double[][] iterated = discrete.iterate(discrete.inputs(fields, 1));
            for (int f = 0; f < values.length; f++) {
                double[] better = iterated[f];
                double[] plain = values[f];
                Arrays.setAll(plain, p -> Double.isFinite(better[p]) ? better[p] : plain[p]);
            }
        }
        return values;
    }
}
