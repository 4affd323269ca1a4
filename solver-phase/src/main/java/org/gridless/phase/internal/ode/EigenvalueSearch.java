package org.gridless.phase.internal.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.api.ode.LinearOde;
import org.gridless.phase.internal.panel.Equations;
import org.gridless.phase.internal.panel.GlobalSystem;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.PanelBuilder;
import org.gridless.phase.internal.panel.Schur;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.phase.internal.panel.Trajectory;
import org.gridless.phase.internal.panel.Verdict;
import org.gridless.spi.Spelling;

/**
 * Moves a parameter by Newton's method until the subspaces that the two ends admit meet. The subspaces are marched, not
 * single solutions, so a stiff mode cannot swallow the others.
 */
final class EigenvalueSearch {
    private static final int MAX_STEPS = 40;
    private static final int SAMPLES = 33;

    private final LinearOde problem;
    private final LinearOde.Eigenvalue wanted;
    private final PanelBuilder paneler;
    private final Settings settings;
    private final Run run;
    private final double meeting;
    private long evaluations;

    EigenvalueSearch(LinearOde problem, PanelBuilder paneler, Settings settings, Run run) {
        this.problem = problem;
        wanted = problem.eigenvalue().orElseThrow();
        this.paneler = paneler;
        this.settings = settings;
        this.run = run;
        meeting = meetingPoint();
    }

    private UnaryOperator<Formula> at(Complex value) {
        Scope parameter = Scope.of(Map.of(wanted.parameter(), new Scope.Definition("eigenvalue", Formula.of(value))));
        return formula -> formula instanceof Formula.Text text
                ? new Formula.Text(text.text(), text.scope().with(parameter))
                : formula;
    }

