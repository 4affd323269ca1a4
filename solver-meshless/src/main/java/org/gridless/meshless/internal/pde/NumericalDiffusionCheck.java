package org.gridless.meshless.internal.pde;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Points;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.form.Coefficients;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.region.Peak;

/**
 * Notices when coarse nodes smear a peak or a pulse of the data that a flow carries away. The nodes are fine only where it
 * starts; unless the diffusion widens it on its way, they damp it out in every round.
 */
final class NumericalDiffusionCheck {
    /** The longest spacing, in widths of what is carried. */
    private static final double COARSEST = 3;

    private static final int MAX_WATCHED = 100;

    private final Model model;
    private final NodeLayout layout;
    private final Coefficients coefficients;
    private final List<Peak> peaks;
    private final double shortestPulse;

    private NumericalDiffusionCheck(Model model, int component, NodeLayout layout, List<Peak> all) {
        this.model = model;
        this.layout = layout;
        coefficients = new Coefficients(model.form, component, layout.origin());
        WallChecks walls = new WallChecks(model, layout);
        peaks = all.stream()
                .filter(peak -> !walls.isOutlet(coefficients, peak.center(), 4 * peak.width()))
                .toList();
        shortestPulse = model.problem
                .time()
                .map(span -> shortest(model.pulses(layout, span, warning -> {}), span))
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** What the nodes miss at the reported points, if they do. */
    static Optional<ResolutionWarning> of(Model model, NodeLayout layout, List<Peak> peaks) {
        double excess = model.fields()
                .filter(c -> model.form.hasTransport())
                .mapToDouble(c -> new NumericalDiffusionCheck(model, c, layout, peaks).excess())
                .max()
                .orElse(0);
        int count = layout.cloud().count();
        return excess > 1
                ? Optional.of(new ResolutionWarning(
                        "the flow carries a spike or a pulse of the data that is too narrow for " + count
                                + " nodes, which damp it out",
                        count * Math.pow(excess, model.dimension)))
                : Optional.empty();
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

    /** The largest spacing at a reported point, over the longest that will do there. */
    private double excess() {
        Points watched = model.problem.watched().orElseGet(layout.userNodes()::points);
        int stride = 1 + watched.count() / MAX_WATCHED;
        double excess = 0;
        for (int p = 0; p < watched.count() && (!peaks.isEmpty() || Double.isFinite(shortestPulse)); p += stride) {
            double[] point = Space.minus(Space.point(watched, p), layout.origin());
            excess = Math.max(excess, layout.spacing().applyAsDouble(point) / (COARSEST * narrowest(point)));
        }
        return excess;
    }

    /** The least width with which a peak or a pulse may arrive at a point. */
    private double narrowest(double[] point) {
        double[][] ones = new double[model.form.components * (model.dimension + 1)][];
        Arrays.setAll(ones, slot -> new double[] {slot % (model.dimension + 1) == 0 ? 1 : 0});
        if (!coefficients.probe(Points.ofRows(Arrays.copyOf(point, model.dimension)), model.endTime(), ones)) {
            return Double.POSITIVE_INFINITY;
        }
        double capacity = coefficients.capacity(0) > 0 ? coefficients.capacity(0) : 1;
        double diffusion = coefficients.leastDiffusion(0) / capacity;
        double speed = Space.length(coefficients.velocity(0)) / capacity;
        double span =
                model.problem.time().map(known -> known.to() - known.from()).orElse(Double.POSITIVE_INFINITY);
        double crossing = Math.min(span, layout.boundary().bounds().size() / speed);
        double least = Math.hypot(speed * shortestPulse, Math.sqrt(2 * diffusion * crossing));
        for (Peak peak : peaks) {
            double travel = Space.distance(peak.center(), point) / speed;
            least = travel < 3 * span
                    ? Math.min(least, Math.hypot(peak.width(), Math.sqrt(4 * diffusion * travel)))
                    : least;
        }
        return speed > 0 && least > 0 ? least : Double.POSITIVE_INFINITY;
    }
}
