package org.gridless.integral.internal.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.domain.BoundaryCurve;
import org.gridless.api.domain.Box;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Formula;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralTerm;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Parts;
import org.gridless.spi.Spelling;

/**
 * Parses a problem twice: first with every derivative on offer, to learn which are used and whether anything is complex,
 * and then with just the variables that it needs. Belongs to one thread.
 */
final class ModelParser {
    private final IntegralEquation problem;
    private final FormulaNames names;
    private final Layout layout;
    private final Graph graph;
    private final List<Expr> balances = new ArrayList<>();
    private final List<Parsed> terms = new ArrayList<>();
    private final List<Expr> conditions = new ArrayList<>();
    private final List<Expr> guess;
    private final List<Expr> exact;

    /** A term that may still be complex. */
    private record Parsed(int sum, KernelIntegral integral, Expr integrand) {}

    private ModelParser(IntegralEquation problem, boolean complex, int[] orders) {
        this.problem = problem;
        List<IntegralEquation.Equation> equations = problem.equations();
        List<String> termNames = equations.stream()
                .flatMap(equation -> equation.terms().stream())
                .flatMap(term -> term.name().stream())
                .toList();
        int sums = equations.size() + termNames.size();
        // On a boundary the two components of the normal follow the coordinates, as further axes.
        int space =
                problem.domain() instanceof BoundaryCurve ? 4 : problem.domain().dimension();
        layout = new Layout(space, problem.time().isPresent(), complex, orders, sums);
        names = new FormulaNames(problem, layout, termNames);
        graph = names.graph;
        for (int e = 0; e < equations.size(); e++) {
            IntegralEquation.Equation equation = equations.get(e);
            String prefix = equations.size() > 1 ? "equations." + e + "." : "";
            balances.add(names.outer(equation.left(), prefix + "left")
                    .minus(names.outer(equation.source(), prefix + "source"))
                    .minus(names.sum(e)));
            for (int t = 0; t < equation.terms().size(); t++) {
                IntegralTerm term = equation.terms().get(t);
                int sum = term.name()
                        .map(name -> equations.size() + termNames.indexOf(name))
                        .orElse(e);
                terms.add(term(term, prefix + "terms." + t, sum, equation.field()));
            }
        }
        for (IntegralEquation.Condition condition : problem.conditions()) {
            String key = "conditions." + conditions.size();
            Expr of = names.parse(condition.of(), key + ".of", List.of(names.point, names.values, names.derivatives));
            if (!StateFunction.holdsUnknown(of, layout)) {
                throw new InputException(key + ".of", "must hold an unknown");
            }
            conditions.add(of.minus(names.parse(condition.value(), key + ".value", List.of(names.point))));
        }
        guess = ofPoint(problem.guess(), "guess");
        exact = ofPoint(problem.manufacture(), "manufacture");
    }

    static Model parse(IntegralEquation problem, boolean movesFactors) {
        int[] orders = new int[problem.equations().size()];
        boolean line = problem.domain().dimension() == 1 && problem.time().isEmpty();
        // A large system has no room for every derivative.
        int room = (Long.SIZE - 3) / orders.length - 3;
        Arrays.fill(orders, line ? Math.max(0, Math.min(FormulaNames.MAX_ORDER, room)) : 0);
        ModelParser survey = new ModelParser(problem, false, orders);
        List<Expr> all = new ArrayList<>(survey.balances);
        survey.terms.forEach(
                term -> all.addAll(List.of(term.integrand(), term.integral().kernel())));
        Arrays.setAll(orders, f -> survey.highestDerivative(f, all));
        int needed = Arrays.stream(orders).sum();
        if (needed > problem.conditions().size()
                || (needed < problem.conditions().size() && !problem.needsSingularRules())) {
            throw new InputException(
                    "conditions",
                    "the highest derivatives call for " + needed + " conditions, not "
                            + problem.conditions().size()
                            + "; only a term with principal-value or finite-part allows more");
        }
        for (int f = 0; f < orders.length; f++) {
            if (survey.highestDerivative(f, survey.conditions) > orders[f]) {
                throw new InputException("conditions", "a condition holds a higher derivative than the equation does");
            }
        }
        Stream.of(survey.conditions, survey.guess, survey.exact).forEach(all::addAll);
        return new ModelParser(problem, all.stream().anyMatch(Expr::isComplex), orders).model(movesFactors);
    }

