package org.gridless.api.oscillatory;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.Complex;
import org.gridless.api.Solution;
import org.jspecify.annotations.Nullable;

/** The solution of an {@link OscillatoryIntegral}. */
public final class Integral implements Solution {
    private final List<Estimate> estimates;
    private final long evaluations;
    private final List<String> warnings;
    private final @Nullable OscillatoryRule rule;

    private Integral(
            List<Estimate> estimates, long evaluations, List<String> warnings, @Nullable OscillatoryRule rule) {
        this.estimates = List.copyOf(estimates);
        this.evaluations = evaluations;
        this.warnings = List.copyOf(warnings);
        this.rule = rule;
    }

    /** A solution with one estimate an amplitude. */
    public static Integral of(List<Estimate> estimates, long evaluations, List<String> warnings) {
        return new Integral(estimates, evaluations, warnings, null);
    }

    /** This solution, carrying a reusable rule. */
    public Integral withRule(OscillatoryRule reusable) {
        return new Integral(estimates, evaluations, warnings, reusable);
    }

    /** The integral, for the first amplitude. */
    public Complex value() {
        return estimates.get(0).value();
    }

    /** An estimate of the absolute error of {@link #value()}, rounding included. */
    @Override
    public OptionalDouble errorEstimate() {
        return OptionalDouble.of(estimates.get(0).error());
    }

    /** The value and its error for each amplitude, in their order. */
    public List<Estimate> estimates() {
        return estimates;
    }

    /** The number of points at which the amplitude was sampled. */
    public long evaluations() {
        return evaluations;
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    /**
     * The reusable rule.
     *
     * @throws IllegalStateException if the problem did not ask for it with {@code keepRule()}
     */
    public OscillatoryRule rule() {
        if (rule == null) {
            throw new IllegalStateException("there is no rule: build the problem with keepRule()");
        }
        return rule;
    }
}
