package org.gridless.numerics.time;

import java.util.Arrays;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import org.gridless.api.discretization.Evolution;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.domain.TimeSpan;
import org.gridless.numerics.linalg.FieldScales;
import org.gridless.numerics.linalg.Vectors;

/** Accepts or rejects each step of one integration by its error in each field, and chooses the next. Belongs to one thread. */
final class StepControl {
    /** The first step, as a share of the span. */
    private static final double FIRST = 1.0 / 1024;

    /** A step is changed only by more than this factor, since a new length needs a new factorization. */
    private static final double HYSTERESIS = 1.5;

    /** The bounds on the factor by which a step changes, and the share of the ideal one that is taken. */
    private static final double LEAST_FACTOR = 0.1;

    private static final double MOST_FACTOR = 4;
    private static final double SAFETY = 0.85;

    /** What a step that failed counts as, in tolerances. */
    private static final double FAILED = 1e3;

    /** A solution that may grow again is followed down to this share of its greatest size. */
    private static final double DEEPEST = 1e-100;

    /** A field that starts from zero is first held to this share of the size that it will soon have. */
    private static final double FORESEEN = 1e-3;

    /** A field whose error is this share of its size may be nothing but rounding. */
    private static final double SUSPECT = 1e-3;

    private final TimeIntegrator integrator;
    private final Evolution equations;
    private final TimeSpan span;
    private final FieldScales scales;
    private final int order;

    /** For each field: its greatest size so far, and what its errors are relative to. */
    private final double[] peaks;

    private final double[] sizes;
    private double wanted;

    StepControl(
            TimeIntegrator integrator,
            Evolution equations,
            double[] initial,
            NavigableSet<Double> stops,
            boolean pulsed) {
        this.integrator = integrator;
        this.equations = equations;
        span = integrator.span();
        scales = integrator.traits().scales();
        order = Math.max(2, integrator.stepper().order());
        wanted = FIRST * (span.to() - span.from());
        peaks = scales.sizes(initial);
        sizes = peaks.clone();
        if (Arrays.stream(sizes).anyMatch(size -> size == 0)) {
            foresee(initial, stops, pulsed);
        }
    }

    /** The next step, given the longest that is stable. */
    double wanted(double limit) {
        wanted = Math.min(wanted, 0.9 * limit);
        return wanted;
    }

    /** Judges a step that was tried, which may have been the tiny one across a jump. */
    boolean accepts(double time, double length, double[] u, Optional<TimeStepper.Step> tried, boolean jumps) {
        double total = span.to() - span.from();
        double excess = tried.map(step -> excess(time, length, step)).orElse(FAILED);
        excess = excess > 1 ? excess : Math.max(excess, growthExcess(time, length, u, tried.orElseThrow()));
        double factor = Math.max(LEAST_FACTOR, Math.min(MOST_FACTOR, SAFETY * Math.pow(excess, -1.0 / order)));
        if (excess > 1) {
            wanted = length * Math.min(factor, 1 / HYSTERESIS);
        } else if (factor > HYSTERESIS) {
            wanted = Math.max(wanted, length * factor);
        }
        if (wanted < 1e-13 * Math.max(1e-7 * total, Math.abs(time))) {
            throw TimeIntegrator.failure(time, "Check the reaction and the fluxes, or end earlier.");
        }
        if (excess <= 1) {
            record(scales.sizes(tried.orElseThrow().state()), jumps);
        }
        return excess <= 1;
    }

    private void record(double[] now, boolean jumps) {
        for (int f = 0; f < now.length; f++) {
            // A step across a jump leaves a state at rest, but for rounding.
            peaks[f] = peaks[f] == 0 && jumps ? 0 : Math.max(peaks[f], now[f]);
            sizes[f] = integrator.traits().regrows() && peaks[f] > 0 && peaks[f] >= sizes[f]
                    ? Math.max(now[f], DEEPEST * peaks[f])
                    : Math.max(sizes[f], peaks[f]);
        }
    }

    /** The error of a step over the error allowed, in the worst field. */
    private double excess(double time, double length, TimeStepper.Step step) {
        // Where a source switches on from rest, no step is short enough for a relative error.
        boolean tiny = length < Math.max(1e-18 * (span.to() - span.from()), 1e-9 * Math.abs(time));
        double[] errors = scales.sizes(step.error().orElseThrow());
        double[] reference = scales.sizes(step.state());
        Arrays.setAll(errors, f -> tiny && sizes[f] == 0 ? 0 : errors[f]);
        Arrays.setAll(reference, f -> Math.max(sizes[f], reference[f]));
        if (scales.relative(errors, reference) > Math.max(SUSPECT, integrator.tolerance())) {
            measureRounding(f -> errors[f] <= SUSPECT * reference[f], time + length, step.state(), length);
        }
        double excess = scales.relative(errors, reference) / integrator.tolerance();
        return Double.isNaN(excess) ? FAILED : excess;
    }

    /** What the rounding of the other fields makes of each in the last step. */
    private void measureRounding(IntPredicate settled, double time, double[] u, double length) {
        scales.measureRounding(
                u,
                settled,
                state -> equations.rate(time, state),
                rate -> equations.filter(Vectors.times(length, rate)));
    }

    /** The same for a disturbance too small for the estimate to show. Each e-fold of it errs by about 1e-3 (rate × length)⁴. */
    private double growthExcess(double time, double length, double[] u, TimeStepper.Step step) {
        if (!integrator.traits().unstable() || integrator.stepper().isExplicit()) {
            return 0;
        }
        double folds = length * Growth.rate(equations, scales, time + length, u, step.state());
        return Math.pow(folds / Math.min(1, 5 * Math.pow(integrator.tolerance(), 0.25)), order);
    }

    /** Gives each field at zero a size well below what it will soon have, so that its faint start is not resolved to every digit. */
    private void foresee(double[] initial, NavigableSet<Double> stops, boolean pulsed) {
        TimeStepper.Stepping stepping = integrator.stepper().start(equations);
        double[] times = DoubleStream.concat(
                        DoubleStream.of(span.from()), stops.stream().limit(12).mapToDouble(Double::doubleValue))
                .toArray();
        if (pulsed) {
            // Up to the flank and the top of a pulse.
            double[] flank = reached(stepping, initial, times[0], times[1]);
            double[] top = reached(stepping, initial, times[1], times[2]);
            Arrays.setAll(sizes, f -> sizes[f] > 0 ? sizes[f] : FORESEEN * Math.min(flank[f], top[f]));
        }
        // Else within the first stretch that does anything: at its ends the data may be singular.
        for (int k = 1; k < times.length && Arrays.stream(sizes).anyMatch(size -> size == 0); k++) {
            double quarter = (times[k] - times[k - 1]) / 4;
            if (quarter > Pulses.gap(times[k], span)) {
                double[] soon = reached(stepping, initial, times[k - 1] + quarter, times[k] - quarter);
                Arrays.setAll(sizes, f -> sizes[f] > 0 ? sizes[f] : FORESEEN * soon[f]);
            }
        }
    }

    /** The sizes after one step from the initial state, over as much of the end of a stretch as is stable. */
    private double[] reached(TimeStepper.Stepping stepping, double[] initial, double from, double to) {
        double length = Math.min(to - from, stepping.limit(from, initial));
        return TimeIntegrator.finite(stepping, to - length, initial, length)
                .map(step -> {
                    measureRounding(f -> true, to, step.state(), length);
                    double[] found = scales.sizes(step.state());
                    Arrays.setAll(found, f -> scales.isZero(f, found[f]) ? 0 : found[f]);
                    return found;
                })
                .orElse(new double[sizes.length]);
    }
}
