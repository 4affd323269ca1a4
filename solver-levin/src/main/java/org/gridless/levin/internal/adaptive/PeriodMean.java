package org.gridless.levin.internal.adaptive;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;

/**
 * The mean over a period in t of a formula of x and t, as a formula of x. A mean that is within its error of 0 is 0,
 * or its rounding would diverge when it is integrated to infinity.
 */
record PeriodMean(ReferencePanel reference, SampleBudget budget, double period) {
    private static final double TOLERANCE = 1e-14;

    /** A formula with more products of a function of x and one of t is not multiplied out. */
    private static final int MAX_TERMS = 64;

    /** A mean with this relative error is noise to the outer integral, which would halve its panels in vain. */
    private static final double NOISY = 1e-10;

    /** So many of them are borne: a few panels' worth, as near a change of sign. */
    private static final int MAX_NOISY = 500;

    /** The mean, in a graph of x alone. It takes one integral for each term if x and t separate, else one for each x. */
    Expr of(Expr formula, Graph graph) {
        List<Expr> x = List.of(graph.variable(0));
        Optional<Map<Expr, Expr>> terms =
                formula.graph().<Optional<Map<Expr, Expr>>>fold(formula, PeriodMean::separate);
        if (terms.isPresent()) {
            return terms.get().entrySet().stream()
                    .map(term -> graph.adopt(term.getKey(), x).times(mean(integral(term.getValue(), 0))))
                    .reduce(graph.constant(0), Expr::plus);
        }
        Map<Double, Complex> known = new HashMap<>();
        AtomicInteger noisy = new AtomicInteger();
        return graph.call(
                Field.ofComplex(point -> known.computeIfAbsent(point, place -> farOut(formula, place, noisy))), x);
    }

    /** A failure here is at a frozen x, and says nothing of the integral itself. */
    private Complex farOut(Expr formula, double x, AtomicInteger noisy) {
        PartialIntegral sum;
        try {
            sum = integral(formula, x);
        } catch (NotSolvedException e) {
            throw notFound(x);
        }
        Complex mean = mean(sum);
        if (mean.abs() > 0 && sum.totalError() > NOISY * period * mean.abs() && noisy.incrementAndGet() > MAX_NOISY) {
            throw notFound(x);
        }
        return mean;
    }

    private static NotSolvedException notFound(double x) {
        return new NotSolvedException(
                "the integral could not be summed towards inf: the mean over a period was not found near "
                        + AccuracyCheck.place(x) + ", as when its peaks grow ever narrower",
                "Integrate to a finite end, and estimate the rest.");
    }

    private PartialIntegral integral(Expr formula, double x) {
        Graph graph = new Graph("t");
        Integrand integrand =
                Integrand.plain(List.of(graph.adopt(formula, List.of(graph.constant(x), graph.variable(0)))));
        return new LineIntegral(reference, budget, TOLERANCE, false, false)
                .ordinary(integrand, new Interval(0, period), List.of())
                .get(0);
    }

    private Complex mean(PartialIntegral sum) {
        return Math.hypot(sum.re, sum.im) <= 4 * sum.totalError()
                ? Complex.ZERO
                : new Complex(sum.re / period, sum.im / period);
    }

    /** A node as a sum of products: the factor of t, constants included, by the factor of x. */
    private static Optional<Map<Expr, Expr>> separate(Expr node, List<Optional<Map<Expr, Expr>>> arguments) {
        Graph graph = node.graph();
        Expr one = graph.constant(1);
        if (!node.dependsOn(graph.variable(0))) {
            return Optional.of(Map.of(one, node));
        }
        boolean mixed = node.dependsOn(graph.variable(1));
        Map<Expr, Expr> terms = new LinkedHashMap<>();
        if (!arguments.isEmpty() && arguments.stream().allMatch(Optional::isPresent)) {
            Map<Expr, Expr> a = arguments.get(0).orElseThrow();
            Map<Expr, Expr> b = arguments.get(arguments.size() - 1).orElseThrow();
            if (node.op() == Op.NEGATE || node.op() == Op.CONJ) {
                a.forEach((x, t) -> terms.put(node.op() == Op.CONJ ? x.apply(Op.CONJ) : x, t.apply(node.op())));
            } else if (mixed && (node.op() == Op.ADD || node.op() == Op.SUBTRACT)) {
                terms.putAll(a);
                b.forEach((x, t) -> terms.merge(x, t.times(node.op() == Op.ADD ? 1 : -1), Expr::plus));
            } else if (node.op() == Op.MULTIPLY || (node.op() == Op.DIVIDE && b.size() == 1)) {
                a.forEach((x, t) -> b.forEach(
                        (y, s) -> terms.merge(graph.apply(node.op(), x, y), graph.apply(node.op(), t, s), Expr::plus)));
            }
        }
        if (!terms.isEmpty() && terms.size() <= MAX_TERMS) {
            return Optional.of(terms);
        }
        return mixed ? Optional.empty() : Optional.of(Map.of(node, one));
    }
}
