package org.gridless.phase.internal.ode;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.api.ode.LinearOde;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.phase.internal.panel.Equations;
import org.gridless.phase.internal.panel.GlobalSystem;
import org.gridless.phase.internal.panel.Grid;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.PanelBuilder;
import org.gridless.phase.internal.panel.Schur;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.phase.internal.panel.SingularEnd;

/**
 * The determinant D of the solutions that the two ends admit, whose zeros are the eigenvalues (Evans's function). Subspaces
 * are marched, not single solutions, so that a stiff mode cannot swallow the others. Every factor taken out of them on the
 * way is kept in log D, which makes D as analytic in the parameter as the formulas are. Belongs to one thread.
 */
final class CharacteristicFunction {
    private static final int SAMPLES = 33;

    /** The cut at a singular end goes this many halvings deeper than needed, so that nearby values can share it. */
    private static final int SPARE_DEPTH = 4;

    /** The work allowed, in panels of two equations: some 20 seconds at first, and more for each eigenvalue found. */
    private static final double FIRST_BUDGET = 2e6;

    private static final double BUDGET_AN_EIGENVALUE = 3e4;

    /** Parsing and surveying the formulas costs about as much as this many panels. */
    private static final int SETUP_PANELS = 10;

    private final LinearOde problem;
    private final LinearOde.Eigenvalue wanted;
    private final PanelBuilder builder;
    private final Settings settings;
    private final Run run;
    private final double meeting;

    /** For each singular end, fixed states that are far from the kept ones. */
    private final Map<Double, Mat> directions = new HashMap<>();

    private List<Integer> depths = List.of();
    private int leastDepth;
    private long evaluations;
    private double panels;
    private double budget = FIRST_BUDGET;

