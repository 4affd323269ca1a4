package org.gridless.levin.internal.adaptive;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Interval;
import org.gridless.levin.internal.Integrand;
import org.gridless.levin.internal.PartialIntegral;
import org.gridless.levin.internal.SampleBudget;

/**
 * An integral over an interval. It sets apart what the panels of {@link IntervalIntegral} cannot take: the poles of a
 * principal value, a tail with a periodic amplitude, and a tail that has only an Abel sum.
 *
 * @param principal whether poles inside the interval are passed symmetrically
 * @param abel whether a tail that does not converge gets its Abel sum
 */
record LineIntegral(ReferencePanel reference, SampleBudget budget, double tolerance, boolean principal, boolean abel) {
    /** The integral of each amplitude, in the direction of the interval. */
    List<PartialIntegral> integrate(Integrand integrand, Interval interval, List<Double> breakpoints) {
        Interval ascending = new Interval(interval.min(), interval.max());
        List<PartialIntegral> sums = principal
                ? new PrincipalValue(this, integrand, breakpoints).integrate(ascending)
                : withoutPoles(integrand, ascending, breakpoints);
        return interval.from() <= interval.to() ? sums : PartialIntegral.negated(sums);
    }

    /** The same over an ascending interval, where no pole is passed. */
    List<PartialIntegral> withoutPoles(Integrand integrand, Interval interval, List<Double> breakpoints) {
        if (interval.isFinite() || !(abel || PeriodicTail.isNeeded(integrand))) {
            return ordinary(integrand, interval, breakpoints);
        }
        List<PartialIntegral> sums = zeros(integrand);
        if (Double.isInfinite(interval.to())) {
            PartialIntegral.addAll(sums, halfLine(integrand, finiteOrZero(interval.from()), breakpoints));
        }
        if (Double.isInfinite(interval.from())) {
            List<Double> mirrored = breakpoints.stream().map(point -> -point).toList();
            try {
                PartialIntegral.addAll(sums, halfLine(integrand.mirrored(), -finiteOrZero(interval.to()), mirrored));
            } catch (NotSolvedException e) {
                throw new NotSolvedException("with -x in the place of x, " + e.reason(), e.advice());
            }
        }
        return sums;
    }

    /** By panels alone. Breakpoints outside the interval are ignored. */
    List<PartialIntegral> ordinary(Integrand integrand, Interval interval, List<Double> breakpoints) {
        return plan(integrand, interval, breakpoints).integrate();
    }

    IntervalIntegral plan(Integrand integrand, Interval interval, List<Double> breakpoints) {
        List<Double> inside = breakpoints.isEmpty()
                ? breakpoints
                : breakpoints.stream()
                        .filter(point -> point >= interval.min() && point <= interval.max())
                        .toList();
        return IntervalIntegral.of(interval, inside, integrand, tolerance, reference, budget, UnaryOperator.identity())
                .shifting(new ShiftedEnd(reference, budget));
    }

    static List<PartialIntegral> zeros(Integrand integrand) {
        return Stream.generate(PartialIntegral::new)
                .limit(integrand.bare().size())
                .toList();
    }

    private List<PartialIntegral> halfLine(Integrand integrand, double start, List<Double> breakpoints) {
        Optional<PeriodicTail> periodic = PeriodicTail.of(this, integrand, start, breakpoints);
        if (periodic.isPresent()) {
            return periodic.get().integrate();
        }
        try {
            return ordinary(integrand, new Interval(start, Double.POSITIVE_INFINITY), breakpoints);
        } catch (NotSolvedException e) {
            if (!abel || budget.isSpent()) {
                throw e;
            }
            return new AbelSum(this, integrand).integrate(start, breakpoints);
        }
    }

    private static double finiteOrZero(double end) {
        return Double.isFinite(end) ? end : 0;
    }
}
