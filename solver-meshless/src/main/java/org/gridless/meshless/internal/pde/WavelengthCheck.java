package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.ResolutionWarning;

/**
 * The lengths that a reaction sets against the diffusion: of waves in a steady problem, and of fronts in time. Coarser
 * nodes damp those waves out and pin those fronts, so that two rounds may agree on a wrong answer.
 */
final class WavelengthCheck {
    /** The longest spacing times the wave number: about four nodes a wave. */
    private static final double COARSEST = 1.5;

    /** A front changes by this share of the solution's size over one spacing. */
    private static final double STEEP = 0.15;

    /** In time, the reaction is tried at this many levels of u, since no node need lie within a front. */
    private static final int LEVELS = 9;

    private final Model model;
    private final NodeLayout layout;
    private final Sampler operator;
    private final Sampler load;

    /** For each node, its spacing over the longest that will do. */
    private final double[] excess;

    /** Looks at a solution in the user's coordinates, at the end of its time. */
    WavelengthCheck(Model model, NodeLayout layout, Field solution) {
        this.model = model;
        this.layout = layout;
        operator = new Sampler(model.operator, layout.origin());
        load = new Sampler(model.load, layout.origin());
        excess = new double[layout.cloud().count()];
        boolean steady = model.problem.time().isEmpty();
        if (!model.reactsToUnknown || (model.linear && !steady)) {
            return;
        }
        Jets jets = new Jets();
        solution.evaluate(layout.toUser(layout.cloud().points), steady ? 0 : 1, jets);
        double[] u = Arrays.copyOf(jets.re(Partial.VALUE), excess.length);
        if (steady) {
            measure(u);
            return;
        }
        DoubleSummaryStatistics range = Arrays.stream(u).summaryStatistics();
        double[] level = new double[u.length];
        for (int k = 0; k < LEVELS; k++) {
            Arrays.fill(level, range.getMin() + (range.getMax() - range.getMin()) * k / (LEVELS - 1));
            measure(level);
        }
        double rise = STEEP * Vectors.largest(u);
        Arrays.setAll(excess, node -> slope(jets, node) * spacing(node) > rise ? excess[node] : 0);
    }

    private double spacing(int node) {
        return layout.spacing().applyAsDouble(layout.cloud().at(node));
    }

    private double slope(Jets jets, int node) {
        return Math.sqrt(IntStream.range(0, model.dimension)
                .mapToDouble(a -> Math.pow(jets.re(Partial.VALUE.along(a))[node], 2))
                .sum());
    }

    private void measure(double[] u) {
        int d = model.dimension;
        double time = model.problem.time().map(TimeSpan::to).orElse(0.0);

        if (!operator.probe(layout.cloud().points, time, u, null)
                || !load.probe(layout.cloud().points, time, u, null)) {
            return;
        }
        for (int node = 0; node < u.length; node++) {
            double diffusion = Double.POSITIVE_INFINITY;
            double drift = 0;
            for (int a = 0; a < d; a++) {
                diffusion = Math.min(diffusion, operator.get(a * (d + 1))[node]);
                drift += Math.pow(operator.get(2 * d * d + a)[node], 2);
            }
            // A steady flow that outweighs the reaction leaves growth, and no waves.
            double square =
                    (load.get(2)[node] - (model.problem.time().isEmpty() ? drift / (4 * diffusion) : 0)) / diffusion;
            double ratio = diffusion > 0 ? Math.sqrt(square) * spacing(node) / COARSEST : 0;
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
                model.problem.time().isEmpty()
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
