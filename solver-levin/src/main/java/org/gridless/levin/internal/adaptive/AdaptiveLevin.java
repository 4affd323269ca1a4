package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.domain.ComplexPath;
import org.gridless.api.domain.Interval;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.Oscillators;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.levin.internal.transform.TransformFit;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Rounding;
import org.gridless.spi.Option;
import org.gridless.spi.Part;
import org.jspecify.annotations.Nullable;

/** The default method for oscillatory integrals. */
@Part(
        name = "adaptive-levin",
        doc = "Adaptive Levin collocation that accepts a panel only when its antiderivative is resolved. Any frequency,"
                + " stationary points, jumps, singular and infinite ends, Bessel and Airy factors, systems, complex"
                + " paths, regions of the plane and of space, and transforms.")
public record AdaptiveLevin(
        @Option(doc = "Chebyshev points of a panel along each axis, 8 to 64.", byDefault = "16")
        int points,

        @Option(doc = "The rule for panels on which the phase is slow.", byDefault = "gauss-legendre")
        Integrator.Factory quadrature,

        ReferencePanel.Cache panels)
        implements Method<OscillatoryIntegral, Integral> {
    public AdaptiveLevin {
        if (points < 8 || points > 64) {
            throw new InputException("points", "must be from 8 to 64, not " + points);
        }
    }

    @Override
    public Integral solve(OscillatoryIntegral problem, Run run) {
        ReferencePanel reference = panels.get(points, quadrature, run);
        if (problem.transform().isPresent()) {
            return new TransformFit(problem, (one, budget, quiet) -> integrate(one, reference, budget, quiet), run)
                    .solve();
        }
        return integrate(problem, reference, new SampleBudget(run), run);
    }

    private static Integral integrate(
            OscillatoryIntegral problem, ReferencePanel reference, SampleBudget budget, Run run) {
        double tolerance = problem.tolerance();
        LineIntegral line =
                new LineIntegral(reference, budget, tolerance, problem.isPrincipalValue(), problem.isAbelSum());
        if (problem.domain() instanceof ComplexPath path) {
            return AccuracyCheck.of(new PathIntegral(line, problem).integrate(path), tolerance, budget, run);
        }
        if (!(problem.domain() instanceof Interval interval)) {
            return overRegion(problem, reference, budget, run);
        }
        Integrand integrand = Integrand.of(problem, new Graph("x"));
        if (problem.system().isPresent()) {
            Oscillators system = Oscillators.of(problem.system().get(), integrand, interval, run);
            Refinement refinement = new Refinement(new SystemRule(reference, system, budget), budget, tolerance);
            EndCheck ends = new EndCheck(List.of(system.integrand()), List.of(integrand.phase()), budget);
            Integrand whole = new Integrand(
                    List.of(system.integrand()), integrand.phase().graph().constant(1), integrand.phase());
            List<PartialIntegral> sums = new IntervalIntegral(
                            interval, problem.breakpoints(), whole, system.formulas(), ends, refinement)
                    .integrate();
            return AccuracyCheck.of(sums, tolerance, budget, run);
        }
        boolean simple =
                problem.amplitudes().size() == 1 && problem.breakpoints().isEmpty() && !problem.keepsRule();
        Optional<PartialIntegral> quick =
                simple ? LinearPhase.integrate(integrand, interval, tolerance, budget) : Optional.empty();
        if (quick.isPresent()) {
            return AccuracyCheck.of(List.of(quick.get()), tolerance, budget, run);
        }
        Attempt attempt = Attempt.of(problem, interval, integrand, line);
        if (attempt.isLimitedByRounding(tolerance) && Rounding.mayCancel(integrand.formulas())) {
            integrand = Integrand.of(problem, new Graph("x").keepingSmallResults());
            attempt = Attempt.of(problem, interval, integrand, line);
        }
        if (attempt.failure() != null) {
            throw attempt.failure();
        }
        if (interval.from() != interval.to()) {
            inspect(attempt.sums(), integrand, run);
        }
        Integral solution = AccuracyCheck.of(attempt.sums(), tolerance, budget, run);
        return attempt.kept() == null
                ? solution
                : solution.withRule(PanelWeights.of(reference, attempt.kept(), integrand, tolerance, budget));
    }

    private static Integral overRegion(
            OscillatoryIntegral problem, ReferencePanel reference, SampleBudget budget, Run run) {
        List<PartialIntegral> sums = new ArrayList<>();
        List<Chart> charts = SolidIntegral.takes(problem.domain()) ? List.of() : Chart.cover(problem);
        for (int r = 0; r < problem.amplitudes().size(); r++) {
            sums.add(
                    charts.isEmpty()
                            ? new SolidIntegral(problem, r, budget, run).integrate()
                            : new RegionIntegral(
                                            reference,
                                            budget,
                                            problem.tolerance(),
                                            problem.domain().dimension())
                                    .integrate(charts, r));
        }
        if (!charts.isEmpty()) {
            inspect(sums, charts.get(0).integrand(), run);
        }
        return AccuracyCheck.of(sums, problem.tolerance(), budget, run);
    }

    /**
     * The integrals over an interval, or why there are none.
     *
     * @param kept the panels, if the problem asks for a reusable rule
     */
    private record Attempt(
            List<PartialIntegral> sums,
            @Nullable IntervalIntegral kept,
            @Nullable NotSolvedException failure) {
        static Attempt of(OscillatoryIntegral problem, Interval interval, Integrand integrand, LineIntegral line) {
            try {
                if (problem.keepsRule()) {
                    IntervalIntegral kept = line.plan(integrand, interval, problem.breakpoints());
                    return new Attempt(kept.integrate(), kept, null);
                }
                return new Attempt(
                        line.integrate(integrand.withFieldWaves(), interval, problem.breakpoints()), null, null);
            } catch (NotSolvedException e) {
                if (line.budget().isSpent()) {
                    throw e;
                }
                return new Attempt(List.of(), null, e);
            }
        }

        boolean isLimitedByRounding(double tolerance) {
            return failure != null
                    || sums.stream()
                            .anyMatch(sum -> !(sum.amplitudeRounding + sum.unresolved
                                    <= tolerance * Math.max(sum.scale, Math.hypot(sum.re, sum.im))));
        }
    }

    /** Notes what the formulas say about their integrals. */
    private static void inspect(List<PartialIntegral> integrals, Integrand integrand, Run run) {
        boolean roughField = Rounding.hasSeams(integrand.formulas());
        for (int r = 0; r < integrals.size(); r++) {
            integrals.get(r).roughField = roughField;
            if (integrals.get(r).scale == 0 && !integrand.amplitudes().get(r).is(0)) {
                run.warn("the amplitude was zero at every sample; if it has a narrow peak, make that a breakpoint");
            }
        }
    }
}
