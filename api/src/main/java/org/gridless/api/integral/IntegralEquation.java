package org.gridless.api.integral;

import static org.gridless.api.InputException.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.domain.BoundaryCurve;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.api.internal.Summary;
import org.jspecify.annotations.Nullable;

/**
 * The equation left = source + the sum of the terms, or a system of such equations: Fredholm, Volterra or mixed, linear
 * or not, real or complex. On an interval the derivatives {@code ux} to {@code uxxxx} may appear.
 *
 * <pre>{@code
 * IntegralEquation.on(Domain.interval(0, 1)).source("exp(x)").term(IntegralTerm.of("x*xi")).build()
 * }</pre>
 */
public final class IntegralEquation implements Problem<IntegralSolution> {
    private static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

    private final Domain domain;
    private final @Nullable Interval time;
    private final List<Equation> equations;
    private final List<Condition> conditions;
    private final List<Formula> guess;
    private final List<Formula> manufacture;
    private final int eigenvalues;
    private final List<Double> breakpoints;
    private final @Nullable NodeSet nodes;
    private final OptionalDouble tolerance;
    private final boolean regularized;
    private final Builder origin;

    /**
     * One equation.
     *
     * @param field the name of its own unknown
     * @param left a formula of the point, the unknowns and the named terms
     * @param source likewise
     */
    public record Equation(String field, Formula left, Formula source, List<IntegralTerm> terms) {
        /** Copies the terms. */
        public Equation {
            terms = List.copyOf(terms);
        }

        private Equation in(Scope scope) {
            return new Equation(
                    field,
                    left.in(scope),
                    source.in(scope),
                    terms.stream().map(term -> term.in(scope)).toList());
        }
    }

    /**
     * A condition at a point of an interval.
     *
     * @param of a formula of the unknowns and their derivatives
     */
    public record Condition(double at, Formula of, Formula value) {}

    private IntegralEquation(Builder builder) {
        origin = builder.copy();
        Scope scope = builder.scope();
        domain = builder.domain.in(scope);
        time = builder.time;
        Equation single = new Equation(
                "u",
                Objects.requireNonNullElse(builder.left, Formula.of("u")),
                Objects.requireNonNullElse(builder.source, Formula.of(0)),
                builder.terms);
        equations = (builder.system.isEmpty() ? List.of(single) : builder.system)
                .stream().map(equation -> equation.in(scope)).toList();
        conditions = builder.conditions.stream()
                .map(c -> new Condition(c.at(), c.of().in(scope), c.value().in(scope)))
                .toList();
        guess = builder.guess.stream().map(f -> f.in(scope)).toList();
        manufacture = builder.manufacture.stream().map(f -> f.in(scope)).toList();
        eigenvalues = builder.eigenvalues;
        breakpoints = builder.breakpoints;
        nodes = builder.nodes == null ? null : builder.nodes.in(scope);
        tolerance = builder.tolerance;
        regularized = builder.regularized;
        checkEquations(builder);
        checkDomain();
    }

    /** Starts an equation on a domain with an interior, or on a {@link BoundaryCurve}. An end of an interval may be infinite. */
    public static Builder on(Domain domain) {
        return new Builder(domain);
    }

    /** Where the unknown is sought. */
    public Domain domain() {
        return domain;
    }

    /** The span of time; empty if there is none. */
    public Optional<Interval> time() {
        return Optional.ofNullable(time);
    }

    /** One equation for each unknown function. */
    public List<Equation> equations() {
        return equations;
    }

    /** The conditions at single points. */
    public List<Condition> conditions() {
        return conditions;
    }

    /** Newton's start for each unknown; empty if none is given. */
    public List<Formula> guess() {
        return guess;
    }

    /** The solution from which the source is computed, for each unknown; empty if the source is given. */
    public List<Formula> manufacture() {
        return manufacture;
    }

    /** How many eigenvalues are wanted in place of a solution; 0 for none. */
    public int eigenvalues() {
        return eigenvalues;
    }

    /** The places where a lambda or a table jumps, peaks or is singular. */
    public List<Double> breakpoints() {
        return breakpoints;
    }

