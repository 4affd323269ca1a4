package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.Cell;
import org.gridless.numerics.cut.CutSolid;
import org.gridless.numerics.cut.LineRules;
import org.gridless.numerics.cut.WatchedGradients;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.parallel.Parallel;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.Peak;
import org.jspecify.annotations.Nullable;

/** The cells of a solve and their degrees, as refinement changes them. Belongs to one solve. */
final class CellPlan {

    /** Hollows are left alone if they disturb less than this share of the tolerance. */
    private static final double NEGLIGIBLE = 0.3;

    /** The fewest cells, so that no symmetry of a single one hides an error. */
    private static final int FEWEST = 4;

    final CutSolid solid;
    private final Form form;
    private final List<Form> forms;
    private final boolean reduced;
    private final LineRules lines;
    private final double negligible;
    private final int first;
    private final Run run;
    private final Map<Cell, Integer> degrees = new HashMap<>();
    private final Map<Cell, Points> spread = new HashMap<>();
    private final List<Sequence> sequences = List.of(new Sequence(), new Sequence());
    private final Points sharp;

    /** Those of the solve with other loads whose cells these are, until the first equations take them. */
    private CellJacobian.@Nullable Matrices inherited;

    /** The spaces and integrals of one sequence of equations. */
    private static final class Sequence {
        Map<List<Object>, LocalSpace> spaces = Map.of();
        final CellAssembly.Kept kept = new CellAssembly.Kept();
    }

    /**
     * Cuts the first cells.
     *
     * @param loaded the form, once the areas of the boundary's parts are known
     * @param steady whether only the steady equation is solved
     * @param anySource whether the cells are to serve any source in place of one that varies
     */
    CellPlan(
            Form plain,
            Function<Boundary, Form> loaded,
            boolean steady,
            boolean anySource,
            double tolerance,
            CutCellMethod method,
            WatchedGradients wanted,
            Run run) {

        this.run = run;
        first = method.firstDegree(plain.dimension, tolerance);
        lines = method.rules(plain);
        solid = new CutSolid(plain.boundary, plain.onVolume(), tolerance, wanted, run);
        form = loaded.apply(solid.boundary);
        forms = byRegion(form, solid.formulas());
        reduced = steady
                && method.basis().keepsSolutions()
                && form.linear
                && (!anySource || haveConstantSources(forms))
                && (form.isConstrained() || IntStream.range(0, form.components).allMatch(c -> form.scaleOf(c) == 0));
        // A rule for data that vary must not reach into a hole.
        boolean uniform = haveConstantSources(forms)
                && forms.stream()
                        .flatMap(own -> Stream.of(own.flux, own.sink))
                        .allMatch(part -> part.slopes.formulas().isEmpty());
        negligible = uniform && !wanted.anywhere() ? NEGLIGIBLE * tolerance : 0;
        sharp = shifted(wanted.points());
        List<Cell> cells =
                new ArrayList<>(new Symmetry(solid, form).broken(solid.shape(solid.cells(), this::negligible)));
        for (int k = cells.size(); k < FEWEST; k++) {
            Cell largest = Collections.max(cells, Comparator.comparingDouble(cell -> cell.frame.size()));
            cells.remove(largest);
            cells.addAll(halves(largest));
        }
    }

    private CellPlan(CellPlan other, Form form, List<Form> forms) {
        this.form = form;
        this.forms = forms;
        solid = other.solid;
        reduced = other.reduced;
        lines = other.lines;
        negligible = other.negligible;
        first = other.first;
        run = other.run;
        sharp = other.sharp;
        degrees.putAll(other.degrees);
        spread.putAll(other.spread);
        Sequence own = sequences.get(0);
        own.spaces = new HashMap<>(other.sequences.get(0).spaces);
        own.spaces.replaceAll((key, space) -> new LocalSpace(space, forms.get(space.cell.region)));
        own.kept.adopt(
                other.sequences.get(0).kept,
                IntStream.range(0, form.conditions.size())
                        .allMatch(label -> form.acts(label) == other.form.acts(label)));
    }

    /** The same cells and matrices for a form that differs in its loads alone; empty if they cannot take its sources. */
    Optional<CellPlan> reloaded(Form plain, Function<Boundary, Form> loaded, CellJacobian.Matrices matrices) {
        Form other = loaded.apply(solid.boundary);
        Optional<CellPlan> plan = solid.formulas(plain.boundary, plain.onVolume())
                .map(formulas -> byRegion(other, formulas))
                .filter(own -> haveConstantSources(own) || !(reduced || negligible > 0))
                .map(own -> new CellPlan(this, other, own));
        plan.ifPresent(own -> own.inherited = matrices);
        return plan;
    }

    /** Makes the degrees of the last equations hold, wherever the peaks that are watched may move. */
    void fixDegrees() {
        sequences.get(0).spaces.forEach((key, space) -> degrees.put(space.cell, (Integer) key.get(1)));
    }

