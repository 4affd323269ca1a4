package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gridless.api.field.Field;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.form.Coefficients;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodeLayout;

/**
 * The lengths that a reaction sets against the diffusion: of waves in a steady problem, and of fronts in time. Coarser nodes
 * damp those waves out and pin those fronts, so that two rounds may agree on a wrong answer.
 */
final class WavelengthCheck {
    /** The longest spacing times the wave number: about four nodes a wave. */
    private static final double COARSEST = 1.5;

    /** A front changes by this share of the solution's size over one spacing. */
    private static final double STEEP = 0.15;

    /** In time, the reaction is tried at this many levels of a field, since no node need lie within a front. */
    private static final int LEVELS = 9;

    private final Model model;
    private final NodeLayout layout;
    private final boolean steady;

    /** For each node, its spacing over the longest that will do. */
    private final double[] excess;

    /** Looks at a solution in the user's coordinates, at the end of its time. */
    WavelengthCheck(Model model, NodeLayout layout, Field solution) {
        this.model = model;
        this.layout = layout;
        excess = new double[layout.cloud().count()];
        steady = model.problem.time().isEmpty();
        if (!model.form.reacts() || (model.form.linear && !steady)) {
            return;
        }
        double[][] state = Sampler.state(solution, layout.toUser(layout.cloud().points));
        for (int c : model.fields().toArray()) {
            Coefficients own = new Coefficients(model.form, c, layout.origin());
            if (steady) {
                measure(own, state, node -> true);
            } else {
                measureFronts(own, state, c * (model.dimension + 1));
            }
        }
    }

    private void measureFronts(Coefficients own, double[][] state, int slot) {
        DoubleSummaryStatistics range = Arrays.stream(state[slot]).summaryStatistics();
        double rise = STEEP * Vectors.largest(state[slot]);
        BitSet steep = new BitSet();
        for (int node = 0; node < excess.length; node++) {
            double slope = 0;
            for (int a = 1; a <= model.dimension; a++) {
                slope = Math.hypot(slope, state[slot + a][node]);
            }
            steep.set(node, slope * spacing(node) > rise);
        }
        double[][] level = state.clone();
        level[slot] = new double[excess.length];
        for (int k = 0; k < LEVELS && !steep.isEmpty(); k++) {
            Arrays.fill(level[slot], range.getMin() + (range.getMax() - range.getMin()) * k / (LEVELS - 1));
            measure(own, level, steep::get);
        }
    }

    private double spacing(int node) {
        return layout.spacing().applyAsDouble(layout.cloud().at(node));
    }

    private void measure(Coefficients own, double[][] state, IntPredicate counted) {
        for (int node = own.probe(layout.cloud().points, model.endTime(), state) ? 0 : excess.length;
                node < excess.length;
                node++) {
            double diffusion = own.leastDiffusion(node);
            // A steady flow that outweighs the reaction leaves growth, and no waves.
            double drift = steady ? Math.pow(Space.length(own.velocity(node)), 2) / (4 * diffusion) : 0;
            double square = (own.gain(node) - drift) / diffusion;
            double ratio = counted.test(node) && diffusion > 0 && square > 0
                    ? Math.sqrt(square) * spacing(node) / COARSEST
                    : 0;
            // On a wall the diffusion may well vanish, or the reaction's slope be infinite.
            if (ratio > excess[node]
                    && Double.isFinite(ratio)
                    && layout.facetsAt(layout.cloud().at(node)).isEmpty()) {
                excess[node] = ratio;
            }
        }
    }

    /** What the nodes miss, if they do. */
    Optional<ResolutionWarning> doubt() {
        double needed = Arrays.stream(excess)
                .map(ratio -> Math.pow(Math.max(1, ratio), model.dimension))
                .sum();
        if (needed == excess.length) {
            return Optional.empty();
        }
        return Optional.of(new ResolutionWarning(
                steady
                        ? "the reaction makes waves too short for " + excess.length + " nodes, which damp them out"
                        : "the reaction makes fronts too narrow for " + excess.length
                                + " nodes, so that they move at a wrong speed",
                needed));
    }

    /** Some factors on the spacing, lowered toward what the waves need; at most to four times the nodes. */
    Optional<double[]> resolving(Optional<double[]> factors) {
        double least = Math.pow(4, -1.0 / model.dimension);
        return factors.map(given -> IntStream.range(0, given.length)
                .mapToDouble(node -> Math.min(given[node], Math.max(least, 0.8 / excess[node])))
                .toArray());
    }
}