    /** The nodes, for a method that takes them; empty if none were given. */
    public Optional<NodeSet> nodes() {
        return Optional.ofNullable(nodes);
    }

    /** The error allowed, relative to max |u|; if absent, each method has its default. */
    public OptionalDouble tolerance() {
        return tolerance;
    }

    /** Whether a smooth equation of the first kind is to be regularized. */
    public boolean isRegularized() {
        return regularized;
    }

    /** Whether the domain is a boundary curve, or a term is a principal value or a finite part. */
    public boolean needsSingularRules() {
        return domain instanceof BoundaryCurve
                || equations.stream()
                        .flatMap(equation -> equation.terms().stream())
                        .anyMatch(term -> term.isPrincipalValue() || term.isFinitePart());
    }

    private void checkEquations(Builder builder) {
        boolean single = builder.left != null || builder.source != null || !builder.terms.isEmpty();
        require(builder.system.isEmpty() || !single, "equations", "a system has left, source and terms here only");
        require(
                equations.stream().anyMatch(equation -> !equation.terms().isEmpty()),
                builder.system.isEmpty() ? "terms" : "equations",
                "an integral equation needs at least one term");
        Set<String> names = new HashSet<>();
        for (Equation equation : equations) {
            require(NAME.matcher(equation.field()).matches(), "fields", "a name is made of letters, digits and _");
            require(names.add(equation.field()), "fields", equation.field() + " stands twice");
        }
        String each = "needs one formula for each of the " + equations.size() + " fields";
        require(guess.isEmpty() || guess.size() == equations.size(), "guess", each);
        require(manufacture.isEmpty() || manufacture.size() == equations.size(), "manufacture", each);
        require(manufacture.isEmpty() || builder.source == null, "manufacture", "give it or source, not both");
        require(
                eigenvalues == 0 || (builder.source == null && manufacture.isEmpty() && time == null),
                "eigenvalues",
                "an eigenvalue problem takes no source, manufacture or time");
    }

    private void checkDomain() {
        require(
                !needsSingularRules()
                        || (time == null
                                && (domain instanceof BoundaryCurve
                                        || (domain instanceof Interval line && line.isFinite()))),
                "domain",
                "a principal value or a finite part needs a finite interval or a boundary, and these take no time");
        require(
                !regularized || !needsSingularRules(),
                "regularization",
                "is for a smooth kernel on a domain with an interior");

        if (!(domain instanceof Interval interval) || time != null) {
            require(conditions.isEmpty(), "conditions", "these need an interval, and no time");
            require(breakpoints.isEmpty(), "breakpoints", "these need an interval, and no time");
            return;
        }
        require(interval.from() < interval.to(), "domain.interval", "the ends must be increasing");
        for (int c = 0; c < conditions.size(); c++) {
            requireInside(interval, conditions.get(c).at(), "conditions." + c + ".at");
        }
        breakpoints.forEach(point -> requireInside(interval, point, "breakpoints"));
    }

    private static void requireInside(Interval interval, double point, String key) {
        boolean inside = Double.isFinite(point) && point >= interval.from() && point <= interval.to();
        require(inside, key, point + " is infinite or outside the interval");
    }

    /** A builder that holds all that this problem states, for one that differs from it. */
    public Builder toBuilder() {
        return origin.copy();
    }

    @Override
    public String toString() {
        return Summary.ofProblem(this, origin.scope());
    }

    /** Collects the pieces of an equation. Belongs to one thread. */
    public static final class Builder extends ProblemBuilder<Builder> {
        private final Domain domain;
        private List<IntegralTerm> terms = new ArrayList<>();
        private List<Equation> system = new ArrayList<>();
        private List<Condition> conditions = new ArrayList<>();
        private @Nullable Interval time;
        private @Nullable Formula left;
        private @Nullable Formula source;
        private List<Formula> guess = List.of();
        private List<Formula> manufacture = List.of();
        private int eigenvalues;
        private boolean regularized;
        private List<Double> breakpoints = List.of();
        private @Nullable NodeSet nodes;
        private OptionalDouble tolerance = OptionalDouble.empty();

