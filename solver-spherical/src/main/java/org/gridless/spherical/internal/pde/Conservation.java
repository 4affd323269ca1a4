package org.gridless.spherical.internal.pde;

import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.spherical.internal.space.Space;

/** Keeps the integral of each field, by taking a multiple of a function g out of its rate. */
final class Conservation {
    private final Discrete discrete;
    private final Space space;
    private final SurfaceFormulas.Bound formula;
    private final double[] integrals;

    Conservation(Discrete discrete, double[] start) {
        this.discrete = discrete;
        space = discrete.space;
        formula = discrete.terms.formulas.at(discrete.terms.conserve, space.samples(), "conserve");
        formula.finite(discrete.terms.startTime(), discrete.each(start, space::values));
        integrals = Stream.of(discrete.split(start)).mapToDouble(this::integral).toArray();
    }

    private double integral(double[] c) {
        return Vectors.dot(space.weights(), c);
    }

    private double[] tested(double time, double[] c) {
        return space.test(formula.values(time, discrete.each(c, space::values))[0]);
    }

    private double total(double[] g, double time) {
        double total = integral(g);
        if (Math.abs(total) <= 1e-9 * Vectors.sumAbs(Vectors.times(space.weights(), g), 0, g.length)) {
            throw new NotSolvedException(
                    "the integral cannot be conserved at t = " + (float) time
                            + ": that of the formula of conserve is 0",
                    "Use conserve: true.");
        }
        return total;
    }

    /** The map that takes from a rate its change of the integrals, at a state. */
    UnaryOperator<double[]> projection(double time, double[] c) {
        double[] g = tested(time, c);
        double total = total(space.unmass(g), time);
        return rate -> Discrete.join(discrete.each(rate, part -> {
            double[] kept = part.clone();
            Vectors.add(-integral(space.unmass(part)) / total, g, kept);
            return kept;
        }));
    }

    /** Removes along g what a step has left. */
    double[] restore(double time, double[] c) {
        double[] g = space.unmass(tested(time, c));
        double total = total(g, time);
        double[][] parts = discrete.split(c.clone());
        for (int f = 0; f < parts.length; f++) {
            Vectors.add((integrals[f] - integral(parts[f])) / total, g, parts[f]);
        }
        return Discrete.join(parts);
    }
}
