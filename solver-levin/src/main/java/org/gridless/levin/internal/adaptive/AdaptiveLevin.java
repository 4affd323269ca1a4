package org.gridless.levin.internal.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.domain.Interval;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.levin.internal.AccuracyCheck;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.Oscillators;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Rounding;
import org.gridless.spi.Option;
import org.gridless.spi.Part;
import org.jspecify.annotations.Nullable;

/** The default method for oscillatory integrals. */
@Part(
        name = "adaptive-levin",
        doc = "Adaptive Levin collocation that accepts a panel only when its antiderivative is resolved. Any frequency,"
                + " stationary points, jumps, singular and infinite ends, Bessel and Airy factors, systems, and regions"
                + " of the plane.")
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
        SampleBudget budget = new SampleBudget(run);
        if (!(problem.domain() instanceof Interval interval)) {
            List<Chart> charts = Chart.cover(problem);
            List<PartialIntegral> tallies = new ArrayList<>();
            for (int r = 0; r < problem.amplitudes().size(); r++) {
                tallies.add(new PlaneIntegral(reference, budget, problem.tolerance()).integrate(charts, r));
            }
            inspect(tallies, charts.get(0).integrand(), run);
            return AccuracyCheck.of(tallies, problem.tolerance(), budget, run);
        }
        Integrand integrand = Integrand.of(problem, new Graph("x"));
        if (problem.system().isPresent()) {
            Oscillators system = Oscillators.of(problem.system().get(), integrand, interval, run);
            Refinement refinement =
                    new Refinement(new SystemRule(reference, system, budget), budget, problem.tolerance());
            EndCheck ends = new EndCheck(List.of(system.integrand()), List.of(integrand.phase()), budget);
            Integrand whole = new Integrand(
                    List.of(system.integrand()), integrand.phase().graph().constant(1), integrand.phase());
            List<PartialIntegral> tallies = new IntervalIntegral(
                            interval, problem.breakpoints(), whole, system.formulas(), ends, refinement)
                    .integrate();
            return AccuracyCheck.of(tallies, problem.tolerance(), budget, run);
        }
        Attempt attempt = attempt(problem, interval, integrand, reference, budget);
        if (attempt.isLimitedByRounding(problem.tolerance()) && Rounding.mayCancel(integrand.formulas())) {
            integrand = Integrand.of(problem, new Graph("x").keepingSmallResults());
            attempt = attempt(problem, interval, integrand, reference, budget);
        }
        if (attempt.failure() != null) {
            throw attempt.failure();
        }
        IntervalIntegral integral = attempt.integral();
        List<PartialIntegral> tallies = attempt.tallies();
        if (interval.from() != interval.to()) {
            inspect(tallies, integrand, run);
        }
        Integral solution = AccuracyCheck.of(tallies, problem.tolerance(), budget, run);
        return problem.keepsRule()
                ? solution.withRule(PanelWeights.of(reference, integral, integrand, problem.tolerance(), budget))
                : solution;
    }

    private record Attempt(
            IntervalIntegral integral,
            List<PartialIntegral> tallies,
            @Nullable NotSolvedException failure) {
        boolean isLimitedByRounding(double tolerance) {
            return failure != null
                    || tallies.stream()
                            .anyMatch(tally -> !(tally.amplitudeRounding + tally.stuck
                                    <= tolerance * Math.max(tally.scale, Math.hypot(tally.re, tally.im))));
        }
    }

    private static Attempt attempt(
            OscillatoryIntegral problem,
            Interval interval,
            Integrand integrand,
            ReferencePanel reference,
            SampleBudget budget) {
        IntervalIntegral integral = IntervalIntegral.of(
                        interval,
                        problem.breakpoints(),
                        integrand,
                        problem.tolerance(),
                        reference,
                        budget,
                        UnaryOperator.identity())
                .shifting(new ShiftedEnd(reference, budget));
        try {
            return new Attempt(integral, integral.integrate(), null);
        } catch (NotSolvedException e) {
            if (budget.isSpent()) {
                throw e;
            }
            return new Attempt(integral, List.of(), e);
        }
    }

    /** Notes what the formulas say about their tallies. */
    private static void inspect(List<PartialIntegral> tallies, Integrand integrand, Run run) {
        boolean seamed = Rounding.hasSeams(integrand.formulas());
        for (int r = 0; r < tallies.size(); r++) {
            tallies.get(r).seamed = seamed;
            if (tallies.get(r).scale == 0 && !integrand.amplitudes().get(r).is(0)) {
                run.warn("the amplitude was zero at every sample; if it has a narrow peak, make that a breakpoint");
            }
        }
    }
}