        private Builder(Domain domain) {
            this.domain = Objects.requireNonNull(domain, "domain");
        }

        /** Makes the unknown a function of time too; terms then integrate over {@code tau} from the start to t. */
        public Builder time(TimeSpan span) {
            require(span.equals(TimeSpan.of(span.from(), span.to())), "time", "takes no step and keeps every time");
            time = new Interval(span.from(), span.to());
            return this;
        }

        /** The left side; {@code u} by default, and 0 for an equation of the first kind. */
        public Builder left(Formula formula) {
            left = Objects.requireNonNull(formula, "formula");
            return this;
        }

        /** The left side, as a text. */
        public Builder left(String formula) {
            return left(Formula.of(formula));
        }

        /** The source; 0 by default. */
        public Builder source(Formula formula) {
            source = Objects.requireNonNull(formula, "formula");
            return this;
        }

        /** The source, as a text. */
        public Builder source(String formula) {
            return source(Formula.of(formula));
        }

        /** The source, as a lambda of x. */
        public Builder source(DoubleUnaryOperator function) {
            return source(Field.of(function));
        }

        /** Adds a term. */
        public Builder term(IntegralTerm term) {
            terms.add(Objects.requireNonNull(term, "term"));
            return this;
        }

        /** Adds an equation of a system, in place of a left side, a source and terms. */
        public Builder equation(Equation equation) {
            system.add(Objects.requireNonNull(equation, "equation"));
            return this;
        }

        /** Adds a condition; there must be as many as the orders of the highest derivatives add up to, or more beside a pole. */
        public Builder condition(double at, Formula of, Formula value) {
            Objects.requireNonNull(of, "of");
            Objects.requireNonNull(value, "value");
            conditions.add(new Condition(at, of, value));
            return this;
        }

        /** Adds a condition: a text in the unknowns has a value at a point. */
        public Builder condition(double at, String of, double value) {
            return condition(at, Formula.of(of), Formula.of(value));
        }

        /** Newton's start for each unknown, which chooses among several solutions; 0 by default. */
        public Builder guess(Formula... perField) {
            guess = List.of(perField);
            return this;
        }

        /** Newton's start, as texts. */
        public Builder guess(String... perField) {
            return guess(Stream.of(perField).map(Formula::of).toArray(Formula[]::new));
        }

        /** Computes the source that makes these formulas the solution. */
        public Builder manufacture(Formula... perField) {
            manufacture = List.of(perField);
            return this;
        }

        /** The manufactured solution, as texts. */
        public Builder manufacture(String... perField) {
            return manufacture(Stream.of(perField).map(Formula::of).toArray(Formula[]::new));
        }

        /** Asks for this many eigenvalues, of largest modulus, of the sum of the terms. */
        public Builder eigenvalues(int count) {
            require(count >= 1 && count <= 200, "eigenvalues", "must be from 1 to 200, not " + count);
            eigenvalues = count;
            return this;
        }

        /** Places in an interval where a lambda jumps, peaks or is singular. Those of a text are found. */
        public Builder breakpoints(double... points) {
            breakpoints = Arrays.stream(points).boxed().toList();
            return this;
        }

        /** Solves a smooth equation of the first kind by Tikhonov's method, with a parameter that the method chooses. */
        public Builder regularized() {
            regularized = true;
            return this;
        }

        /** The nodes, for a method that solves at given ones. */
        public Builder nodes(NodeSet set) {
            nodes = Objects.requireNonNull(set, "set");
            return this;
        }

        /** The largest error allowed, relative to max |u|. */
        public Builder tolerance(double allowed) {
            tolerance = OptionalDouble.of(checkedTolerance(allowed));
            return this;
        }

        /**
         * The problem.
         *
         * @throws InputException if its pieces do not fit together
         */
        public IntegralEquation build() {
            return new IntegralEquation(this);
        }

        private Builder copy() {
            Builder copy = shallowCopy();
            copy.terms = new ArrayList<>(terms);
            copy.system = new ArrayList<>(system);
            copy.conditions = new ArrayList<>(conditions);
            return copy;
        }
    }
}
