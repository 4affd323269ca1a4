package org.gridless.api.oscillatory;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.domain.Combination;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.Solid;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.api.internal.Summary;
import org.jspecify.annotations.Nullable;

/**
 * The integral of amplitude × oscillator × exp(i phase) over an interval, a path in the complex plane, or a region of
 * the plane or of space. Formulas use {@code x}, {@code y} and {@code z}.
 *
 * <pre>{@code
 * OscillatoryIntegral.over(Domain.interval(-1, 1)).amplitude(x -> 1 / (2 + x)).phase("1e6*x^2").build()
 * }</pre>
 */
public final class OscillatoryIntegral implements Problem<Integral> {
    /** The usual relative tolerance if none is set. */
    public static final double DEFAULT_TOLERANCE = 1e-12;

    /** The default on a box, a ball or an extrusion in three dimensions. */
    private static final double TOLERANCE_IN_SPACE = 1e-9;

    /** The default on any other solid, whose round faces are approximated by facets. */
    private static final double TOLERANCE_ON_FACETS = 1e-6;

    /** The variable that a transform is a function of, and its finite, ascending range. */
    public record Variable(String name, Interval range) {
        /** Checks the name and the range. */
        public Variable {
            InputException.require(
                    name.matches("[\\p{L}_][\\p{L}\\p{N}_]*"), "transform.variable", "must be a name, such as k");
            InputException.require(
                    range.isFinite() && range.from() < range.to(),
                    "transform.interval",
                    "must be finite and ascending");
        }
    }

    private final Domain domain;
    private final List<Formula> amplitudes;
    private final Formula phase;
    private final Formula oscillator;
    private final @Nullable OscillatorSystem system;
    private final List<Double> breakpoints;
    private final double tolerance;
    private final boolean keepsRule;
    private final boolean principalValue;
    private final boolean abelSum;
    private final @Nullable Variable transform;
    private final Builder origin;

    private OscillatoryIntegral(Builder builder) {
        origin = builder.copy();
        Scope scope = builder.scope();
        domain = builder.domain.in(scope);
        amplitudes = builder.amplitudes.stream().map(f -> f.in(scope)).toList();
        phase = builder.phase.in(scope);
        oscillator = builder.oscillator.in(scope);
        system = builder.system == null ? null : builder.system.in(scope);
        breakpoints = builder.breakpoints;
        tolerance = builder.tolerance > 0 ? builder.tolerance : defaultTolerance(domain);
        principalValue = builder.principalValue;
        abelSum = builder.abelSum;
        transform = builder.transform;
        keepsRule = builder.keepsRule;
        validate();
    }

    /** Starts an integral over an interval, a {@code ComplexPath}, or a region with a known boundary. */
    public static Builder over(Domain domain) {
        return new Builder(domain);
    }

    /** What is integrated over. */
    public Domain domain() {
        return domain;
    }

    /** One amplitude for each value of the solution. */
    public List<Formula> amplitudes() {
        return amplitudes;
    }

    /** The g of the factor exp(i g); 0 by default. */
    public Formula phase() {
        return phase;
    }

    /** The further oscillating factor, such as a Bessel function; 1 by default. */
    public Formula oscillator() {
        return oscillator;
    }

    /** A further factor of the integrand, given by a differential equation. */
    public Optional<OscillatorSystem> system() {
        return Optional.ofNullable(system);
    }

    /** The places where the integrand jumps, peaks or is singular. */
    public List<Double> breakpoints() {
        return breakpoints;
    }

    /** The relative error allowed. */
    public double tolerance() {
        return tolerance;
    }

    /** Whether the solution is to carry a reusable rule. */
    public boolean keepsRule() {
        return keepsRule;
    }

    /** Whether poles inside the interval or on the path are passed as Cauchy's principal value. */
    public boolean isPrincipalValue() {
        return principalValue;
    }

    /** Whether an infinite end is summed in Abel's sense. */
    public boolean isAbelSum() {
        return abelSum;
    }

    /** The variable that the integral is a function of, if it is one. */
    public Optional<Variable> transform() {
        return Optional.ofNullable(transform);
    }

    /**
     * The integral that a transform is at one value of its variable.
     *
     * @throws java.util.NoSuchElementException if this is no transform
     */
    public OscillatoryIntegral at(double value) {
        Scope named = Scope.EMPTY.with(transform().orElseThrow().name(), value);
        UnaryOperator<Formula> fix = formula -> formula instanceof Formula.Text text
                ? new Formula.Text(text.text(), text.scope().with(named))
                : formula;
        Builder builder = over(domain)
                .amplitudes(amplitudes.stream().map(fix).toList())
                .phase(fix.apply(phase))
                .oscillator(fix.apply(oscillator))
                .tolerance(tolerance);
        builder.breakpoints = breakpoints;
        builder.principalValue = principalValue;
        builder.abelSum = abelSum;
        return builder.build();
    }

