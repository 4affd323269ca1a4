package org.gridless.levin.internal.transform;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.SplittableRandom;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.ComplexPath;
import org.gridless.api.oscillatory.Estimate;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.parallel.Parallel;

/**
 * Fits an integral, as a function of its transform variable, by Chebyshev series times the waves of its {@link
 * Asymptotics}. A panel is accepted on its residual at more samples than it has coefficients. Belongs to one thread.
 */
public final class TransformFit {
    /** A panel of one wave has this many gaps between its samples, or twice or four times as many. */
    private static final int FIRST_GAPS = 18;

    private static final int DOUBLINGS = 2;

    /** With one wave, the samples that a panel has beyond its coefficients. */
    private static final int SPARE_SAMPLES = 6;

    /** With several waves, the terms of each, and the samples for each term. */
    private static final int TERMS = 24;

    private static final int OVERSAMPLING = 2;

    /** Samples are moved at random by up to this share of their spacing, lest one wave pose as another. */
    private static final double JITTER = 0.3;

    /** The outer samples lie this share of a panel inside it: at its ends the integral may jump or diverge. */
    private static final double INSET = 1e-9;

    /** A panel that fails this often beside a cut gives up all but this share, which is then graded toward the cut. */
    private static final int FAILURES_BEFORE_GRADING = 2;

    private static final double GRADING = 1.0 / 64;

    /** The widest logarithmic panel, lest its large values hide the errors of its small ones. */
    private static final double MAX_LOG_RATIO = 7;

    /** Values below this share of the largest are held to its tolerance. */
    private static final double FLOOR = 1e-3;

    /** The narrowest panel, against the range and against its own distance from 0. */
    private static final double MIN_WIDTH = 1e-11;

    /** The estimate, which adds up several bounds, may pass the tolerance by this factor without a warning. */
    private static final double MAX_EXCESS = 100;

    private static final int MAX_INTEGRALS = 40_000;
    private static final int MAX_WARNINGS = 2;

    /** Solves one of the integrals. Warnings of its accuracy go to the run, and those of its formulas to the budget. */
    public interface Integrals {
        Integral solve(OscillatoryIntegral problem, SampleBudget budget, Run run);
    }

    private final OscillatoryIntegral problem;
    private final Integrals integrals;
    private final Run run;
    private final String name;
    private final Asymptotics asymptotics;
    private final NavigableSet<Double> cuts;
    private final List<TransformPanel> panels = new ArrayList<>();
    private final Map<String, Double> warnings = new LinkedHashMap<>();
    private double typical;
    private long evaluations;
    private int solved;

    private record Pending(Span span, int failures) {}

    public TransformFit(OscillatoryIntegral problem, Integrals integrals, Run run) {
        this.problem = problem;
        this.integrals = integrals;
        this.run = run;
        name = problem.transform().orElseThrow().name();
        asymptotics = new Asymptotics(problem);
        cuts = asymptotics.cuts();
    }

    /** The transform. */
    public Integral solve() {
        Deque<Pending> open = new ArrayDeque<>();
        for (double cut : cuts.headSet(cuts.last())) {
            open.add(new Pending(Span.about(0, cut, Objects.requireNonNull(cuts.higher(cut))), 0));
        }
        while (!open.isEmpty()) {
            Pending next = open.remove();
            if (Math.abs(next.span().logRatio()) > MAX_LOG_RATIO) {
                next.span().halves().forEach(half -> open.add(new Pending(half, 0)));
            } else if (!accept(next)) {
                divide(next).forEach(part -> open.add(new Pending(part, next.failures() + 1)));
            }
        }
        panels.sort(Comparator.comparingDouble(panel -> panel.span().from()));
        warnings.forEach((text, k) -> run.warn("for " + show(k) + ", " + text));
        checkCuts();
        boolean real = asymptotics.isReal() && !(problem.domain() instanceof ComplexPath);
        double error = panels.stream().mapToDouble(TransformPanel::error).max().orElseThrow();
        if (error > MAX_EXCESS * problem.tolerance() * typical && run.warnings().isEmpty()) {
            run.warn("rounding or cancellation in the integrals keeps the error estimate above the tolerance");
        }
        return Integral.of(new TransformField(name, panels, !real), error, evaluations, run.warnings());
    }

    private List<Span> divide(Pending failed) {
        Span span = failed.span();
        boolean left = cuts.contains(span.from());
        if (failed.failures() < FAILURES_BEFORE_GRADING || left == cuts.contains(span.to())) {
            return span.halves();
        }
        double width = span.to() - span.from();
        double split = left ? span.from() + GRADING * width : span.to() - GRADING * width;
        return left
                ? List.of(Span.linear(span.from(), split), Span.about(span.from(), split, span.to()))
                : List.of(Span.about(span.to(), span.from(), split), Span.linear(split, span.to()));
    }

