package org.gridless.api.oscillatory;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.Complex;
import org.gridless.api.Solution;
import org.gridless.api.internal.Summary;
import org.jspecify.annotations.Nullable;

/** The solution of an {@link OscillatoryIntegral}. */
public final class Integral implements Solution {
    private final List<Estimate> estimates;
    private final long evaluations;
    private final List<String> warnings;
    private final @Nullable OscillatoryRule rule;
    private final @Nullable Transform transform;

    private Integral(
            List<Estimate> estimates,
            long evaluations,
            List<String> warnings,
            @Nullable OscillatoryRule rule,
            @Nullable Transform transform) {
        this.transform = transform;
        this.estimates = List.copyOf(estimates);
        this.evaluations = evaluations;
        this.warnings = List.copyOf(warnings);
        this.rule = rule;
    }

    /** A solution with one estimate an amplitude. */
    public static Integral of(List<Estimate> estimates, long evaluations, List<String> warnings) {
        return new Integral(estimates, evaluations, warnings, null, null);
    }

    /** The solution of a problem with a transform variable, whose error is nowhere estimated above a bound. */
    public static Integral of(Transform transform, double error, long evaluations, List<String> warnings) {
        return new Integral(List.of(new Estimate(Complex.ZERO, error)), evaluations, warnings, null, transform);
    }

    /** This solution, carrying a reusable rule. */
    public Integral withRule(OscillatoryRule reusable) {
        return new Integral(estimates, evaluations, warnings, reusable, transform);
    }

    /**
     * The integral, for the first amplitude.
     *
     * @throws IllegalStateException if it is a {@link #transform()}
     */
    public Complex value() {
        return estimates().get(0).value();
    }

    /** An estimate of the absolute error of {@link #value()}, rounding included; of a transform, the largest. */
    @Override
    public OptionalDouble errorEstimate() {
        return OptionalDouble.of(estimates.get(0).error());
    }

    /** The value and its error for each amplitude, in their order. */
    public List<Estimate> estimates() {
        if (transform != null) {
            throw new IllegalStateException("this integral is a function: evaluate its transform()");
        }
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

    /**
     * The integral as a function of the problem's transform variable.
     *
     * @throws IllegalStateException if the problem has none
     */
    public Transform transform() {
        if (transform == null) {
            throw new IllegalStateException("there is no transform: build the problem with transform(...)");
        }
        return transform;
    }

    @Override
    public String toString() {
        return Summary.ofSolution(
                Integral.class,
                this,
                "value",
                transform == null ? estimates.stream().map(Estimate::value).toList() : transform,
                "evaluations",
                evaluations());
    }
}
