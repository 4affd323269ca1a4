package org.gridless.integral.internal.cells;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.integral.internal.engine.Accuracy;
import org.gridless.integral.internal.engine.Eigenvalues;
import org.gridless.integral.internal.engine.ResidualSystem;
import org.gridless.integral.internal.engine.Sites;
import org.gridless.integral.internal.engine.SolutionField;
import org.gridless.integral.internal.line.Features;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.engine.AdaptiveLoop;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.OutOfTime;
import org.gridless.numerics.parallel.PostSolveRun;

/** The default method in the plane, in space, and with time. */
public final class CellMethod {
    private static final int MAX_HISTORY = 150_000;

    /** A step grows by up to this factor to land on a stop. */
    private static final double STRETCH = 1.2;

    /** The shortest step, as a share of the span. */
    private static final double SHORTEST = 1e-18;

    /** The same as a share of the time since the last stop. */
    private static final double SHORTEST_OF_ELAPSED = 1e-5;

    /** The same as a share of t, whose rounding it must outweigh. */
    private static final double SHORTEST_OF_TIME = 1e-9;

    /** A step that still errs by this share of the solution ends the march. */
    private static final double COLLAPSED = 1e-3;

    /** Eigenvalues that change by this share of the largest have settled, whatever the tolerance. */
    private static final double EIGENVALUE_ROUNDING = 4e-14;

    private final CellEquations equations;
    private final Model model;
    private final Accuracy accuracy;
    private final Run run;

    private CellMethod(Model model, Run run) {
        this.model = model;
        this.run = run;
        equations = new CellEquations(model, run);
        accuracy = equations.accuracy;
    }

    /** Solves a model with more than one variable. */
    public static IntegralSolution solve(Model model, Run run) {
        CellMethod method = new CellMethod(model, run);
        if (model.problem().eigenvalues() > 0) {
            return method.eigenvalues(model.problem().eigenvalues());
        }
        SlabSolver.Result result = model.problem().time().map(method::march).orElseGet(method::steady);
        return method.accuracy.judge(method.described(result), result.error(), result.scale(), result.cause(), run);
    }

    private SlabSolver.Result steady() {
        SlabSolver solver = new SlabSolver(equations, null, new double[0][], run);
        try {
            return solver.solve(equations.start, accuracy.tolerance(), false).orElseThrow();
        } catch (OutOfTime stop) {
            throw stop.offering(() -> solver.latest()
                    .map(last -> described(last).errorEstimate(last.error()).build(run.warnings())));
        }
    }

    /** Solves one slab of time after another. A slab's error counts as a share of the solution, and grows with it. */
    private SlabSolver.Result march(Interval time) {
        double length = time.to() - time.from();
        TreeSet<Double> stops = new TreeSet<>(List.of(1.0));
        for (int v : new int[] {
            model.layout().space(), model.layout().xi(model.layout().space())
        }) {
            Landmarks found = Features.along(model.formulas(), model.graph().variable(v), time.from(), time.to());
            found.warn(run).switches().forEach(t -> stops.add((t - time.from()) / length));
            found.grading().forEach(t -> stops.add((t - time.from()) / length));
        }
        SlabSolver.Result result = null;
        List<Cell> cells = equations.start;
        double relative = 0;
        double condition = 0;
        String cause = "";
        int steps = 0;
        int rejected = 0;
        double width = 1;
        double[][] drift = new double[model.layout().fields()][0];
        for (double from = 0; from < 1 || result == null; ) {
            double start = from;
            double stop = Objects.requireNonNull(stops.higher(from));
            double end = from + STRETCH * width >= stop ? stop : from + width;
            run.checkpoint("marching", from);
            double elapsed = start - Objects.requireNonNullElse(stops.floor(start), 0.0);
            boolean mayShorten = end - start
                    > Math.max(
                            Math.max(SHORTEST, SHORTEST_OF_ELAPSED * elapsed),
                            SHORTEST_OF_TIME * Math.abs(time.from() / length + start));
            SlabSolver slab = new SlabSolver(equations, result, drift, run);
            Optional<SlabSolver.Result> solved = slab.solve(
                    cells.stream().map(cell -> cell.with(0, start, end)).toList(),
                    accuracy.tolerance() / 2,
                    mayShorten);
            if (solved.isEmpty()) {
                width = (end - start) / (++rejected > 2 ? 8 : 2);
                continue;
            }
            result = solved.get();
            drift = slab.drift();
            double own = result.error() == 0 ? 0 : result.error() / result.scale();
            cause = own >= relative ? result.cause() : cause;
            relative = Math.max(relative, own);
            condition = Math.max(condition, result.condition());
            steps += result.steps();
            if (end < 1
                    && (result.space().size() > MAX_HISTORY
                            || own > COLLAPSED
                            || (!mayShorten && start > 0 && !stops.contains(start)))) {
                throw new NotSolvedException(
                        "the steps collapse near t = " + (float) (time.from() + end * length)
                                + ", where the solution has reached " + Accuracy.show(result.scale())
                                + "; it may blow up",
                        "End earlier, or ask for a larger tolerance.");
            }
            cells = result.open();
            width = (end - start) * (rejected > 0 && start > 0 ? 1 : growth(own / accuracy.tolerance()));
            rejected = 0;
            from = end;
        }
        double local = 2 * relative * result.scale();
        double carried =
                Arrays.stream(drift).mapToDouble(Vectors::largest).max().orElseThrow();
        return new SlabSolver.Result(
                result.space(),
                result.fields(),
                cells,
                result.scale(),
                Math.max(local, carried),
                condition,
                steps,
                carried > local ? "small errors grow with time" : cause);
    }