    private boolean accept(Pending pending) {
        Span span = pending.span();
        List<Series> phases = asymptotics.phases(span);
        boolean single = phases.size() == 1;
        int gaps = single ? FIRST_GAPS : OVERSAMPLING * TERMS * phases.size();
        Map<Double, Estimate> known = new HashMap<>();
        for (int doublings = 0; ; doublings++, gaps *= 2) {
            double[] k = points(span, gaps, single ? 0 : JITTER);
            List<Estimate> samples = sample(k, known);
            TransformPanel panel =
                    TransformPanel.fit(span, phases, single ? gaps + 1 - SPARE_SAMPLES : TERMS, k, samples);
            double largest = TransformPanel.largest(samples);
            if (pending.failures() == 0) {
                // Not the samples beside the ends, where the transform may be unbounded.
                typical = Math.max(typical, TransformPanel.largest(samples.subList(2, gaps - 1)));
            }
            double size = Math.max(largest, FLOOR * typical);
            double allowed =
                    problem.tolerance() * size / 4 + TransformPanel.largestError(samples) / 2 + 8 * Math.ulp(size);
            if (panel.residual() <= allowed) {
                return panels.add(panel);
            }
            if (isTiny(span)) {
                warnings.putIfAbsent(
                        "the transform is not smooth; errors.values shows how far that reaches", span.at(0));
                return panels.add(
                        new TransformPanel(span, panel.terms(), panel.residual(), 2 * largest + panel.error()));
            }
            // Each doubling squares the residual of a smooth function, once that has begun to fall.
            double reachable = Math.pow(panel.residual() / size, 1.5 * (1 << (DOUBLINGS - doublings)));
            if (!single || doublings == DOUBLINGS || (doublings > 0 && reachable > allowed / size)) {
                return false;
            }
        }
    }

    private boolean isTiny(Span span) {
        double reach = Math.max(Math.abs(span.from()), Math.abs(span.to()));
        return span.to() - span.from() < MIN_WIDTH * Math.max(reach, Math.min(1, cuts.last() - cuts.first()));
    }

    private static double[] points(Span span, int gaps, double jitter) {
        SplittableRandom random = new SplittableRandom(1);
        double[] k = new double[gaps + 1];
        Arrays.setAll(k, j -> span.at(-Math.cos(Math.PI * ((j + jitter * random.nextDouble(-1, 1)) / gaps))));
        k[0] = Math.max(span.at(INSET - 1), Math.nextUp(span.from()));
        k[gaps] = Math.min(span.at(1 - INSET), Math.nextDown(span.to()));
        return k;
    }

    private List<Estimate> sample(double[] k, Map<Double, Estimate> known) {
        double[] missing = Arrays.stream(k)
                .filter(value -> !known.containsKey(value))
                .distinct()
                .toArray();
        solved += missing.length;
        if (solved > MAX_INTEGRALS) {
            throw new NotSolvedException(
                    MAX_INTEGRALS + " integrals do not resolve the transform near " + show(k[k.length / 2]),
                    "It oscillates there in a way that cannot be read from the formulas. Shorten transform.interval, or"
                            + " loosen the tolerance.");
        }
        Integral[] results = new Integral[missing.length];
        Parallel.loop(run, "sampling the transform", missing.length, j -> results[j] = integrate(missing[j]));
        for (int j = 0; j < missing.length; j++) {
            known.put(missing[j], results[j].estimates().get(0));
            evaluations += results[j].evaluations();
            for (String warning : results[j].warnings()) {
                if (warnings.size() < MAX_WARNINGS) {
                    warnings.putIfAbsent(warning, missing[j]);
                }
            }
        }
        return Arrays.stream(k)
                .mapToObj(value -> Objects.requireNonNull(known.get(value)))
                .toList();
    }

    private Integral integrate(double k) {
        try {
            Run doubts = new Detached(run);
            Integral integral = integrals.solve(problem.at(k), new SampleBudget(doubts), new Detached(run));
            return Integral.of(integral.estimates(), integral.evaluations(), doubts.warnings());
        } catch (NotSolvedException e) {
            throw new NotSolvedException("for " + show(k) + ", " + e.reason(), e.advice());
        }
    }

    /** The panels give limits at the cuts. Warns where the integral itself is something else there. */
    private void checkCuts() {
        TransformField field = new TransformField(name, panels, true);
        List<String> jumps = new ArrayList<>();
        for (double cut : cuts) {
            try {
                Estimate exact = integrate(cut).estimates().get(0);
                if (field.at(cut).minus(exact.value()).abs() > 2 * (field.errorAt(cut) + exact.error())) {
                    jumps.add(show(cut));
                }
            } catch (NotSolvedException | InputException noValue) {
                jumps.add(show(cut));
            }
        }
        if (!jumps.isEmpty()) {
            run.warn("the integral jumps or has no value at "
                    + String.join(", ", jumps.subList(0, Math.min(4, jumps.size())))
                    + "; the transform gives its values beside that point");
        }
    }

    private String show(double k) {
        return name + " = " + AccuracyCheck.show(k);
    }
}
