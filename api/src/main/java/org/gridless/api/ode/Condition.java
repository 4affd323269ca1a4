package org.gridless.api.ode;

import java.util.Arrays;
import java.util.List;
import org.gridless.api.field.Formula;

/** A condition on the state of a {@link LinearOde}. */
public sealed interface Condition {
    /** The first entry of the state, which for a scalar equation is y, has a value at a point. */
    static Condition value(double at, double value) {
        return new Linear(List.of(new Weights(at, List.of())), Formula.of(value));
    }

    /** The state at a point, times these weights, has a value. */
    static Condition weighted(double at, double[] weights, double value) {
        return new Linear(
                List.of(new Weights(
                        at, Arrays.stream(weights).mapToObj(Formula::of).toList())),
                Formula.of(value));
    }

    /** At a singular end only the solution that vanishes fastest is kept. */
    static Condition regular(double end) {
        return new Regular(end, 1);
    }

    /**
     * The weights of the state at one point.
     *
     * @param weights formulas without variables, one for each entry of the state; empty for 1, 0, 0, ...
     */
    record Weights(double at, List<Formula> weights) {
        /** Copies the weights. */
        public Weights {
            weights = List.copyOf(weights);
        }
    }

    /** A sum of weighted states at one or more points equals a formula without variables. */
    record Linear(List<Weights> terms, Formula value) implements Condition {
        /** Copies the terms. */
        public Linear {
            terms = List.copyOf(terms);
        }
    }

    /** At a singular end the {@code kept} solutions that vanish fastest remain. Of n conditions it counts n - kept. */
    record Regular(double end, int kept) implements Condition {}
}
