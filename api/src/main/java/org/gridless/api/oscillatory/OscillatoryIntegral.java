package org.gridless.api.oscillatory;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.domain.Between;
import org.gridless.api.domain.Curve;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.jspecify.annotations.Nullable;

/**
 * The integral of amplitude × oscillator × exp(i phase) over an interval or a region of the plane. Formulas use
 * {@code x}, and {@code y} in the plane.
 *
 * <pre>{@code
 * OscillatoryIntegral.over(Domain.interval(-1, 1)).amplitude(x -> 1 / (2 + x)).phase("1e6*x^2").build()
 * }</pre>
 */
public final class OscillatoryIntegral implements Problem<Integral> {
    public static final double DEFAULT_TOLERANCE = 1e-12;

    private final Domain domain;
    private final List<Formula> amplitudes;
    private final Formula phase;
    private final Formula oscillator;
    private final @Nullable OscillatorSystem system;
    private final List<Double> breakpoints;
    private final double tolerance;
    private final boolean keepsRule;

    private OscillatoryIntegral(Builder builder) {
        Scope scope = builder.scope();
        domain = inScope(builder.domain, scope);
        amplitudes = builder.amplitudes.stream().map(f -> f.in(scope)).toList();
        phase = builder.phase.in(scope);
        oscillator = builder.oscillator.in(scope);
        system = builder.system == null ? null : builder.system.in(scope);
        breakpoints = builder.breakpoints;
        tolerance = builder.tolerance;
        keepsRule = builder.keepsRule;
        validate();
    }

    /** Starts an integral over an interval, a box, a disk, a polygon, a {@link Between} or a {@link Curve}. */
    public static Builder over(Domain domain) {
        return new Builder(domain);
    }

    public Domain domain() {
        return domain;
    }

    /** One amplitude for each value of the solution. */
    public List<Formula> amplitudes() {
        return amplitudes;
    }

    public Formula phase() {
        return phase;
    }

    public Formula oscillator() {
        return oscillator;
    }

    /** A further factor of the integrand, given by a differential equation. */
    public Optional<OscillatorSystem> system() {
        return Optional.ofNullable(system);
    }

    public List<Double> breakpoints() {
        return breakpoints;
    }

    public double tolerance() {
        return tolerance;
    }

    /** Whether the solution is to carry a reusable rule. */
    public boolean keepsRule() {
        return keepsRule;
    }

    private static Domain inScope(Domain domain, Scope scope) {
        if (domain instanceof Between b) {
            return new Between(
                    b.outer(), b.range(), b.lower().in(scope), b.upper().in(scope));
        }
        return domain instanceof Curve c ? new Curve(c.x().in(scope), c.y().in(scope), c.range()) : domain;
    }

    private void validate() {
        if (domain.dimension() > 2) {
            throw new InputException("domain", "an oscillatory integral has one or two dimensions");
        }
        if (amplitudes.isEmpty()) {
            throw new InputException("amplitude", "there is none");
        }
        boolean finiteInterval = domain instanceof Interval interval && interval.isFinite();
        if (system != null && (!finiteInterval || amplitudes.size() > 1)) {
            throw new InputException("oscillator", "a system needs a finite interval, and gives one value");
        }
        if (keepsRule && (!finiteInterval || system != null)) {
            throw new InputException("domain", "a reusable rule needs a finite interval, and no system");
        }
        for (double point : breakpoints) {
            if (!(domain instanceof Interval interval)) {
                throw new InputException("breakpoints", "only an interval takes breakpoints");
            }
            if (!(point >= interval.min() && point <= interval.max())) {
                throw new InputException("breakpoints", point + " is outside the interval");
            }
        }
    }

    /** Collects the pieces of an integral. Belongs to one thread. */
    public static final class Builder extends ProblemBuilder<Builder> {
        private final Domain domain;
        private List<Formula> amplitudes = List.of(Formula.of(1));
        private Formula phase = Formula.of(0);
        private Formula oscillator = Formula.of(1);
        private @Nullable OscillatorSystem system;
        private List<Double> breakpoints = List.of();
        private double tolerance = DEFAULT_TOLERANCE;
        private boolean keepsRule;

        private Builder(Domain domain) {
            this.domain = domain;
        }

        /** The amplitude; 1 by default. Oscillating factors in a text are found, and cost nothing. */
        public Builder amplitude(Formula amplitude) {
            return amplitudes(List.of(amplitude));
        }

        public Builder amplitude(String formula) {
            return amplitude(Formula.of(formula));
        }

        public Builder amplitude(DoubleUnaryOperator function) {
            return amplitude(Field.of(function));
        }

        public Builder amplitude(DoubleBinaryOperator function) {
            return amplitude(Field.of(function));
        }

        /** Several amplitudes, which on an interval share their panels and factorizations. */
        public Builder amplitudes(List<Formula> all) {
            amplitudes = List.copyOf(all);
            return this;
        }

        /** The phase, frequency included; 0 by default. Of a complex one, exp(-Im) joins the amplitude. */
        public Builder phase(Formula formula) {
            phase = formula;
            return this;
        }

        public Builder phase(String formula) {
            return phase(Formula.of(formula));
        }

        public Builder phase(DoubleUnaryOperator function) {
            return phase(Field.of(function));
        }

        public Builder phase(DoubleBinaryOperator function) {
            return phase(Formula.of(Field.of(function)));
        }

        /** A factor such as {@code besselj(2, k*x)}, shared by all amplitudes. */
        public Builder oscillator(Formula formula) {
            oscillator = formula;
            return this;
        }

        public Builder oscillator(String formula) {
            return oscillator(Formula.of(formula));
        }

        /** A factor given by a differential equation, on a finite interval. */
        public Builder system(OscillatorSystem oscillators) {
            system = oscillators;
            return this;
        }

        /** Places in an interval where the integrand jumps, peaks or is singular. */
        public Builder breakpoints(double... points) {
            breakpoints = Arrays.stream(points).boxed().toList();
            return this;
        }

        /** The error allowed, relative to the largest contribution to the integral; 1e-12 by default. */
        public Builder tolerance(double allowed) {
            tolerance = checkedTolerance(allowed);
            return this;
        }

        /** Asks for {@link Integral#rule()}: weights for any amplitude that is as smooth as the ones given. */
        public Builder keepRule() {
            keepsRule = true;
            return this;
        }

        /**
         * The problem.
         *
         * @throws InputException if its pieces do not fit together
         */
        public OscillatoryIntegral build() {
            return new OscillatoryIntegral(this);
        }
    }
}
