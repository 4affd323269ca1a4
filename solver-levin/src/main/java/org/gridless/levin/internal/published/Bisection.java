package org.gridless.levin.internal.published;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.gridless.api.Complex;
import org.gridless.api.Run;
import org.gridless.api.oscillatory.Integral;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;

/** The published subdivision: a cell is accepted if its value differs from the sum of its children's by little. */
record Bisection(Function<Cell, Bisection.Value> rule, double tolerance, SampleBudget budget) {
    /**
     * A rule's value on one cell.
     *
     * @param size the size of the terms that make it up
     * @param rounding its error from rounding
     * @param doubt why agreement with the children would prove nothing; empty if it would
     */
    record Value(Complex value, double size, double rounding, String doubt) {
        Value plus(Value other) {
            return new Value(
                    value.plus(other.value),
                    size + other.size,
                    rounding + other.rounding,
                    doubt.isEmpty() ? other.doubt : doubt);
        }
    }

    private record Pending(Cell cell, Value value) {}

    /** The integral over some cells; the doubts about accepted cells go to a listener. */
    PartialIntegral integrate(List<Cell> cells, Consumer<String> doubts) {
        PartialIntegral partial = new PartialIntegral();
        Deque<Pending> open = new ArrayDeque<>();
        cells.forEach(cell -> open.push(new Pending(cell, rule.apply(cell))));
        while (!open.isEmpty()) {
            Pending parent = open.pop();
            if (budget.isSpent()) {
                throw SampleBudget.exhausted(AccuracyCheck.place(parent.cell().middle()));
            }
            List<Pending> children = parent.cell().children().stream()
                    .map(cell -> new Pending(cell, rule.apply(cell)))
                    .toList();
            Complex sum = children.stream().map(child -> child.value().value()).reduce(Complex.ZERO, Complex::plus);
            double difference = sum.minus(parent.value().value()).abs();
            if (!(difference < tolerance) && !parent.cell().isTiny()) {
                children.forEach(open::push);
                continue;
            }
            partial.re += sum.re();
            partial.im += sum.im();
            partial.scale = Math.max(partial.scale, parent.value().size());
            partial.phaseRounding += parent.value().rounding();
            if (difference < tolerance) {
                partial.error += difference;
            } else {
                partial.addUnresolved(difference, parent.cell().middle());
            }
            if (!parent.value().doubt().isEmpty()) {
                doubts.accept(parent.value().doubt());
            }
        }
        return partial;
    }

    /** The solution from integrals whose tolerance is absolute. */
    static Integral verdict(List<PartialIntegral> integrals, double tolerance, SampleBudget budget, Run run) {
        double largest = integrals.stream()
                .mapToDouble(t -> Math.max(t.scale, Math.hypot(t.re, t.im)))
                .max()
                .orElseThrow();
        return AccuracyCheck.of(integrals, largest > 0 ? tolerance / largest : tolerance, budget, run);
    }
}
