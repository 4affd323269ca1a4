package org.gridless.numerics.region;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.output.Values;

/**
 * A reason why two rounds of refinement might agree and both be wrong.
 *
 * @param reason as a warning gives it
 * @param nodes about how many would remove it; 0 if that is not known
 */
public record ResolutionWarning(String reason, double nodes) {
    /** Up to this many nodes, refinement goes on for the sake of a doubt alone. */
    static final int MAX_SEARCHING = 20_000;

    /** A solution that changes by this share of its variation, in the mean, is not resolved at all. */
    private static final double UNSETTLED = 0.1;

    /** Whether more nodes than these are worth trying. */
    public boolean isWithinReach(int present) {
        return Math.max(present, nodes) < MAX_SEARCHING;
    }

    /** Both rounds may leak through a layer of the coefficients that is thinner than their cells. */
    public static Optional<ResolutionWarning> ofLayers(boolean followed, NodeLayout layout) {
        return followed
                ? Optional.empty()
                : Optional.of(new ResolutionWarning(
                        "a coefficient has a layer or a grain that "
                                + layout.cloud().count()
                                + " nodes do not resolve, and its effect may be missed; grade the nodes toward it",
                        0));
    }

    /**
     * Both rounds may damp out a short wave on its way to the watched points, or agree there by chance. They then differ elsewhere.
     *
     * @param senders the nodes at which a change counts
     * @param negligible a change that does not matter
     */
    public static Optional<ResolutionWarning> ofWaves(
            Field coarse, Field fine, NodeLayout layout, IntPredicate senders, double negligible) {

        Points nodes = layout.toUser(layout.cloud().points);
        double[] volumes = new double[nodes.count()];
        Arrays.setAll(
                volumes,
                i -> Math.pow(layout.spacing().applyAsDouble(layout.cloud().at(i)), nodes.dimension()));
        Values before = FieldReport.sample(coarse, nodes);
        Values after = FieldReport.sample(fine, nodes);
        double change = 0;
        double variation = 0;
        for (int c = 0; c < fine.components(); c++) {
            double[] old = before.re(c);
            double[] values = after.re(c);
            double mean = Vectors.dot(volumes, values) / Arrays.stream(volumes).sum();
            for (int i = 0; i < volumes.length; i++) {
                change += senders.test(i) ? volumes[i] * Math.max(0, Math.abs(values[i] - old[i]) - negligible) : 0;
                variation += volumes[i] * Math.abs(values[i] - mean);
            }
        }
        return change > UNSETTLED * variation
                ? Optional.of(new ResolutionWarning(
                        "the solution as a whole has not settled, so it may hold waves too short for the nodes", 0))
                : Optional.empty();
    }
}
