package org.gridless.api.ode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.api.internal.Summary;
import org.jspecify.annotations.Nullable;

/**
 * A system y' = A(t) y + f(t), or a scalar equation c0 y + c1 y' + ... + cn y^(n) = f whose state is (y, y', ...,
 * y^(n-1)), on a finite interval. Everything may be complex.
 *
 * <pre>{@code
 * LinearOde.on(Domain.interval(0, 1)).coefficients(t -> 1e12 * (1 + t), t -> 0, t -> 1).initial(1, 0).build()
 * }</pre>
 */
public final class LinearOde implements Problem<OdeSolution> {
    /** The relative tolerance if none is set. */
    public static final double DEFAULT_TOLERANCE = 1e-12;

    /** The most entries of the state, and the most terms of the source. */
    public static final int MAX_SIZE = 32;

    /** The most eigenvalues in a range. */
    public static final int MAX_EIGENVALUES = 2000;

    private final Interval domain;
    private final String variable;
    private final List<List<Formula>> matrix;
    private final List<Formula> coefficients;
    private final List<Source> sources;
    private final @Nullable Initial initial;
    private final List<Condition> conditions;
    private final List<Double> breakpoints;
    private final @Nullable Eigenvalue eigenvalue;
    private final @Nullable EigenvalueRange range;
    private final OptionalDouble tolerance;
    private final double[] points;
    private final Builder origin;

    /**
     * A term amplitude × exp(i phase) of the source. Its cost does not grow with the frequency of the phase.
     *
     * @param amplitudes one for each row of a matrix, or one for a scalar equation
     */
    public record Source(List<Formula> amplitudes, Formula phase) {
        /** Copies the amplitudes. */
        public Source {
            amplitudes = List.copyOf(amplitudes);
        }
    }

    /** The whole state at one point. */
    public record Initial(double at, List<Complex> state) {
        /** Copies the state. */
        public Initial {
            state = List.copyOf(state);
        }
    }

    /** A parameter of the formulas; wanted is its value nearest to a guess at which the homogeneous problem has a solution. */
    public record Eigenvalue(String parameter, Complex near) {}

    /** A closed rectangle of the complex plane, by two corners. It may be a segment. */
    public record EigenvalueRange(Complex lower, Complex upper) {
        /** Checks the corners. */
        public EigenvalueRange {
            Complex sides = upper.minus(lower);
            if (!(sides.isFinite() && sides.re() >= 0 && sides.im() >= 0 && sides.abs() > 0)) {
                throw new InputException(
                        "eigenvalue", "a range must be finite and increasing, not from " + lower + " to " + upper);
            }
        }
    }

    private LinearOde(Builder builder) {
        origin = builder.copy();
        Scope scope = builder.scope();
        domain = builder.domain;
        variable = builder.variable;
        matrix = builder.matrix.stream().map(row -> in(row, scope)).toList();
        coefficients = in(builder.coefficients, scope);
        sources = builder.sources.stream()
                .map(s -> new Source(in(s.amplitudes(), scope), s.phase().in(scope)))
                .toList();
        initial = builder.initial;
        conditions = builder.conditions.stream()
                .map(condition -> in(condition, scope))
                .toList();
        breakpoints = builder.breakpoints;
        eigenvalue = builder.eigenvalue;
        range = builder.range;
        tolerance = builder.tolerance;
        points = builder.points;
    }

    /** Starts an equation on a finite, increasing interval. */
    public static Builder on(Interval domain) {
        return new Builder(domain);
    }

    /** A builder that holds this equation, without its initial values and conditions. */
    public Builder withoutConditions() {
        Builder builder = new Builder(domain);
        builder.variable = variable;
        builder.matrix = matrix;
        builder.coefficients = coefficients;
        builder.sources.addAll(sources);
        builder.breakpoints = breakpoints;
        builder.eigenvalue = eigenvalue;
        builder.range = range;
        builder.tolerance = tolerance;
        builder.points = points;
        return builder;
    }

