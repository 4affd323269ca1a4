package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Points;
import org.gridless.numerics.clip.Space;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.Peak;
import org.gridless.numerics.region.ResolutionWarning;

/**
 * What a flow carries away from a spike or a pulse of the data. The nodes are fine only where it starts; if the
 * diffusion does not widen it on its way, they damp it out, in round after round.
 */
final class NumericalDiffusionCheck {
    /** The longest spacing, in widths of a plume. */
    private static final double COARSEST = 3;

    private static final int MAX_WATCHED = 100;

    private final Model model;
    private final NodeLayout layout;

    private final List<Peak> spikes;

    private final double shortestPulse;

    NumericalDiffusionCheck(Model model, NodeLayout layout, List<Peak> spikes) {
        this.model = model;
        this.layout = layout;
        WallChecks walls = new WallChecks(model, layout);
        this.spikes = spikes.stream()
                .filter(spike -> !walls.isOutlet(spike.center(), 4 * spike.width()))
                .toList();
        shortestPulse = model.problem
                .time()
                .map(span -> shortest(model.pulses(layout, span, warning -> {}), span))
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The least gap between some times; the two around one jump are no pulse. */
    private static double shortest(List<Double> times, TimeSpan span) {
        double rounding = 1e-9 * Math.max(Math.abs(span.from()), Math.abs(span.to()));
        return IntStream.range(1, times.size())
                .mapToDouble(k -> times.get(k) - times.get(k - 1))
                .filter(gap -> gap > rounding)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** What the nodes miss at the reported points, if they do. */
    Optional<ResolutionWarning> doubt() {
        Points watched = model.problem.watched().orElseGet(layout.userNodes()::points);
        int stride = 1 + watched.count() / MAX_WATCHED;
        double excess = 0;
        for (int p = 0; p < watched.count() && (!spikes.isEmpty() || Double.isFinite(shortestPulse)); p += stride) {
            double[] point = Space.minus(Space.point(watched, p), layout.origin());
            excess = Math.max(excess, layout.spacing().applyAsDouble(point) / (COARSEST * narrowest(point)));
        }
        int count = layout.cloud().count();
        return excess > 1
                ? Optional.of(new ResolutionWarning(
                        "the flow carries a spike or a pulse of the data that is too narrow for " + count
                                + " nodes, which damp it out",
                        count * Math.pow(excess, model.dimension)))
                : Optional.empty();
    }

    /** The least width with which a plume may arrive at a point. */
    private double narrowest(double[] point) {
        int d = model.dimension;
        Sampler operator = new Sampler(model.operator, layout.origin());
        if (!operator.probe(
                Points.ofRows(Arrays.copyOf(point, d)),
                model.problem.time().map(TimeSpan::to).orElse(0.0),
                new double[] {1},
                null)) {
            return Double.POSITIVE_INFINITY;
        }
        double diffusion = IntStream.range(0, d)
                .mapToDouble(a -> operator.get(a * (d + 1))[0])
                .min()
                .orElseThrow();
        double speed = Math.sqrt(IntStream.range(0, d)
                .mapToDouble(a -> Math.pow(operator.get(2 * d * d + a)[0], 2))
                .sum());
        double span =
                model.problem.time().map(known -> known.to() - known.from()).orElse(Double.POSITIVE_INFINITY);
        double least = Math.hypot(
                speed * shortestPulse,
                Math.sqrt(2
                        * diffusion
                        * Math.min(span, layout.boundary().bounds().size() / speed)));
        for (Peak spike : spikes) {
            double travel = Space.distance(spike.center(), point) / speed;
            least = travel < 3 * span
                    ? Math.min(least, Math.hypot(spike.width(), Math.sqrt(4 * diffusion * travel)))
                    : least;
        }
        return speed > 0 && least > 0 ? least : Double.POSITIVE_INFINITY;
    }
}
