package org.gridless.levin.internal.waves;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.gridless.api.Complex;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Op;

/** Multiplies a formula out into waves, given the waves of its factors. */
final class Expansion {
    /** A product with more pairs of waves than this is left whole. */
    private static final int MAX_PAIRS = 1 << 14;

    private final Map<Expr, Map<PhaseSum, Expr>> done;
    private final Map<Expr, Integer> uses = new HashMap<>();

    private Expansion(Map<Expr, Map<PhaseSum, Expr>> factors) {
        done = new HashMap<>();
        factors.forEach((factor, waves) -> done.put(factor, new LinkedHashMap<>(waves)));
    }

    /** The factors of some formulas that only sums, products and branches separate from the top. */
    static List<Factor> factors(List<Expr> formulas) {
        Set<Expr> reached = new HashSet<>(formulas);
        List<Expr> order = formulas.get(0).graph().below(formulas);
        List<Factor> factors = new ArrayList<>();
        for (int k = order.size() - 1; k >= 0; k--) {
            if (reached.contains(order.get(k))) {
                reached.addAll(operands(order.get(k)));
                Factor.of(order.get(k)).ifPresent(factors::add);
            }
        }
        return factors;
    }

    /** The amplitudes of a formula's waves, by phase. */
    static Map<PhaseSum, Expr> of(Expr formula, Map<Expr, Map<PhaseSum, Expr>> factors) {
        Expansion expansion = new Expansion(factors);
        List<Expr> order = formula.graph().below(List.of(formula));
        order.forEach(node -> node.arguments().forEach(argument -> expansion.uses.merge(argument, 1, Integer::sum)));
        for (Expr node : order) {
            if (operands(node).stream().anyMatch(expansion.done::containsKey)) {
                expansion.done.put(node, expansion.expand(node));
            }
        }
        return expansion.waves(formula);
    }

    /** The arguments through which waves pass. */
    static List<Expr> operands(Expr node) {
        return switch (node.op()) {
            case ADD, SUBTRACT, MULTIPLY, NEGATE, CONJ, RE, IM -> node.arguments();
            case DIVIDE -> List.of(node.argument(0));
            case INTEGER_POWER -> node.argument(1).value().re() > 0 ? List.of(node.argument(0)) : List.of();
            case WHERE -> node.arguments().subList(1, 3);
            default -> List.of();
        };
    }

    private Map<PhaseSum, Expr> expand(Expr node) {
        Expr first = node.argument(0);
        Expr last = node.argument(node.arguments().size() - 1);
        Map<PhaseSum, Expr> a = waves(first);
        Expr zero = node.graph().constant(0);
        return switch (node.op()) {
            // Adding into the operand that nothing else uses keeps a sum of thousands of terms linear in cost.
            case ADD -> a.size() >= waves(last).size() ? add(own(first), waves(last)) : add(own(last), a);
            case SUBTRACT -> add(own(first), map(waves(last), w -> w.apply(Op.NEGATE)));
            case NEGATE -> map(a, w -> w.apply(Op.NEGATE));
            case DIVIDE -> map(a, w -> w.over(last));
            case MULTIPLY -> multiply(a, waves(last)).orElse(whole(node));
            case CONJ -> conjugate(a);
            case RE -> map(add(conjugate(a), a), w -> w.times(0.5));
            case IM -> map(add(map(conjugate(a), w -> w.apply(Op.NEGATE)), a), w -> w.times(new Complex(0, -0.5)));
            case WHERE ->
                add(
                        map(waves(node.argument(1)), w -> node.with(List.of(first, w, zero))),
                        map(waves(last), w -> node.with(List.of(first, zero, w))));
            default -> {
                Optional<Map<PhaseSum, Expr>> power = Optional.of(a);
                for (int n = 1; n < last.value().re(); n++) {
                    power = power.flatMap(lower -> multiply(lower, a));
                }
                yield power.orElse(whole(node));
            }
        };
    }

    private Map<PhaseSum, Expr> waves(Expr node) {
        Map<PhaseSum, Expr> waves = done.get(node);
        return waves == null ? whole(node) : waves;
    }

    private Map<PhaseSum, Expr> own(Expr node) {
        return uses.getOrDefault(node, 0) == 1 ? waves(node) : new LinkedHashMap<>(waves(node));
    }

    private static Map<PhaseSum, Expr> whole(Expr node) {
        return new LinkedHashMap<>(Map.of(PhaseSum.ZERO, node));
    }

    private static Map<PhaseSum, Expr> add(Map<PhaseSum, Expr> into, Map<PhaseSum, Expr> more) {
        more.forEach((phase, amplitude) -> into.merge(phase, amplitude, Expr::plus));
        return into;
    }

    private static Map<PhaseSum, Expr> map(Map<PhaseSum, Expr> waves, UnaryOperator<Expr> change) {
        Map<PhaseSum, Expr> changed = new LinkedHashMap<>();
        waves.forEach((phase, amplitude) -> changed.put(phase, change.apply(amplitude)));
        return changed;
    }

    private static Map<PhaseSum, Expr> conjugate(Map<PhaseSum, Expr> waves) {
        Map<PhaseSum, Expr> changed = new LinkedHashMap<>();
        waves.forEach((phase, amplitude) -> changed.put(phase.negated(), amplitude.apply(Op.CONJ)));
        return changed;
    }

    private static Optional<Map<PhaseSum, Expr>> multiply(Map<PhaseSum, Expr> a, Map<PhaseSum, Expr> b) {
        if (Math.min(a.size(), b.size()) > 1 && (long) a.size() * b.size() > MAX_PAIRS) {
            return Optional.empty();
        }
        Map<PhaseSum, Expr> product = new LinkedHashMap<>();
        a.forEach((p, x) -> b.forEach((q, y) -> product.merge(p.plus(q), x.times(y), Expr::plus)));
        return Optional.of(product);
    }
}