    private int highestDerivative(int field, List<Expr> formulas) {
        return IntStream.rangeClosed(0, layout.order(field))
                .filter(k -> formulas.stream()
                        .anyMatch(f -> f.dependsOn(graph.variable(layout.unknown(layout.state(field, k))))))
                .max()
                .orElse(0);
    }

    private List<Expr> ofPoint(List<Formula> formulas, String key) {
        return formulas.stream()
                .map(f -> names.parse(f, key, List.of(names.point)))
                .toList();
    }

    private Parsed term(IntegralTerm term, String key, int sum, String field) {
        Expr kernel = names.kernel(term.kernel(), key + ".kernel");
        if (term.phase().isPresent()) {
            kernel = kernel.times(names.kernel(term.phase().get(), key + ".phase")
                    .times(Complex.I)
                    .apply(Op.EXP));
        }
        Expr integrand = names.integrand(term.integrand().orElse(Formula.of(field)), key + ".integrand");
        List<String> variables = List.copyOf(names.integrated.keySet());
        for (String name : term.over()) {
            if (!variables.contains(name)) {
                throw new InputException(key + ".over", Spelling.unknown("variable", name, variables));
            }
        }
        List<Boolean> over = variables.stream()
                .map(name -> term.over().isEmpty() || term.over().contains(name))
                .toList();
        boolean partial = over.subList(0, layout.space()).contains(false);
        boolean limited = partial || !term.from().isEmpty() || !term.to().isEmpty();
        boolean noSpace = !over.subList(0, layout.space()).contains(true);
        if (limited
                && (!noSpace || problem.domain() instanceof BoundaryCurve)
                && !(problem.domain() instanceof Interval || problem.domain() instanceof Box)) {
            String which = partial ? ".over" : term.to().isEmpty() ? ".from" : ".to";
            throw new InputException(key + which, "limits and partial integrals need an interval or a box");
        }
        List<Expr> from = limits(term.from(), key + ".from", over, false);
        List<Expr> to = limits(term.to(), key + ".to", over, true);
        KernelIntegral.Sense sense = term.isFinitePart()
                ? KernelIntegral.Sense.FINITE_PART
                : term.isPrincipalValue() ? KernelIntegral.Sense.PRINCIPAL_VALUE : KernelIntegral.Sense.ORDINARY;
        return new Parsed(sum, new KernelIntegral(key, kernel, from, to, over, limited, sense), integrand);
    }

    private List<Expr> limits(List<Formula> given, String key, List<Boolean> over, boolean upper) {
        int integrated =
                (int) over.stream().limit(layout.space()).filter(b -> b).count();
        if (!given.isEmpty() && (integrated == 0 || (given.size() != layout.space() && given.size() != integrated))) {
            throw new InputException(
                    key, "needs one limit for each of the " + integrated + " axes of space that are integrated");
        }
        List<Expr> limits = new ArrayList<>();
        for (int a = 0, next = 0; a < layout.axes(); a++) {
            if (!over.get(a) || (a == layout.space() && upper)) {
                limits.add(graph.variable(a));
            } else if (a == layout.space()) {
                limits.add(graph.constant(problem.time().orElseThrow().from()));
            } else if (given.isEmpty()) {
                limits.add(graph.constant(end(a, upper)));
            } else {
                Expr limit = names.parse(given.get(given.size() == integrated ? next++ : a), key, List.of(names.point));
                if (limit.isComplex()) {
                    throw new InputException(key, "must be real");
                }
                limits.add(limit);
            }
        }
        return limits;
    }

    /** The end of an axis; infinite on a domain that is no box, where it then cuts nothing off. */
    private double end(int axis, boolean upper) {
        Interval range = problem.domain() instanceof Box box
                ? box.ranges().get(axis)
                : problem.domain() instanceof Interval interval
                        ? interval
                        : Domain.interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        return upper ? range.to() : range.from();
    }

