package org.gridless.integral.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;

/**
 * An equation as a real system: every balance is 0 at each point. Its programs are immutable, but its graph belongs to
 * the thread that solves.
 *
 * @param balances left - source - the unnamed terms, for each real field
 * @param conditions real ones
 * @param guess for each state; empty if none is given
 * @param exact the manufactured solution for each state; empty if the source is given
 */
public record Model(
        IntegralEquation problem,
        Layout layout,
        Graph graph,
        List<StateFunction> balances,
        List<RealTerm> terms,
        List<Condition> conditions,
        List<Expr> guess,
        List<Expr> exact) {
    /** A formula of the states that is 0 at a point. */
    public record Condition(double at, StateFunction formula) {}

    /**
     * Parses a problem.
     *
     * @throws InputException if a formula is wrong, or the pieces do not fit
     */
    public static Model of(IntegralEquation problem) {
        return ModelParser.parse(problem, true);
    }

    /** The same, with every integrand left whole, for a method that interpolates it. */
    public static Model asWritten(IntegralEquation problem) {
        return ModelParser.parse(problem, false);
    }

    public boolean isLinear() {
        return balances.stream().allMatch(StateFunction::linear)
                && terms.stream().allMatch(term -> term.integrand().linear())
                && conditions.stream().allMatch(condition -> condition.formula().linear());
    }

    /** Whether an equation holds its unknowns under integrals only. */
    public boolean isFirstKind() {
        return balances.stream().anyMatch(this::isFirstKind);
    }

    private boolean isFirstKind(StateFunction balance) {
        return Arrays.stream(balance.uses()).allMatch(k -> k >= layout.states());
    }

    /** Whether an equation holds the highest derivatives under integrals only, as one with Caputo's derivative does. */
    public boolean isFirstKindInHighest() {
        return balances.stream()
                .anyMatch(balance -> Arrays.stream(balance.uses())
                        .noneMatch(
                                k -> k < layout.states() && layout.derivativeOf(k) == layout.order(layout.fieldOf(k))));
    }

    /** Whether a state is a highest derivative that the equations determine through an integral alone. */
    public boolean isSolvedUnderIntegral(int state) {
        return layout.derivativeOf(state) > 0
                && layout.derivativeOf(state) == layout.order(layout.fieldOf(state))
                && isFirstKindInHighest();
    }

    /** Whether the equations give the unknowns at a point once the integrals are known. */
    public boolean canIterate() {
        return !layout.hasDerivatives() && !isFirstKind();
    }

    /** Whether an equation is of the first kind, with no limit that moves along some axis. */
    public boolean isIllPosed() {
        return balances.stream()
                .anyMatch(balance -> isFirstKind(balance)
                        && terms.stream()
                                .filter(term -> Arrays.binarySearch(balance.uses(), layout.states() + term.slot()) >= 0)
                                .map(RealTerm::integral)
                                .noneMatch(integral -> IntStream.range(0, layout.axes())
                                        .allMatch(a -> !integral.from().get(a).isConstant()
                                                || !integral.to().get(a).isConstant())));
    }

    /** Refuses what {@link #isIllPosed}. */
    public void requireWellPosed() {
        if (isIllPosed()) {
            throw new NotSolvedException(
                    "this is a Fredholm equation of the first kind, which is ill-posed",
                    "Regularize it: add regularization: auto, or a small multiple of the unknown, such as left: 1e-6*u.");
        }
    }

    /** The key of an equation's source in a problem file. */
    public String sourceKey(int field) {
        return problem.equations().size() > 1
                ? "equations." + field / layout.parts() + ".source"
                : exact.isEmpty() ? "source" : "manufacture";
    }

    /** Kernel × integrand, with formulas of the point in place of the states. */
    public Expr product(RealTerm term, List<Expr> states) {
        Map<Expr, Expr> toXi = new HashMap<>();
        for (int a = 0; a < layout.axes(); a++) {
            toXi.put(graph.variable(a), graph.variable(layout.xi(a)));
        }
        Map<Expr, Expr> known = new HashMap<>();
        for (int s = 0; s < states.size(); s++) {
            known.put(graph.variable(layout.unknown(s)), graph.substitute(states.get(s), toXi));
        }
        return term.integral().kernel().times(graph.substitute(term.integrand().formula(), known));
    }

    /** Whether a formula holds the point, as against the point of integration. */
    public boolean holdsPoint(Expr formula) {
        return IntStream.range(0, layout.axes())
                .anyMatch(a ->
                        formula.dependsOn(graph.variable(a)) || formula.dependsOn(graph.variable(layout.offset(a))));
    }

    /** Whether a formula holds the point of integration. */
    public boolean holdsXi(Expr formula) {
        return IntStream.range(layout.xi(0), layout.unknown(0)).anyMatch(v -> formula.dependsOn(graph.variable(v)));
    }

    /** Every formula of the equations but the limits. */
    public List<Expr> formulas() {
        List<Expr> all = new ArrayList<>(exact());
        balances().forEach(balance -> all.add(balance.formula()));
        terms().forEach(term ->
                all.addAll(List.of(term.integral().kernel(), term.integrand().formula())));
        return all;
    }
}