    /** The point nearest to the middle where solutions oscillate well. Where they do not, a root has a tiny basin. */
    private double meetingPoint() {
        Equations equations = new FormulaEquations(problem, at(wanted.near()), SAMPLES);
        double[] t = new double[SAMPLES];
        Arrays.setAll(
                t,
                p -> problem.domain().from()
                        + (p + 0.5)
                                / SAMPLES
                                * (problem.domain().to() - problem.domain().from()));
        double[] frequencies = Stream.of(equations.sample(t, SAMPLES).matrices(SAMPLES))
                .map(Schur::of)
                .mapToDouble(schur -> IntStream.range(0, problem.size())
                        .mapToDouble(i -> Math.abs(schur.eigenvalue(i).im()))
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0))
                .toArray();
        double highest = Arrays.stream(frequencies).max().orElse(0);
        return t[
                IntStream.range(0, SAMPLES)
                        .filter(p -> frequencies[p] >= 0.3 * highest)
                        .boxed()
                        .min(Comparator.comparingInt(p -> Math.abs(p - SAMPLES / 2)))
                        .orElse(SAMPLES / 2)];
    }

    PanelSolution solve(Verdict verdict) {
        Complex x = wanted.near();
        for (int count = 0; count < MAX_STEPS && x.isFinite(); count++) {
            run.checkpoint("eigenvalue", Double.NaN);
            FundamentalSolution built = build(x, new double[] {meeting}, settings);
            List<GlobalSystem.Constraint> constraints = built.constraints(problem, at(x), false);
            if (constraints.stream().anyMatch(constraint -> constraint.value().abs() != 0)) {
                throw new InputException("conditions", "with eigenvalue, every value must be 0");
            }
            double[] scale = built.panels().get(Panel.find(built.panels(), meeting)).scale;
            Mat[] here = subspaces(built.panels(), constraints, scale);
            Complex mismatch = mismatch(here, here);
            double phase = 1;
            for (Panel panel : built.panels()) {
                phase += 1 + Arrays.stream(panel.changeIm).map(Math::abs).max().orElse(0);
            }
            double size = Math.max(x.abs(), 1e-3 * wanted.near().abs());
            double dx = (size == 0 ? 1 : size) * Math.max(1e-14, Math.min(1e-5, 1e-3 / phase));
            Complex moved = x.plus(Complex.of(dx));
            FundamentalSolution other = build(moved, Panel.edges(built.panels()), settings.withoutScan());
            Complex change = mismatch(
                            subspaces(other.panels(), other.constraints(problem, at(moved), false), scale), here)
                    .minus(mismatch);
            double noise = mismatch(subspaces(built.shaken(), built.constraints(problem, at(x), true), scale), here)
                    .minus(mismatch)
                    .abs();
            if (!(change.abs() > 1e-15)) {
                throw new NotSolvedException(
                        "the conditions do not respond to the parameter " + Spelling.quote(wanted.parameter())
                                + " near " + x,
                        "Check that the equation uses it, and give another guess in near");
            }
            boolean real = x.im() == 0 && built.isReal(problem, constraints);
            Complex step = mismatch.over(change).times(moved.re() - x.re());
            x = x.minus(real ? Complex.of(step.re()) : step);
            double error = (noise + 8 * Grid.EPSILON) / change.abs() * dx;
            if (step.abs() <= Math.max(Math.min(1e-11 * x.abs(), 1e-4 * dx), 2 * error + 4 * Math.ulp(x.abs()))) {
                error += 1e-3 * step.abs() + Math.ulp(x.abs());
                List<String> warnings = new ArrayList<>(run.warnings());
                warnings.addAll(verdict.judge(error / Math.max(x.abs(), Math.min(1, dx / change.abs()))));
                return mode(x, real, new PanelSolution.Outcome(error, x, verdict, List.of(), List.copyOf(warnings)));
            }
        }
        throw new NotSolvedException(
                "no eigenvalue was found near " + wanted.near(),
                "Give a closer guess in near; a complex eigenvalue needs a complex guess");
    }

    private FundamentalSolution build(Complex x, double[] hints, Settings chosen) {
        FundamentalSolution built = FundamentalSolution.build(problem, at(x), paneler, chosen, hints, run);
        evaluations += built.evaluations();
        return built;
    }

    /** One step of inverse iteration: the response to a jump is the mode. */
    private PanelSolution mode(Complex x, boolean real, PanelSolution.Outcome outcome) {
        FundamentalSolution last = build(x, new double[] {meeting}, settings);
        FundamentalSolution built =
                new FundamentalSolution(last.panels(), last.ends(), last.sources(), last.real(), evaluations);
        List<GlobalSystem.Constraint> constraints = built.constraints(problem, at(x), false);
        double kick = built.panels().get(last(built.panels())).to;
        List<Trajectory> solved = new GlobalSystem(built.panels(), constraints, built.sources(), false, kick).solve();
        if (solved.isEmpty()) {
            solved = new GlobalSystem(Panel.shaken(built.panels()), constraints, built.sources(), true, kick).solve();
        }
        if (solved.isEmpty()) {
            throw new NotSolvedException(
                    "the mode of the eigenvalue " + x + " is not unique", "Check that the conditions are independent");
        }
        PanelSolution raw = new PanelSolution(problem, built, solved.get(1), Complex.ONE, false, outcome);
        Complex anywhere = largest(
                raw,
                built.panels().stream()
                        .flatMapToDouble(panel -> Arrays.stream(panel.grid.x)
                                .map(u -> panel.from + (u + 1) / 2 * (panel.to - panel.from))));
        Complex reported = largest(raw, Arrays.stream(problem.watched()));
        return new PanelSolution(
                problem,
                built,
                solved.get(1),
                Complex.ONE.over(reported.abs() > 1e-6 * anywhere.abs() ? reported : anywhere),
                real,
                outcome);
    }

    private static Complex largest(PanelSolution solution, DoubleStream points) {
        return points.boxed()
                .flatMap(t -> solution.state(t).stream().limit(solution.components()))
                .max(Comparator.comparingDouble(Complex::abs))
                .orElse(Complex.ZERO);
    }

    /** The last panel of the left side. */
    private int last(List<Panel> panels) {
        int p = Panel.find(panels, meeting);
        return p > 0 && meeting - panels.get(p).from < panels.get(p).to - meeting ? p - 1 : p;
    }

    /** Orthonormal bases, in balanced units at the meeting point, of what each end admits. */
    private Mat[] subspaces(List<Panel> panels, List<GlobalSystem.Constraint> constraints, double[] scale) {
        int n = problem.size();
        int last = last(panels);
        Mat[] sides = new Mat[2];
        for (int side = 0; side < 2; side++) {
            boolean left = side == 0;
            List<Mat> rows = constraints.stream()
                    .map(c -> c.terms().get(0))
                    .filter(term -> (term.at() < meeting) == left)
                    .map(GlobalSystem.Term::weights)
                    .toList();
            if (rows.isEmpty() || rows.size() == n) {
                throw new InputException("conditions", "with eigenvalue, each end needs a condition");
            }
            Mat normals = new Mat(n, rows.size());
            for (int r = 0; r < rows.size(); r++) {
                normals.put(0, r, rows.get(r).adjoint());
            }
            double[] units = panels.get(left ? 0 : panels.size() - 1).scale;
            Mat subspace = normals.scaleRows(units, false).complement().scaleRows(units, false);
            for (int p = left ? 0 : panels.size() - 1; left ? p <= last : p > last; p += left ? 1 : -1) {
                subspace = across(panels.get(p), subspace, left);
            }
            sides[side] = subspace.scaleRows(scale, true).orthonormal();
        }
        return sides;
    }

    /** Carries a subspace across a panel, after eliminating so that each column grows with its own pivot. */
    private static Mat across(Panel panel, Mat subspace, boolean rightward) {
        Panel.Anchor anchor = rightward ? Panel.Anchor.LEFT : Panel.Anchor.RIGHT;
        Panel.Point point = new Panel.Point(panel.n);
        panel.evaluate(rightward ? panel.from : panel.to, anchor, point);
        Mat c = point.z.solve(subspace.scaleRows(panel.scale, true).orthonormal());
        panel.evaluate(rightward ? panel.to : panel.from, anchor, point);
        Mat grown = new Mat(c.rows, c.columns);
        BitSet used = new BitSet();
        for (int round = 0; round < c.columns; round++) {
            int pivot = IntStream.range(0, c.re.length)
                    .filter(e -> !used.get(e % c.columns))
                    .boxed()
                    .max(Comparator.comparingDouble(e -> Math.log(c.size(e)) + point.re[e / c.columns]))
                    .orElseThrow();
            int row = pivot / c.columns;
            int column = pivot % c.columns;
            used.set(column);
            for (int i = 0; i < c.rows; i++) {
                Complex ratio = c.get(i, column).over(c.get(row, column));
                if (i != row) {
                    for (int j = used.nextClearBit(0); j < c.columns; j = used.nextClearBit(j + 1)) {
                        c.set(i, j, c.get(i, j).minus(ratio.times(c.get(row, j))));
                    }
                }
                grown.set(
                        i,
                        column,
                        ratio.times(Complex.cis(point.im[i]))
                                .times(Math.exp(Math.min(700, point.re[i] - point.re[row]))));
            }
            for (int j = used.nextClearBit(0); j < c.columns; j = used.nextClearBit(j + 1)) {
                c.set(row, j, Complex.ZERO);
            }
        }
        return point.z.times(grown).orthonormal().scaleRows(panel.scale, false);
    }

    /** A determinant that vanishes where the subspaces meet, and is analytic in them: each is normalized by a fixed one. */
    private static Complex mismatch(Mat[] sides, Mat[] fixed) {
        Mat both = new Mat(sides[0].rows, sides[0].rows);
        for (int side = 0; side < 2; side++) {
            both.put(
                    0,
                    side * sides[0].columns,
                    sides[side].times(fixed[side].adjoint().times(sides[side]).inverse()));
        }
        return both.determinant();
    }
}