    private Model model(boolean movesFactors) {
        List<RealTerm> real = new ArrayList<>();
        terms.forEach(term -> split(term, movesFactors, real));
        names.named.forEach((name, value) -> {
            if (balances.stream().noneMatch(balance -> balance.dependsOn(value))) {
                throw new InputException(
                        problem.equations().size() > 1 ? "equations" : "terms",
                        "the term " + name + " has a name, so it is not added, but neither left nor source uses it");
            }
        });
        List<Model.Condition> pointwise = new ArrayList<>();
        for (int c = 0; c < conditions.size(); c++) {
            for (Expr part : parts(conditions.get(c))) {
                pointwise.add(new Model.Condition(problem.conditions().get(c).at(), StateFunction.of(part, layout)));
            }
        }
        List<StateFunction> equations = balances.stream()
                .flatMap(balance -> parts(balance).stream())
                .map(part -> StateFunction.of(part, layout))
                .toList();
        return new Model(
                problem,
                layout,
                graph,
                equations,
                real,
                pointwise,
                states(guess, "guess"),
                states(exact, "manufacture"));
    }

    private List<Expr> parts(Expr formula) {
        Parts both = Parts.of(formula);
        return List.of(both.re(), both.im()).subList(0, layout.parts());
    }

    private List<Expr> states(List<Expr> formulas, String key) {
        List<Expr> states = new ArrayList<>();
        for (int f = 0; f < formulas.size() * layout.parts(); f++) {
            Expr state = parts(formulas.get(f / layout.parts())).get(f % layout.parts());
            states.add(state);
            for (int k = 0; k < layout.order(f); k++) {
                state = state.derivative(graph.variable(0))
                        .orElseThrow(
                                () -> new InputException(key, "must have the equation's derivatives; give a text"));
                states.add(state);
            }
        }
        return states;
    }

    /** Moves the integrand's known factors to the kernel, whose singularities are integrated exactly, and takes real parts. */
    private void split(Parsed term, boolean movesFactors, List<RealTerm> out) {
        Expr kernel = term.integral().kernel();
        Expr integrand = movesFactors ? graph.constant(1) : term.integrand();
        Deque<Expr> factors = new ArrayDeque<>(movesFactors ? List.of(term.integrand()) : List.of());
        while (!factors.isEmpty()) {
            Expr factor = factors.pop();
            if (!StateFunction.holdsUnknown(factor, layout)) {
                kernel = kernel.times(factor);
            } else if (factor.op() == Op.MULTIPLY && factor.arguments().stream().anyMatch(this::holdsCoordinates)) {
                factors.addAll(factor.arguments());
            } else if (factor.op() == Op.DIVIDE && !StateFunction.holdsUnknown(factor.argument(1), layout)) {
                kernel = kernel.over(factor.argument(1));
                factors.push(factor.argument(0));
            } else if (factor.op() == Op.NEGATE) {
                kernel = kernel.apply(Op.NEGATE);
                factors.push(factor.argument(0));
            } else {
                integrand = integrand.times(factor);
            }
        }
        kernel = Offsets.carry(kernel, layout);
        List<Expr> k = parts(term.integral().limited() ? Differences.rewrite(kernel, layout) : kernel);
        List<Expr> g = parts(Offsets.carry(integrand, layout));
        for (int a = 0; a < k.size(); a++) {
            for (int b = 0; b < g.size(); b++) {
                Expr part = a + b == 2 ? g.get(b).apply(Op.NEGATE) : g.get(b);
                boolean urysohn = IntStream.range(0, layout.axes())
                        .anyMatch(v ->
                                part.dependsOn(graph.variable(v)) || part.dependsOn(graph.variable(layout.offset(v))));
                if (!k.get(a).is(0) && !part.is(0)) {
                    int slot = term.sum() * layout.parts() + (a + b) % 2;
                    out.add(new RealTerm(
                            slot, term.integral().withKernel(k.get(a)), StateFunction.of(part, layout), urysohn));
                }
            }
        }
    }

    private boolean holdsCoordinates(Expr formula) {
        return IntStream.range(0, layout.unknown(0)).anyMatch(v -> formula.dependsOn(graph.variable(v)));
    }
}