    /** The range of the variable. */
    public Interval domain() {
        return domain;
    }

    /** The name of the independent variable in formulas. */
    public String variable() {
        return variable;
    }

    /** The number of entries of the state. */
    public int size() {
        return matrix.isEmpty() ? coefficients.size() - 1 : matrix.size();
    }

    /** The rows of A; empty for a scalar equation. */
    public List<List<Formula>> matrix() {
        return matrix;
    }

    /** c0 to cn; empty for a system. */
    public List<Formula> coefficients() {
        return coefficients;
    }

    /** The terms whose sum is f. */
    public List<Source> sources() {
        return sources;
    }

    /** The initial state; empty for a boundary value problem. */
    public Optional<Initial> initial() {
        return Optional.ofNullable(initial);
    }

    /** Empty if there are initial values. */
    public List<Condition> conditions() {
        return conditions;
    }

    /** The places where a coefficient jumps or peaks. */
    public List<Double> breakpoints() {
        return breakpoints;
    }

    /** The parameter whose eigenvalues are sought; empty if the equation itself is to be solved. */
    public Optional<Eigenvalue> eigenvalue() {
        return Optional.ofNullable(eigenvalue);
    }

    /** Where all eigenvalues are wanted. {@link #eigenvalue()} then names the parameter, with a point near the middle. */
    public Optional<EigenvalueRange> eigenvalueRange() {
        return Optional.ofNullable(range);
    }

    /** The tolerance, if one was stated. Only then is it enforced; otherwise {@link #DEFAULT_TOLERANCE} is aimed at. */
    public OptionalDouble tolerance() {
        return tolerance;
    }

    /** The points at which the accuracy is judged; empty for the whole interval. */
    public double[] watched() {
        return points.clone();
    }

    private static List<Formula> in(List<Formula> formulas, Scope scope) {
        return scope.definitions().isEmpty()
                ? formulas
                : formulas.stream().map(formula -> formula.in(scope)).toList();
    }

    private static Condition in(Condition condition, Scope scope) {
        return condition instanceof Condition.Linear linear
                ? new Condition.Linear(
                        linear.terms().stream()
                                .map(term -> new Condition.Weights(term.at(), in(term.weights(), scope)))
                                .toList(),
                        linear.value().in(scope))
                : condition;
    }

    /** A builder that holds all that this problem states, for one that differs from it. */
    public Builder toBuilder() {
        return origin.copy();
    }

    @Override
    public String toString() {
        return Summary.ofProblem(this, origin.scope());
    }

    /** Collects an equation. */
    public static final class Builder extends ProblemBuilder<Builder> {
        private final Interval domain;
        private List<Source> sources = new ArrayList<>();
        private String variable = "t";
        private List<List<Formula>> matrix = List.of();
        private List<Formula> coefficients = List.of();
        private @Nullable Initial initial;
        private List<Condition> conditions = List.of();
        private List<Double> breakpoints = List.of();
        private @Nullable Eigenvalue eigenvalue;
        private @Nullable EigenvalueRange range;
        private OptionalDouble tolerance = OptionalDouble.empty();
        private double[] points = {};

        private Builder(Interval domain) {
            this.domain = Objects.requireNonNull(domain, "domain");
        }

        /** Renames the independent variable, which is {@code t}. */
        public Builder variable(String name) {
            variable = Objects.requireNonNull(name, "name");
            return this;
        }

        /** Sets A, by rows. */
        public Builder matrix(List<List<Formula>> rows) {
            matrix = rows.stream().<List<Formula>>map(List::copyOf).toList();
            return this;
        }

        /** Sets A, by rows of texts. */
        public Builder matrix(String[]... rows) {
            return matrix(Stream.of(rows)
                    .map(row -> Stream.of(row).map(Formula::of).toList())
                    .toList());
        }

