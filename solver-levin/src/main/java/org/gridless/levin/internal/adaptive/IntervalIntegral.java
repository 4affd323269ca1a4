package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.domain.Interval;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.levin.internal.waves.FieldWaves;
import org.gridless.levin.internal.waves.WaveSampler;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Landmarks;
import org.gridless.numerics.formula.Regimes;
import org.gridless.numerics.formula.Survey;
import org.gridless.numerics.linalg.Kernels;
import org.jspecify.annotations.Nullable;

/** Cuts an interval at its breakpoints and landmarks, and integrates the pieces: regular ones first, then the rest. */
final class IntervalIntegral {
    /** The most singular points that are found only when a sample lands on them. */
    private static final int MAX_RESTARTS = 32;

    /** A landmark this many ulps from another cut is the same place. */
    private static final double SAME_PLACE = 1e5;

    private final Integrand integrand;
    private final Refinement refinement;
    private final EndCheck ends;
    private final List<Expr> formulas;

    /** The cuts and ends, each with whether the integrand must be sampled beside it. */
    private final TreeMap<Double, Boolean> cuts = new TreeMap<>();

    private final Set<Double> singular = new HashSet<>();
    private final double sign;
    private @Nullable FinishedPanels regular;
    private @Nullable Regimes regimes;
    private @Nullable ShiftedEnd shifted;
    private boolean improper;

    /**
     * Plans an integral.
     *
     * @param formulas all that the integrand is made of, for their landmarks
     */
    IntervalIntegral(
            Interval interval,
            List<Double> breakpoints,
            Integrand integrand,
            List<Expr> formulas,
            EndCheck ends,
            Refinement refinement) {
        this.integrand = integrand;
        this.ends = ends;
        this.formulas = formulas;
        this.refinement = refinement;

        sign = interval.from() <= interval.to() ? 1 : -1;
        boolean piecewise = FieldWaves.occurIn(formulas);
        boolean switches = piecewise || !Landmarks.switchesOf(formulas).isEmpty();
        cuts.put(interval.min() + 0.0, switches);
        cuts.put(interval.max() + 0.0, switches);
        breakpoints.forEach(point -> cuts.put(point + 0.0, true));
        Landmarks landmarks = Landmarks.find(
                formulas,
                interval.min(),
                interval.max(),
                piecewise ? Integer.MAX_VALUE : Landmarks.USUAL_KNOTS,
                Survey.SPAN);
        landmarks.switches().forEach(point -> cut(point, true, 16));
        landmarks.warning().ifPresent(refinement.budget()::warn);
        for (double point : landmarks.edges()) {
            if (interval.isFinite() || ends.isDefinedNear(point)) {
                cut(point, false, SAME_PLACE);
            }
        }
        if (cuts.size() == 2 && Double.isInfinite(cuts.firstKey()) && Double.isInfinite(cuts.lastKey())) {
            cuts.put(0.0, false);
        }
    }

    /**
     * Plans the integral of formulas of one variable.
     *
     * @param extend turns the line of the formulas into the one that is integrated
     */
    static IntervalIntegral of(
            Interval interval,
            List<Double> breakpoints,
            Integrand integrand,
            double tolerance,
            ReferencePanel reference,
            SampleBudget budget,
            UnaryOperator<Line> extend) {
        List<Expr> amplitudes = integrand.amplitudes();
        WaveSampler sampler = new WaveSampler(amplitudes, integrand.phase(), reference.size);
        List<Expr> phases = sampler.fastArguments();
        phases.add(integrand.phase());
        PanelRule rule = new WaveRule(reference, Kernels.best(), extend.apply(new FormulaLine(sampler, budget)));
        return new IntervalIntegral(
                interval,
                breakpoints,
                integrand,
                integrand.formulas(),
                new EndCheck(amplitudes, phases, budget),
                new Refinement(rule, budget, tolerance));
    }

    /** Lets singular ends be approached in the distance from them. The rule must be that of the integrand alone. */
    IntervalIntegral shifting(ShiftedEnd end) {
        shifted = end;
        return this;
    }

