package org.gridless.numerics.region;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gridless.api.domain.RegionProblem;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.output.Values;

/** Compares the answers of two rounds of refinement. */
public final class Comparison {
    /** A solution that changes by this share of its variation, in the mean, is not resolved at all. */
    private static final double UNSETTLED = 0.1;

    private Comparison() {}

    /** The largest change of some components of a field at some points, and the finer one's largest value at others. */
    public static Change change(Field coarse, Field fine, IntPredicate components, Points watched, Points nodes) {
        double[] difference = values(fine, components, watched);
        Vectors.add(-1, values(coarse, components, watched), difference);
        return new Change(Vectors.largest(difference), Vectors.largest(values(fine, components, nodes)));
    }

    private static double[] values(Field field, IntPredicate components, Points points) {
        Values all = FieldReport.sample(field, points);
        return IntStream.range(0, field.components())
                .filter(components)
                .mapToObj(c -> field.complex() ? Vectors.joined(all.re(c), all.im(c)) : all.re(c))
                .reduce(new double[0], Vectors::joined);
    }

    /** The places in a history at which refinement measures the error. */
    public static IntStream watchedTimes(RegionProblem problem) {
        return problem.time().stream()
                .filter(span -> problem.isWatchedThroughout())
                .flatMapToInt(Change::laterTimes);
    }

    /**
     * Both rounds may damp out a short wave on its way to the watched points, or agree there by chance. They then differ
     * elsewhere.
     *
     * @param counted the nodes at which a change counts
     * @param negligible a change that does not matter
     */
    public static Optional<ResolutionWarning> unsettled(
            Field coarse,
            Field fine,
            IntPredicate components,
            NodeLayout layout,
            IntPredicate counted,
            double negligible) {
        Points nodes = layout.toUser(layout.cloud().points);
        double[] volumes = new double[nodes.count()];
        Arrays.setAll(
                volumes,
                i -> Math.pow(layout.spacing().applyAsDouble(layout.cloud().at(i)), nodes.dimension()));
        Values before = FieldReport.sample(coarse, nodes);
        Values after = FieldReport.sample(fine, nodes);
        double change = 0;
        double variation = 0;
        for (int c : IntStream.range(0, fine.components()).filter(components).toArray()) {
            double[] old = before.re(c);
            double[] values = after.re(c);
            double mean = Vectors.dot(volumes, values) / Arrays.stream(volumes).sum();
            for (int i = 0; i < volumes.length; i++) {
                double excess = Math.abs(values[i] - old[i]) - negligible;
                change += excess > 0 && counted.test(i) ? volumes[i] * excess : 0;
                variation += volumes[i] * Math.abs(values[i] - mean);
            }
        }
        return change > UNSETTLED * variation
                ? Optional.of(new ResolutionWarning(
                        "the solution as a whole has not settled, so it may hold waves too short for the nodes", 0))
                : Optional.empty();
    }
}
