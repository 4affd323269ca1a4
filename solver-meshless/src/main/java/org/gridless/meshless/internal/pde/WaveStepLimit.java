package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.field.Points;
import org.gridless.numerics.engine.SecondOrderEvolution;
import org.gridless.numerics.form.Coefficients;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.region.NodeLayout;

/** Finds a step that follows the main frequencies of a wave. Two runs with far longer steps could agree on a wrong answer. */
final class WaveStepLimit {
    /** The longest step, in radians of the frequency. */
    private static final double PHASE = 1;

    /** The lowest wave number that is assumed, times the size of the domain. */
    private static final double LEAST_WAVES = 8;

    private WaveStepLimit() {}

    /** From the speed of the waves, their number in the initial state, and the frequency that the reaction adds. */
    static double of(NodalEquations equations, double time, double[] start) {
        Form form = equations.form();
        NodeLayout layout = equations.layout();
        Points nodes = layout.cloud().points;
        double[][] state = Sampler.state(equations.field(SecondOrderEvolution.displacements(start)), nodes);
        double[][] velocity = Sampler.state(equations.field(SecondOrderEvolution.velocities(start)), nodes);
        double square = 0;
        for (int c = 0; c < form.components; c++) {
            Coefficients own = new Coefficients(form, c, layout.origin());
            Sampler inertia = layout.sampler(form.density(c, 2));
            if (own.probe(nodes, time, state) && inertia.probe(nodes, time, null, null)) {
                double waves = Math.max(
                        Math.pow(LEAST_WAVES / layout.boundary().bounds().size(), 2),
                        Math.max(squareWaveNumber(state, c, form), squareWaveNumber(velocity, c, form)));
                // The median, since a coefficient may be singular somewhere.
                double[] squares = IntStream.range(0, nodes.count())
                        .mapToDouble(
                                p -> (own.greatestDiffusion(p) * waves + Math.abs(own.gain(p))) / inertia.get(0)[p])
                        .filter(Double::isFinite)
                        .sorted()
                        .toArray();
                square = Math.max(square, squares.length == 0 ? 0 : squares[squares.length / 2]);
            }
        }
        return PHASE / Math.sqrt(square);
    }

    /** The Rayleigh quotient of one component about its mean; 0 if it is constant to rounding. */
    private static double squareWaveNumber(double[][] state, int component, Form form) {
        double[] values = state[component * (form.dimension + 1)];
        double mean = Arrays.stream(values).average().orElseThrow();
        double variation = Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .sum();
        double slopes = IntStream.rangeClosed(1, form.dimension)
                .mapToObj(slot -> state[component * (form.dimension + 1) + slot])
                .mapToDouble(slope -> Vectors.dot(slope, slope))
                .sum();
        return variation > 1e-18 * Vectors.dot(values, values) ? slopes / variation : 0;
    }
}