    /** The integral of each amplitude. */
    List<PartialIntegral> integrate() {
        while (true) {
            try {
                return attempt();
            } catch (PanelRule.NotFinite e) {
                if (!e.isolated || singular.size() == MAX_RESTARTS || !singular.add(e.place + 0.0)) {
                    throw integrand.undefinedAt(e.place);
                }
                cuts.putIfAbsent(e.place + 0.0, false);
            }
        }
    }

    /** The panels that cover the whole interval, unless it has a singular place. */
    Optional<List<Panel>> panels() {
        return improper ? Optional.empty() : Optional.of(regular == null ? List.of() : regular.panels());
    }

    /** The cuts inside the interval at which the integrand is not finite, in ascending order. */
    List<Double> singularPoints() {
        List<Double> all = List.copyOf(cuts.keySet());
        return IntStream.range(1, all.size() - 1)
                .filter(k -> ends.isImproper(all.get(k), all.get(k - 1)) || ends.isImproper(all.get(k), all.get(k + 1)))
                .mapToObj(all::get)
                .toList();
    }

    /** Whether a landmark is a cut, but for rounding. */
    static boolean isSamePlace(double cut, double landmark) {
        return Math.abs(cut - landmark) <= Math.max(SAME_PLACE * Math.ulp(cut), Double.MIN_NORMAL);
    }

    /** 1, or -1 if the interval runs backwards. */
    double sign() {
        return sign;
    }

    private void cut(double point, boolean sided, double ulps) {
        double margin = ulps * Math.ulp(point);
        Map<Double, Boolean> near = cuts.subMap(point - margin, true, point + margin, true);
        if (near.isEmpty()) {
            cuts.put(point, sided);
        }
    }

    private List<PartialIntegral> attempt() {
        refinement.restart(0);
        List<Panel> panels = new ArrayList<>();
        List<GeometricSubdivision> approaches = new ArrayList<>();
        Map.Entry<Double, Boolean> left = null;
        for (Map.Entry<Double, Boolean> right : cuts.entrySet()) {
            if (left != null) {
                plan(left.getKey(), right.getKey(), left.getValue(), right.getValue(), panels, approaches);
            }
            left = right;
        }
        improper = !approaches.isEmpty();
        regular = panels.isEmpty() ? null : refinement.refine(panels);
        List<PartialIntegral> integrals = new ArrayList<>();
        for (int r = 0; r < refinement.amplitudes(); r++) {
            integrals.add(regular == null ? new PartialIntegral() : regular.whole(r));
        }
        for (GeometricSubdivision pieces : approaches) {
            List<PartialIntegral> more = Optional.ofNullable(shifted)
                    .flatMap(end -> end.integrate(pieces, integrand, refinement))
                    .orElseGet(() -> pieces.integrate(refinement));
            for (int r = 0; r < integrals.size(); r++) {
                integrals.get(r).add(more.get(r));
            }
        }
        for (PartialIntegral partial : integrals) {
            partial.re *= sign;
            partial.im *= sign;
        }
        return integrals;
    }

    private void plan(
            double a,
            double b,
            boolean cutAtA,
            boolean cutAtB,
            List<Panel> panels,
            List<GeometricSubdivision> approaches) {
        boolean badA = singular.contains(a) || ends.isImproper(a, b);
        boolean badB = singular.contains(b) || ends.isImproper(b, a);
        if (!badA && !badB) {
            panels.add(refinement.panel(a, b, cutAtA, cutAtB));
            return;
        }
        double start = badA ? b : a;
        if (badA && badB) {
            start = Double.isInfinite(b)
                    ? a + Math.max(1, Math.abs(a))
                    : Double.isInfinite(a) ? b - Math.max(1, Math.abs(b)) : a + (b - a) / 2;
        }
        regimes = regimes == null ? new Regimes(formulas) : regimes;
        if (badA) {
            approaches.add(new GeometricSubdivision(
                    start,
                    a,
                    !badB && cutAtB,
                    Double.isInfinite(a) || ends.hasUnboundedPhase(a, b),
                    regimes.last(start, a)));
        }
        if (badB) {
            approaches.add(new GeometricSubdivision(
                    start,
                    b,
                    !badA && cutAtA,
                    Double.isInfinite(b) || ends.hasUnboundedPhase(b, a),
                    regimes.last(start, b)));
        }
    }
}
