package org.gridless.phase.internal.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Formula;
import org.gridless.api.ode.Condition;
import org.gridless.api.ode.LinearOde;
import org.gridless.numerics.formula.Graph;
import org.gridless.phase.internal.panel.Equations;
import org.gridless.phase.internal.panel.Features;
import org.gridless.phase.internal.panel.GlobalSystem;
import org.gridless.phase.internal.panel.Layout;
import org.gridless.phase.internal.panel.Mat;
import org.gridless.phase.internal.panel.Panel;
import org.gridless.phase.internal.panel.PanelBuilder;
import org.gridless.phase.internal.panel.Settings;
import org.gridless.phase.internal.panel.SingularEnd;
import org.gridless.phase.internal.panel.Trajectory;

/**
 * The panels of an equation, and all else that any conditions need. Immutable.
 *
 * @param ends the singular ends
 * @param real whether real conditions give a real solution
 */
record FundamentalSolution(
        List<Panel> panels, List<SingularEnd> ends, Trajectory.Sources sources, boolean real, long evaluations) {
    /** Builds the panels, starting from some further edges, and with at least so many halvings toward a singular end. */
    static FundamentalSolution build(
            LinearOde problem,
            UnaryOperator<Formula> change,
            PanelBuilder builder,
            Settings settings,
            double[] hints,
            int leastDepth,
            Run run) {
        int capacity = settings.scan() > 0 ? Equations.BATCH : settings.grid().zeros.length;
        try {
            return build(
                    problem,
                    new FormulaEquations(problem, change, capacity),
                    builder,
                    settings,
                    hints,
                    leastDepth,
                    run);
        } catch (FormulaEquations.LostDigits e) {
            return build(
                    problem,
                    new FormulaEquations(problem, change, capacity, true),
                    builder,
                    settings,
                    hints,
                    leastDepth,
                    run);
        }
    }

    private static FundamentalSolution build(
            LinearOde problem,
            FormulaEquations equations,
            PanelBuilder builder,
            Settings settings,
            double[] hints,
            int leastDepth,
            Run run) {
        Interval domain = problem.domain();
        double[] places = places(problem);
        Features features = equations.features();
        List<SingularEnd> ends = new ArrayList<>();
        double from = domain.from();
        double to = domain.to();
        for (Condition condition : problem.conditions()) {
            if (condition instanceof Condition.Regular regular) {
                double length =
                        regular.end() == domain.from() ? domain.to() - domain.from() : domain.from() - domain.to();
                // A source drives a solution that does not vanish like the free ones.
                double nearest = DoubleStream.concat(Arrays.stream(places), Arrays.stream(problem.watched()))
                        .map(t -> Math.abs(t - regular.end()))
                        .filter(distance -> distance > 0)
                        .reduce(Math.abs(length) * (problem.sources().isEmpty() ? 1 : 1e-18), Math::min);
                equations.approach(regular.end(), features.breaks());
                SingularEnd end = SingularEnd.find(
                        equations, regular.end(), length, regular.kept(), nearest, true, false, leastDepth);
                ends.add(end);
                from = length > 0 ? end.cut() : from;
                to = length < 0 ? end.cut() : to;
            }
        }
        Layout layout = features.layout(from, to, from != domain.from(), to != domain.to());
        for (SingularEnd end : ends) {
            layout = layout.with(end.edges());
        }
        List<Panel> panels = builder.build(
                equations, layout.with(places).with(hints), equations.features().suited(settings, run), run);
        return new FundamentalSolution(
                panels, ends, equations.sourcePhases(), equations.hasRealSolutions(), equations.evaluations());
    }

    private static double[] places(LinearOde problem) {
        if (problem.initial().isPresent()) {
            return new double[] {problem.initial().get().at()};
        }
        return problem.conditions().stream()
                .flatMap(condition ->
                        condition instanceof Condition.Linear linear ? linear.terms().stream() : Stream.empty())
                .mapToDouble(Condition.Weights::at)
                .toArray();
    }

    /** The perturbed panels, less those that lie beyond the earlier cut of a singular end. */
    List<Panel> perturbed() {
        List<Panel> all = Panel.perturbed(panels);
        for (SingularEnd end : ends) {
            all.removeIf(panel ->
                    Math.abs((panel.from + panel.to) / 2 - end.end()) < Math.abs(end.furtherOut() - end.end()));
        }
        return all;
    }

    /** How many panels at the left {@link #perturbed} leaves out. */
    int offset(List<Panel> perturbed) {
        return Panel.find(panels, perturbed.get(0).to);
    }

    /** The conditions as numbers, for the panels or for the perturbed ones. */
    List<GlobalSystem.Constraint> constraints(LinearOde problem, UnaryOperator<Formula> change, boolean perturbed) {
        List<GlobalSystem.Constraint> all = new ArrayList<>();
        int n = problem.size();
        for (int c = 0; c < problem.conditions().size(); c++) {
            if (problem.conditions().get(c) instanceof Condition.Linear linear) {
                String key = "conditions." + c;
                List<GlobalSystem.Term> terms = new ArrayList<>();
                for (Condition.Weights term : linear.terms()) {
                    Mat weights = Mat.identity(n).block(0, 1, 0, n);
                    for (int i = 0; i < term.weights().size(); i++) {
                        weights.set(0, i, number(change.apply(term.weights().get(i)), key + ".weights." + i));
                    }
                    terms.add(new GlobalSystem.Term(term.at(), weights));
                }
                if (terms.stream().allMatch(term -> term.weights().norm() == 0)) {
                    throw new InputException(key + ".weights", "are all zero");
                }
                Complex probe = problem.eigenvalue().isPresent()
                        ? Complex.ZERO
                        : Complex.cis(1 + 2.4 * c * c)
                                .times(terms.get(0)
                                                .weights()
                                                .adjoint()
                                                .scaleRows(
                                                        panels.get(Panel.find(
                                                                        panels,
                                                                        terms.get(0)
                                                                                .at()))
                                                                .scale,
                                                        false)
                                                .norm()
                                        + Double.MIN_NORMAL);
                all.add(new GlobalSystem.Constraint(terms, number(linear.value(), key + ".value"), probe));
            }
        }
        for (SingularEnd end : ends) {
            double at = perturbed ? end.furtherOut() : end.cut();
            double[] scale = panels.get(Panel.find(panels, at)).scale;
            Mat kept = (perturbed ? end.keptFurtherOut() : end.kept()).scaleRows(scale, true);
            Mat rows = kept.complement().scaleRows(scale, true).adjoint();
            for (int r = 0; r < rows.rows; r++) {
                all.add(new GlobalSystem.Constraint(
                        List.of(new GlobalSystem.Term(at, rows.block(r, 1, 0, n))), Complex.ZERO, Complex.ZERO));
            }
        }
        return all;
    }

    /** Whether the equation and the linear conditions, which come first among the constraints, are real. */
    boolean isReal(LinearOde problem, List<GlobalSystem.Constraint> constraints) {
        return real
                && constraints.stream()
                        .limit(problem.conditions().size() - ends.size())
                        .allMatch(c -> c.value().im() == 0
                                && c.terms().stream()
                                        .allMatch(term ->
                                                Arrays.stream(term.weights().im).allMatch(part -> part == 0)));
    }

    private static Complex number(Formula formula, String key) {
        Complex value = Graph.valueOf(formula, key);
        if (!value.isFinite()) {
            throw new InputException(key, "must be finite, not " + value);
        }
        return value;
    }
}