    private static List<Form> byRegion(Form form, List<List<Expr>> formulas) {
        return formulas.stream()
                .map(own -> own.equals(form.onVolume()) ? form : form.withVolume(own))
                .toList();
    }

    private static boolean haveConstantSources(List<Form> forms) {
        return forms.stream()
                .flatMap(own -> own.cases().stream())
                .allMatch(own -> own.flux.constantAtZero && own.sink.constantAtZero);
    }

    /** Some points of the user's, in the solid's coordinates. */
    Points shifted(Points points) {
        return NodeLayout.moved(points, solid.origin, -1);
    }

    private double negligible(Cell cell) {
        for (int p = 0; p < sharp.count(); p++) {
            if (cell.frame.distance(Space.point(sharp, p)) <= cell.frame.least() / 4) {
                return 0;
            }
        }
        return negligible;
    }

    /** Points all through the present cells. */
    Points samples() {
        Points all = new Points(form.dimension);
        List<Cell> cells = solid.cells();
        double volume = cells.stream().mapToDouble(cell -> cell.frame.volume()).sum();
        for (Cell cell : cells) {
            Points own = spread.computeIfAbsent(cell, fresh -> CellSet.pointsIn(fresh, volume));
            IntStream.range(0, own.count()).forEach(p -> all.add(own.point(p)));
        }
        return all;
    }

    /** Cuts each cell in two. */
    void halve() {
        for (Cell cell : List.copyOf(solid.cells())) {
            solid.shape(halves(cell), this::negligible);
        }
    }

    private List<Cell> halves(Cell cell) {
        return solid.split(cell, cell.frame.across(cell.frame.longest(), Symmetry.OFF_CENTER));
    }

    /** Makes the cells shrink toward some peaks of the data. */
    void resolve(List<Peak> peaks) {
        for (Peak peak : peaks) {
            solid.addPeak(peak.center(), peak.width());
        }
        solid.shape(solid.cells(), this::negligible);
    }

    private int degree(Cell cell) {
        Integer own = degrees.get(cell);
        return own != null
                ? own
                : inherited(cell)
                        + (inherited(cell) == first
                                        && first < Powers.MAX_DEGREE[1]
                                        && !solid.watchedIn(cell).isEmpty()
                                ? 1
                                : 0);
    }

    private int inherited(Cell cell) {
        Integer own = degrees.get(cell);
        return own != null ? own : cell.parent().map(this::inherited).orElse(first);
    }

    /** The equations on the present cells: at their degrees, or one lower.   */
    HpEquations equations(boolean lower) {
        Sequence sequence = sequences.get(lower ? 1 : 0);

        List<Cell> cells = solid.cells();
        List<List<Object>> keys = cells.stream()
                .map(cell -> List.<Object>of(cell, degree(cell) - (lower ? 1 : 0)))
                .toList();
        LocalSpace[] spaces = new LocalSpace[cells.size()];
        Points[] points = new Points[cells.size()];
        double volume = cells.stream().mapToDouble(cell -> cell.frame.volume()).sum();
        Parallel.loop(run, "assembling", spaces.length, k -> {
            Cell cell = cells.get(k);
            LocalSpace known = sequence.spaces.get(keys.get(k));
            spaces[k] = known != null
                    ? known
                    : new LocalSpace(
                            cell, forms.get(cell.region), (Integer) keys.get(k).get(1), reduced, lines, solid.origin);
            Points earlier = spread.get(cell);
            points[k] = earlier != null ? earlier : CellSet.pointsIn(cell, volume);
        });
        sequence.spaces = new HashMap<>();
        spread.clear();
        for (int k = 0; k < spaces.length; k++) {
            sequence.spaces.put(keys.get(k), spaces[k]);
            spread.put(cells.get(k), points[k]);
        }
        HpEquations equations = new HpEquations(
                form,
                new CellSet(solid, List.of(spaces), cell -> Objects.requireNonNull(spread.get(cell))),
                sequence.kept,
                run);
        Optional.ofNullable(inherited).ifPresent(equations.jacobian::adopt);
        inherited = null;
        return equations;
    }

    /**
     * Raises a cell's degree, or cuts it; false if neither can be done.
     *
     * @param excess the cell's share of the error, over the tolerance
     * @param watched the points of gradients beside which the facets must not be resolved
     */
    boolean refine(LocalSpace space, List<double[]> functions, double excess, List<double[]> watched) {
        CellChange change = new CellChange(solid, space, functions, excess, watched);
        boolean mayRise = space.powers.degree == degree(space.cell) && change.mayRise();
        if (mayRise && change.prefersDegree()) {
            degrees.put(space.cell, change.raisedDegree());
            return true;
        }
        List<Cell> parts = change.cut();
        if (parts.size() == 1) {
            return false;
        }
        for (Cell part : solid.shape(parts, this::negligible)) {
            if (mayRise && change.raises(part)) {
                degrees.put(part, space.powers.degree + 1);
            }
        }
        return true;
    }
}
