package org.gridless.numerics.integral;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralTerm;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;

/**
 * An equation brought to the form u = source + Σ ∫ kernel exp(i phase) u over a finite interval. A factor of u on the
 * left has been divided out, and a factor of u in an integrand has joined its kernel.
 *
 * @param graph its variables are x, xi, and u, which none of the formulas uses
 */
public record LinearFredholm(Graph graph, Interval interval, Expr source, List<Wave> terms) {
    /** A term; one without a phase has the phase 0. */
    public record Wave(Expr kernel, Expr phase) {}

    /** The equation in this form; empty if it has none, or if one of its formulas is wrong. */
    public static Optional<LinearFredholm> of(IntegralEquation problem) {
        IntegralEquation.Equation equation = problem.equations().get(0);
        if (!(problem.domain() instanceof Interval interval)
                || !interval.isFinite()
                || problem.equations().size() > 1
                || problem.needsSingularRules()
                || problem.isRegularized()
                || problem.time().isPresent()
                || problem.eigenvalues() > 0
                || !problem.conditions().isEmpty()
                || !problem.manufacture().isEmpty()) {
            return Optional.empty();
        }
        try {
            return parse(equation, interval);
        } catch (InputException otherForm) {
            return Optional.empty();
        }
    }

    /** Whether a kernel has a pole, a root or a logarithm all along xi = x. A kink does not count. */
    public boolean isSingularOnDiagonal() {
        List<Expr> kernels = terms.stream().map(Wave::kernel).toList();
        return Landmarks.singularitiesOf(kernels).stream().anyMatch(f -> allAlongDiagonal(f, value -> value == 0))
                || kernels.stream().anyMatch(f -> allAlongDiagonal(f, value -> !Double.isFinite(value)));
    }

    private boolean allAlongDiagonal(Expr formula, DoublePredicate test) {
        Evaluator evaluator = Program.of(formula).evaluator(1);
        return DoubleStream.of(0.2137, 0.5813, 0.8429).allMatch(share -> {
            evaluator.input(0)[0] = interval.from() + share * (interval.to() - interval.from());
            evaluator.input(1)[0] = evaluator.input(0)[0];
            evaluator.run(1);
            return test.test(evaluator.re(0)[0]);
        });
    }

    private static Optional<LinearFredholm> parse(IntegralEquation.Equation equation, Interval interval) {
        Graph graph = new Graph("x", "xi", "u");
        Expr u = graph.variable(2);
        Map<String, Expr> outside = new LinkedHashMap<>(Map.of("x", graph.variable(0)));
        Map<String, Expr> both = new LinkedHashMap<>(outside);
        both.put("xi", graph.variable(1));
        Map<String, Expr> inside = new LinkedHashMap<>(both);
        outside.put(equation.field(), u);
        inside.put(equation.field(), u);
        Expr balance =
                graph.parse(equation.source(), "source", outside).minus(graph.parse(equation.left(), "left", outside));
        if (!isAffine(balance, u) || !balance.dependsOn(u)) {
            return Optional.empty();
        }
        Expr divisor = balance.derivative(u).orElseThrow().apply(Op.NEGATE);
        Map<Expr, Expr> zero = Map.of(u, graph.constant(0));
        List<Wave> waves = new ArrayList<>();
        for (IntegralTerm term : equation.terms()) {
            if (term.name().isPresent()
                    || !term.from().isEmpty()
                    || !term.to().isEmpty()
                    || !(term.over().isEmpty() || term.over().equals(List.of("xi")))
                    || term.integrand().orElse(null) instanceof Field) {
                return Optional.empty();
            }
            Expr integrand = term.integrand()
                    .map(f -> graph.parse(f, "integrand", inside))
                    .orElse(u);
            if (!isAffine(integrand, u) || !graph.substitute(integrand, zero).is(0)) {
                return Optional.empty();
            }
            Expr kernel = graph.parse(term.kernel(), "kernel", both)
                    .times(integrand.derivative(u).orElseThrow());
            waves.add(new Wave(kernel.over(divisor), graph.parse(term.phase().orElse(Formula.of(0)), "phase", both)));
        }
        return Optional.of(new LinearFredholm(
                graph, interval, graph.substitute(balance, zero).over(divisor), waves));
    }

    /** Whether a formula is a + b u, with u inside nothing but sums and products. */
    private static boolean isAffine(Expr formula, Expr u) {
        return formula.graph().below(List.of(formula)).stream()
                .filter(node -> node.dependsOn(u))
                .allMatch(node -> switch (node.op()) {
                    case VARIABLE, ADD, SUBTRACT, NEGATE -> true;
                    case MULTIPLY ->
                        !node.argument(0).dependsOn(u) || !node.argument(1).dependsOn(u);
                    case DIVIDE -> !node.argument(1).dependsOn(u);
                    default -> false;
                });
    }
}