    private static double defaultTolerance(Domain domain) {
        return domain.dimension() < 3
                ? DEFAULT_TOLERANCE
                : domain instanceof Solid || domain instanceof Combination ? TOLERANCE_ON_FACETS : TOLERANCE_IN_SPACE;
    }

    private void validate() {
        if ((principalValue || abelSum) && (domain.dimension() > 1 || system != null || keepsRule)) {
            throw new InputException(
                    principalValue ? "principal-value" : "summation",
                    "needs an interval or a path, and no system or reusable rule");
        }
        if (transform != null && (system != null || keepsRule || amplitudes.size() > 1)) {
            throw new InputException("transform", "takes one amplitude, and no system or reusable rule");
        }
        if (transform != null
                && List.of("x", "y", "z").subList(0, domain.dimension()).contains(transform.name())) {
            throw new InputException("transform.variable", transform.name() + " is a variable of integration");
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

    /** A builder that holds all that this problem states, for one that differs from it. */
    public Builder toBuilder() {
        return origin.copy();
    }

    @Override
    public String toString() {
        return Summary.ofProblem(this, origin.scope());
    }

    /** Collects the pieces of an integral. Belongs to one thread. */
    public static final class Builder extends ProblemBuilder<Builder> {
        private final Domain domain;
        private List<Formula> amplitudes = List.of(Formula.of(1));
        private Formula phase = Formula.of(0);
        private Formula oscillator = Formula.of(1);
        private @Nullable OscillatorSystem system;
        private List<Double> breakpoints = List.of();
        private double tolerance;
        private boolean principalValue;
        private boolean abelSum;
        private @Nullable Variable transform;
        private boolean keepsRule;

        private Builder(Domain domain) {
            this.domain = Objects.requireNonNull(domain, "domain");
        }

        /** The amplitude; 1 by default. Oscillating factors in a text are found, and cost nothing. */
        public Builder amplitude(Formula amplitude) {
            return amplitudes(List.of(amplitude));
        }

        /** The amplitude, as a text. */
        public Builder amplitude(String formula) {
            return amplitude(Formula.of(formula));
        }

        /** The amplitude, as a lambda of x. */
        public Builder amplitude(DoubleUnaryOperator function) {
            return amplitude(Field.of(function));
        }

        /** The amplitude, as a lambda of x and y. */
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
            phase = Objects.requireNonNull(formula, "formula");
            return this;
        }

        /** The phase, as a text. */
        public Builder phase(String formula) {
            return phase(Formula.of(formula));
        }

        /** The phase, as a lambda of x. */
        public Builder phase(DoubleUnaryOperator function) {
            return phase(Field.of(function));
        }

        /** The phase, as a lambda of x and y. */
        public Builder phase(DoubleBinaryOperator function) {
            return phase(Formula.of(Field.of(function)));
        }

        /** A factor such as {@code besselj(2, k*x)}, shared by all amplitudes. */
        public Builder oscillator(Formula formula) {
            oscillator = Objects.requireNonNull(formula, "formula");
            return this;
        }

        /** The oscillator, as a text. */
        public Builder oscillator(String formula) {
            return oscillator(Formula.of(formula));
        }

        /** A factor given by a differential equation, on a finite interval. */
        public Builder system(OscillatorSystem oscillators) {
            system = Objects.requireNonNull(oscillators, "oscillators");
            return this;
        }

        /** Places in an interval where the integrand jumps, peaks or is singular. */
        public Builder breakpoints(double... points) {
            breakpoints = Arrays.stream(points).boxed().toList();
            return this;
        }

        /** The error allowed, relative to the largest contribution to the integral; by default 1e-12, in space 1e-9, and on facets 1e-6. */
        public Builder tolerance(double allowed) {
            tolerance = checkedTolerance(allowed);
            return this;
        }

        /** Passes each pole inside the interval, or on a leg of the path, as Cauchy's principal value. */
        public Builder principalValue() {
            principalValue = true;
            return this;
        }

        /** Takes the limit of the integral with the factor exp(-ε|x|), as ε tends to 0, so that waves may grow. */
        public Builder abelSum() {
            abelSum = true;
            return this;
        }

        /** Asks for {@link Integral#transform()}: the integral as a function of a name in the formulas' texts. */
        public Builder transform(String variable, double from, double to) {
            transform = new Variable(variable, new Interval(from, to));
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

        private Builder copy() {
            return shallowCopy();
        }
    }
}