    /** Thrown when a singular end needed a deeper cut. That multiplies D by a constant, so earlier values are void. */
    static final class Renormalized extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Renormalized() {
            super(null, null, false, false);
        }
    }

    /**
     * The function at one value of the parameter.
     *
     * @param log log D, up to a multiple of 2πi
     * @param phase 1 plus the radians and e-folds of the fastest solution over the interval
     */
    record Value(Complex at, Complex log, double phase, FundamentalSolution built) {
        /** The radians of the solution that oscillates fastest. */
        double radians() {
            return built.panels().stream()
                    .mapToDouble(panel -> Vectors.largest(panel.changeIm))
                    .sum();
        }

        /** D here over D there. */
        Complex over(Value other) {
            return exp(log.minus(other.log));
        }
    }

    /** Columns, whose exterior product times exp(log) is that of analytic solutions. */
    private record Subspace(Mat columns, Complex log) {
        /** The same with orthonormal columns. */
        Subspace orthonormal() {
            Mat basis = columns.orthonormal();
            return new Subspace(
                    basis, log.plus(logarithm(basis.adjoint().times(columns).determinant())));
        }

        Subspace scaled(double[] factors, boolean divide) {
            return new Subspace(columns.scaleRows(factors, divide), log);
        }
    }

    CharacteristicFunction(LinearOde problem, PanelBuilder builder, Settings settings, Run run) {
        this.problem = problem;
        wanted = problem.eigenvalue().orElseThrow();
        this.builder = builder;
        this.settings = settings;
        this.run = run;
        meeting = meetingPoint();
    }

    static Complex logarithm(Complex z) {
        return new Complex(Math.log(z.abs()), Math.atan2(z.im(), z.re()));
    }

    private static Complex exp(Complex z) {
        return Complex.cis(z.im()).times(Math.exp(z.re()));
    }

    /** The points at which the coefficients were sampled so far. */
    long evaluations() {
        return evaluations;
    }

    /** Allows the work for one more eigenvalue. */
    void extendBudget() {
        budget += BUDGET_AN_EIGENVALUE * Math.pow(problem.size() / 2.0, 3);
    }

    /** Refuses to go on with a search that finds nothing. */
    void requireBudget() {
        if (panels > budget) {
            throw new NotSolvedException(
                    "the search for eigenvalues did not end: they may be too many, or too close",
                    "Give a closer guess or a smaller range, away from any continuous spectrum");
        }
    }

    private UnaryOperator<Formula> with(Complex value) {
        return withParameter(problem, Formula.of(value));
    }

    /** Gives the parameter of an eigenvalue problem another definition in a formula. */
    static UnaryOperator<Formula> withParameter(LinearOde problem, Formula value) {
        Scope parameter = Scope.of(
                Map.of(problem.eigenvalue().orElseThrow().parameter(), new Scope.Definition("eigenvalue", value)));
        return formula -> formula instanceof Formula.Text text
                ? new Formula.Text(text.text(), text.scope().with(parameter))
                : formula;
    }

    /** The point nearest to the middle where solutions oscillate well. */
    private double meetingPoint() {
        Equations equations = new FormulaEquations(problem, with(wanted.near()), SAMPLES);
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

    /** The panels at a value. A real one that is outside the real range of a root is taken just above the axis. */
    private Value evaluate(Complex z, double[] hints, Settings chosen) {
        run.checkpoint("eigenvalues", Double.NaN);
        requireBudget();
        FundamentalSolution built;
        List<GlobalSystem.Constraint> constraints;
        try {
            built = FundamentalSolution.build(problem, with(z), builder, chosen, hints, leastDepth, run);
            constraints = built.constraints(problem, with(z), false);
        } catch (InputException | NotSolvedException failure) {
            panels += failure instanceof NotSolvedException ? settings.maxPanels() / 100.0 : 1;
            return aboveTheAxis(z, hints, chosen, failure);
        }
        evaluations += built.evaluations();
        panels += (built.panels().size() + SETUP_PANELS) * Math.pow(problem.size() / 2.0, 3);
        if (constraints.stream().anyMatch(constraint -> constraint.value().abs() != 0)) {
            throw new InputException("conditions", "with eigenvalue, every value must be 0");
        }
        List<Integer> cuts =
                built.ends().stream().map(end -> end.edges().length).toList();
        if (!cuts.equals(depths)) {
            boolean deeper = Collections.max(cuts) > leastDepth;
            leastDepth = deeper ? Collections.max(cuts) + SPARE_DEPTH : leastDepth;
            boolean first = depths.isEmpty();
            depths = deeper ? List.of() : cuts;
            directions.clear();
            if (!first) {
                throw new Renormalized();
            }
            if (deeper) {
                return evaluate(z, hints, chosen);
            }
        }
        double phase = 1;
        for (Panel panel : built.panels()) {
            phase += IntStream.range(0, panel.n)
                    .mapToDouble(j -> Math.abs(panel.changeRe[j]) + Math.abs(panel.changeIm[j]))
                    .reduce(1, Math::max);
        }
        return new Value(z, log(built, constraints, false), phase, built);
    }

    private Value aboveTheAxis(Complex z, double[] hints, Settings chosen, RuntimeException failure) {
        if (z.im() == 0) {
            try {
                return evaluate(new Complex(z.re(), Double.MIN_NORMAL), hints, chosen);
            } catch (InputException | NotSolvedException again) {
                failure.addSuppressed(again);
            }
        }
        throw failure;
    }

    /** The value at a point. */
    Value at(Complex z) {
        return evaluate(z, new double[] {meeting}, settings);
    }

    /** The value close to a known one, on its panels. */
    Value beside(Value known, Complex step) {
        return evaluate(known.at().plus(step), Panel.edges(known.built().panels()), settings.withoutScan());
    }

    /** The relative change of a value when every panel is moved by its errors. */
    double noise(Value value) {
        Complex moved = log(value.built(), constraints(value), true);
        return exp(moved.minus(value.log())).minus(Complex.ONE).abs() + 8 * Grid.EPSILON;
    }

    List<GlobalSystem.Constraint> constraints(Value value) {
        return value.built().constraints(problem, with(value.at()), false);
    }

    /** Whether the equation and its conditions are real at a value. */
    boolean isReal(Value value) {
        return value.at().im() == 0 && value.built().isReal(problem, constraints(value));
    }

    private Complex log(FundamentalSolution built, List<GlobalSystem.Constraint> constraints, boolean perturbed) {
        List<Panel> all = perturbed ? Panel.perturbed(built.panels()) : built.panels();
        int last = Panel.find(all, meeting);
        last -= last > 0 && meeting - all.get(last).from < all.get(last).to - meeting ? 1 : 0;
        double[] scale = all.get(last).scale;
        Mat both = new Mat(problem.size(), problem.size());
        Complex log = Complex.of(Arrays.stream(scale).map(Math::log).sum());
        for (boolean left : new boolean[] {true, false}) {
            Subspace subspace = admitted(built, constraints, left, all.get(left ? 0 : all.size() - 1).scale);
            for (int p = left ? 0 : all.size() - 1; left ? p <= last : p > last; p += left ? 1 : -1) {
                subspace = across(all.get(p), subspace, left);
            }
            subspace = subspace.scaled(scale, true).orthonormal();
            both.put(0, left ? 0 : both.columns - subspace.columns().columns, subspace.columns());
            log = log.plus(subspace.log());
        }
        return log.plus(logarithm(both.determinant()));
    }

    /** The states that the conditions at one end allow. */
    private Subspace admitted(
            FundamentalSolution built, List<GlobalSystem.Constraint> constraints, boolean left, double[] units) {
        int n = problem.size();
        List<Mat> rows = constraints.stream()
                .map(constraint -> constraint.terms().get(0))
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
        normals = normals.scaleRows(units, false);
        Complex log = Complex.of(-Arrays.stream(units).map(Math::log).sum());
        Mat free = normals.complement();
        Mat square = new Mat(n, n);
        square.put(0, 0, normals);
        square.put(0, rows.size(), free);
        // With B the rows and U orthonormal columns that they annul, det [B; U*] times U's exterior product is analytic
        // in B.
        log = log.plus(logarithm(square.determinant().conjugate()));
        for (SingularEnd end : built.ends()) {
            if ((end.end() < meeting) == left) {
                log = log.minus(
                        normalization(end, rows.subList(rows.size() - n + end.kept().columns, rows.size()), units));
            }
        }
        return new Subspace(free.scaleRows(units, false), log);
    }

    /** The rows of a singular end come in an arbitrary basis. Their minor along fixed directions takes that out. */
    private Complex normalization(SingularEnd end, List<Mat> rows, double[] units) {
        Mat fixed = directions.computeIfAbsent(
                end.end(), at -> end.kept().scaleRows(units, true).complement().scaleRows(units, false));
        Mat minor = new Mat(rows.size(), rows.size());
        for (int r = 0; r < rows.size(); r++) {
            minor.put(r, 0, rows.get(r).times(fixed));
        }
        return logarithm(minor.determinant());
    }

    /** Carries a subspace across a panel, after eliminating so that each column grows with its own pivot. */
    private static Subspace across(Panel panel, Subspace subspace, boolean rightward) {
        Panel.Anchor anchor = rightward ? Panel.Anchor.LEFT : Panel.Anchor.RIGHT;
        Panel.Point point = new Panel.Point(panel.n);
        panel.evaluate(rightward ? panel.from : panel.to, anchor, point);
        Subspace entering = subspace.scaled(panel.scale, true).orthonormal();
        Complex log = entering.log();
        Mat c = point.z.solve(entering.columns());
        panel.evaluate(rightward ? panel.to : panel.from, anchor, point);
        Mat grown = new Mat(c.rows, c.columns);
        BitSet used = new BitSet();
        for (int round = 0; round < c.columns; round++) {
            int pivot = -1;
            double top = Double.NEGATIVE_INFINITY;
            for (int e = 0; e < c.re.length; e++) {
                double size = Math.log(c.size(e)) + point.re[e / c.columns];
                if (!used.get(e % c.columns) && (pivot < 0 || size > top)) {
                    pivot = e;
                    top = size;
                }
            }
            int row = pivot / c.columns;
            int column = pivot % c.columns;
            used.set(column);
            log = log.plus(logarithm(c.get(row, column))).plus(Complex.of(point.re[row]));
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
        return new Subspace(point.z.times(grown), log).orthonormal().scaled(panel.scale, false);
    }
}