    private IntegralSolution.Builder described(SlabSolver.Result result) {
        Layout layout = model.layout();
        Domain domain = model.problem().domain();
        Shape shape = Shape.of(domain);
        CellEquations system = equations;
        SolutionField.Sampler sampler = (points, derivative) -> {
            SolutionField.requireInside(shape, points);
            return system.evaluate(result.space(), result.fields(), points, PostSolveRun.SERIAL);
        };
        Interval time = model.problem().time().orElse(Domain.interval(0, 0));
        SolutionField field = new SolutionField(layout, 0, time.to(), sampler);
        List<Cell> cells = result.space().cells();
        List<Cell> open = cells.subList(cells.size() - result.open().size(), cells.size());
        Rule rule = new Rule(layout.space());
        double[][] values = new double[layout.fields()][0];
        for (int c = 0, offset = result.space().size() - Cell.size(open);
                c < open.size();
                offset += open.get(c++).size()) {
            addFinalNodes(open.get(c), result.fields(), offset, rule, values);
        }
        double[] sums = Arrays.stream(values)
                .mapToDouble(v -> Vectors.dot(v, rule.weights()))
                .toArray();
        IntegralSolution.Builder solution = IntegralSolution.of(
                        field, layout.fields() * result.space().size())
                .conditionNumber(result.condition())
                .iterations(model.isLinear() ? 1 : result.steps())
                .integrals(SolutionField.join(layout, sums))
                .nodes(Nodes.of(domain, rule.points()));
        if (layout.axes() > layout.space()) {
            solution.history(t -> {
                if (!(t >= time.from() && t <= time.to())) {
                    throw new InputException("time", t + " is outside the range solved for");
                }
                return new SolutionField(layout, 0, t, sampler);
            });
        }
        return equations.manufactured.addTo(solution);
    }

    /** Appends a cell's nodes in space, with their weights and the solution there at the cell's end in time. */
    private void addFinalNodes(Cell cell, double[][] fields, int offset, Rule rule, double[][] values) {
        Layout layout = model.layout();
        boolean timed = layout.axes() > layout.space();
        double[] atEnd = timed ? cell.rules[0].cardinal(1) : new double[] {1};
        double duration = timed
                ? model.problem().time().map(t -> t.to() - t.from()).orElseThrow()
                        * (cell.to[0] - cell.from[0])
                        * cell.rules[0].weight(0)
                : 1;
        int count = cell.size() / atEnd.length;
        int start = rule.points().count();
        rule.resize(start + count);
        for (int a = 0; a < layout.space(); a++) {
            System.arraycopy(cell.nodes.points().axis(a), 0, rule.points().axis(a), start, count);
        }
        Arrays.setAll(values, f -> Arrays.copyOf(values[f], start + count));
        for (int p = 0; p < count; p++) {
            rule.weights()[start + p] = cell.nodes.weights()[p] / duration;
            for (int k = 0; k < fields.length * atEnd.length; k++) {
                values[k % fields.length][start + p] +=
                        atEnd[k / fields.length] * fields[k % fields.length][offset + k / fields.length * count + p];
            }
        }
    }

    /** Raises the number of points until the eigenvalues settle. */
    private IntegralSolution eigenvalues(int count) {
        int fields = model.layout().fields();
        List<Complex> last = List.of();
        Eigenvalues search = new Eigenvalues(count, accuracy.tolerance(), run);
        for (List<Cell> cells = equations.start; ; cells = SlabSolver.raised(cells)) {
            CellSpace space = new CellSpace(cells, new double[fields][0]);
            if (last.isEmpty() && fields * Cell.size(SlabSolver.raised(cells)) > SlabSolver.limit(equations)) {
                throw new NotSolvedException(
                        "the domain has too many patches", "Simplify the outline, or take a method on nodes.");
            }
            ResidualSystem system =
                    ResidualSystem.of(equations.at(space, Sites.nodal(Cell.nodes(cells), 0), run), null, List.of());
            List<Complex> values = search.of(system);
            double change = values.size() < count ? Double.POSITIVE_INFINITY : 2 * Eigenvalues.distance(values, last);
            AdaptiveLoop.log(run, space.unknowns(), "unknowns", change);
            if (change <= Math.max(accuracy.tolerance(), EIGENVALUE_ROUNDING)
                    || fields * Cell.size(SlabSolver.raised(cells)) > SlabSolver.limit(equations)) {
                return accuracy.judgeEigenvalues(
                        values,
                        space.unknowns(),
                        change,
                        "the eigenvalues do not settle with the unknowns allowed",
                        run);
            }
            last = values;
        }
    }

    /** The factor on the next step, after one that used a share of the tolerance; from experiment. */
    private static double growth(double share) {
        return share < 1e-3 ? 3 : share < 0.1 ? 2 : 1.3;
    }
}
