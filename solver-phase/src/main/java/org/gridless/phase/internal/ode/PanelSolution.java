package org.gridless.phase.internal.ode;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;
import org.gridless.api.ode.Condition;
import org.gridless.api.ode.LinearOde;
import org.gridless.api.ode.OdeSolution;
import org.gridless.phase.internal.panel.AccuracyCheck;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.SingularEnd;
import org.gridless.phase.internal.panel.Trajectory;
import org.jspecify.annotations.Nullable;

/** A trajectory, times a factor, as the solution of an equation. */
final class PanelSolution implements OdeSolution {
    private final LinearOde problem;
    private final FundamentalSolution built;
    private final Trajectory path;
    private final Complex factor;
    private final boolean real;
    private final Outcome outcome;
    private volatile @Nullable List<Trajectory> columns;

    /**
     * What is known about the quality of a solution.
     *
     * @param methodWarnings those of the warnings that hold under any conditions
     */
    record Outcome(
            double error,
            @Nullable Complex eigenvalue,
            AccuracyCheck accuracy,
            List<String> methodWarnings,
            List<String> warnings) {}

    PanelSolution(
            LinearOde problem,
            FundamentalSolution built,
            Trajectory path,
            Complex factor,
            boolean real,
            Outcome outcome) {
        this.problem = problem;
        this.built = built;
        this.path = path;
        this.factor = factor;
        this.real = real;
        this.outcome = outcome;
    }

    private Panel.Point point() {
        return new Panel.Point(built.panels().get(0).n);
    }

    private Mat stateOf(Trajectory trajectory, double t, Panel.Point point) {
        Interval domain = problem.domain();
        double margin = 1e-14 * (domain.to() - domain.from()) + 4 * Math.ulp(t);
        if (!(t >= domain.from() - margin && t <= domain.to() + margin) || Double.isInfinite(t)) {
            throw new InputException("", problem.variable() + " = " + t + " is outside the interval of the equation");
        }
        for (SingularEnd end : built.ends()) {
            if (end.hides(t)) {
                return end.beyond(Math.max(domain.from(), Math.min(domain.to(), t)), at -> trajectory.state(at, point));
            }
        }
        return trajectory.state(t, point);
    }

    private Complex entry(Mat state, int i) {
        Complex value =
                outcome.eigenvalue() == null ? state.get(i, 0) : state.get(i, 0).times(factor);
        return real ? Complex.of(value.re()) : value;
    }

    @Override
    public List<Complex> state(double t) {
        Mat state = stateOf(path, t, point());
        Complex[] entries = new Complex[problem.size()];
        Arrays.setAll(entries, i -> entry(state, i));
        return List.of(entries);
    }

    @Override
    public List<List<Complex>> fundamental(double t) {
        if (built.ends().stream().anyMatch(end -> end.end() == problem.domain().from() || end.hides(t))) {
            throw new InputException("conditions", "there is no fundamental matrix at a singular end");
        }
        int n = problem.size();
        List<Trajectory> known = columns;
        if (known == null) {
            known = IntStream.range(0, n)
                    .mapToObj(j -> Trajectory.march(
                            built.panels(),
                            problem.domain().from(),
                            Mat.identity(n).block(0, n, j, 1)))
                    .toList();
            columns = known;
        }
        List<Mat> states =
                known.stream().map(column -> stateOf(column, t, point())).toList();
        return IntStream.range(0, n)
                .mapToObj(i -> states.stream()
                        .map(state -> built.real() ? Complex.of(state.re[i]) : state.get(i, 0))
                        .toList())
                .toList();
    }

    @Override
    public OptionalDouble errorEstimate() {
        return OptionalDouble.of(outcome.error());
    }

    @Override
    public Optional<Complex> eigenvalue() {
        return Optional.ofNullable(outcome.eigenvalue());
    }

    @Override
    public int panels() {
        return built.panels().size();
    }

    @Override
    public long evaluations() {
        return built.evaluations();
    }

    @Override
    public OdeSolution withInitial(double at, List<Complex> state) {
        return under(problem.withoutConditions().initial(at, state).build());
    }

    @Override
    public OdeSolution withConditions(Condition... conditions) {
        return under(problem.withoutConditions().conditions(conditions).build());
    }

    private OdeSolution under(LinearOde changed) {
        if (problem.eigenvalue().isPresent() || !singularEnds(changed).equals(singularEnds(problem))) {
            throw needsNewSolve();
        }
        return Conditions.solve(changed, built, outcome.accuracy(), outcome.methodWarnings());
    }

    static InputException needsNewSolve() {
        return new InputException("conditions", "other regular ends, or an eigenvalue, need a new solve");
    }

    private static Set<Condition> singularEnds(LinearOde problem) {
        return problem.conditions().stream()
                .filter(Condition.Regular.class::isInstance)
                .collect(Collectors.toSet());
    }

    @Override
    public List<String> warnings() {
        return outcome.warnings();
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public int components() {
        return Math.max(1, problem.matrix().size());
    }

    @Override
    public boolean complex() {
        return !real;
    }

    @Override
    public int order() {
        return problem.size() - components();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        out.resize(components(), x.count());
        Panel.Point point = point();
        for (int p = 0; p < x.count(); p++) {
            Mat state = stateOf(path, x.axis(0)[p], point);
            for (int d = 0; d <= order; d++) {
                Partial partial = new Partial(d, 0, 0);
                for (int c = 0; c < components(); c++) {
                    Complex value = entry(state, c + d);
                    out.re(partial)[c * x.count() + p] = value.re();
                    if (!real) {
                        out.im(partial)[c * x.count() + p] = value.im();
                    }
                }
            }
        }
    }

    @Override
    public List<Field.Wave> waves(int component, Partial partial) {
        return SolutionWave.of(this, path, component + partial.x());
    }

    /** What the trajectory is multiplied by. */
    Complex factor() {
        return outcome.eigenvalue() == null ? Complex.ONE : factor;
    }

    @Override
    public String toString() {
        return Summary.ofSolution(OdeSolution.class, this, "components", components(), "eigenvalue", eigenvalue());
    }
}
