package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Slopes;
import org.gridless.numerics.linalg.Vectors;

/** A constant times some functions, each given at the points of one rule. */
record Weight(double constant, List<double[]> functions) {
    static final Weight ONE = new Weight(1, List.of());

    /** One derivative of a form, at the points that a sampler of its formulas saw last. */
    static Weight of(Slopes.Entry entry, Supplier<Sampler> values) {
        return new Weight(
                entry.factor(),
                entry.formula() == Slopes.CONSTANT
                        ? List.of()
                        : List.of(values.get().get(entry.formula())));
    }

    /** Some values; if all are equal they are a constant, whose integrals cost nothing more. */
    static Weight of(double[] values) {
        return values.length > 0 && Arrays.stream(values).allMatch(value -> value == values[0])
                ? ONE.times(values[0])
                : new Weight(1, List.of(values));
    }

    Weight times(double factor) {
        return new Weight(constant * factor, functions);
    }

    Weight times(Weight other) {
        if (functions.isEmpty() || other.functions.isEmpty()) {
            return new Weight(constant * other.constant, functions.isEmpty() ? other.functions : functions);
        }
        List<double[]> both = new ArrayList<>(functions);
        both.addAll(other.functions);
        return new Weight(constant * other.constant, both);
    }

    /** A new array: its values times some others. */
    double[] on(double[] weights) {
        double[] product = Vectors.times(constant, weights);
        for (double[] function : functions) {
            for (int p = 0; p < product.length; p++) {
                product[p] *= function[p];
            }
        }
        return product;
    }
}