        /** Sets c0 to cn. */
        public Builder coefficients(List<Formula> lowestFirst) {
            coefficients = List.copyOf(lowestFirst);
            return this;
        }

        /** Sets c0 to cn; a table or a solution may be among them. */
        public Builder coefficients(Formula... lowestFirst) {
            return coefficients(List.of(lowestFirst));
        }

        /** Sets c0 to cn, as texts. */
        public Builder coefficients(String... lowestFirst) {
            return coefficients(Stream.of(lowestFirst).map(Formula::of).toList());
        }

        /** Sets c0 to cn, as real functions. */
        public Builder coefficients(DoubleUnaryOperator... lowestFirst) {
            return coefficients(
                    Stream.of(lowestFirst).map(c -> Formula.of(Field.of(c))).toList());
        }

        /** Adds a term to the source. */
        public Builder source(Source term) {
            sources.add(Objects.requireNonNull(term, "term"));
            return this;
        }

        /** Adds a term without a phase to the source: one formula for a scalar equation, or one a row. */
        public Builder source(Formula... amplitudes) {
            return source(new Source(List.of(amplitudes), Formula.of(0)));
        }

        /** The same, as texts. */
        public Builder source(String... amplitudes) {
            return source(Stream.of(amplitudes).map(Formula::of).toArray(Formula[]::new));
        }

        /** Sets the state at any point of the interval. */
        public Builder initial(double at, List<Complex> state) {
            initial = new Initial(at, state);
            return this;
        }

        /** Sets a real state at the left end. */
        public Builder initial(double... state) {
            return initial(
                    domain.from(), Arrays.stream(state).mapToObj(Complex::of).toList());
        }

        /** Sets as many conditions as the state has entries. */
        public Builder conditions(Condition... all) {
            conditions = List.of(all);
            return this;
        }

        /** Hints at places where a coefficient jumps or peaks; lambdas cannot show these. */
        public Builder breakpoints(double... places) {
            breakpoints = Arrays.stream(places).boxed().toList();
            return this;
        }

        /** Asks for the eigenvalue nearest to a guess. The texts of the equation and of the weights use the parameter. */
        public Builder eigenvalue(String parameter, Complex near) {
            Objects.requireNonNull(parameter, "parameter");
            Objects.requireNonNull(near, "near");
            eigenvalue = new Eigenvalue(parameter, near);
            range = null;
            return this;
        }

        /** Asks for all real eigenvalues in a closed interval. */
        public Builder eigenvaluesBetween(String parameter, double from, double to) {
            return eigenvaluesWithin(parameter, Complex.of(from), Complex.of(to));
        }

        /** Asks for all eigenvalues in the closed rectangle with these corners. */
        public Builder eigenvaluesWithin(String parameter, Complex lower, Complex upper) {
            Objects.requireNonNull(parameter, "parameter");
            Objects.requireNonNull(lower, "lower");
            Objects.requireNonNull(upper, "upper");
            range = new EigenvalueRange(lower, upper);
            // The exact middle is often 0, where a formula may have a pole.
            eigenvalue = new Eigenvalue(parameter, lower.plus(upper.minus(lower).times(0.5137)));
            return this;
        }

        /** Sets the error allowed, relative to the size of the solution. */
        public Builder tolerance(double relative) {
            tolerance = OptionalDouble.of(checkedTolerance(relative));
            return this;
        }

        /** Has the accuracy judged at these points, not on the whole interval. The solution still evaluates anywhere. */
        public Builder watch(double... places) {
            points = places.clone();
            return this;
        }

        /** Checks the equation, and throws {@link InputException} if it is ill-stated. */
        public LinearOde build() {
            LinearOde problem = new LinearOde(this);
            LinearOdeChecks.check(problem);
            return problem;
        }

        private Builder copy() {
            Builder copy = shallowCopy();
            copy.sources = new ArrayList<>(sources);
            return copy;
        }
    }
}
