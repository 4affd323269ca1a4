package org.gridless.api.pde;

import static org.gridless.api.InputException.require;
import static org.gridless.api.pde.BoundaryCondition.formulas;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.RegionProblem;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.api.internal.Summary;
import org.jspecify.annotations.Nullable;

/**
 * The equation inertia·u_tt + capacity·(u_t + velocity·∇u) = div(diffusion ∇u) + reaction + source in one to three
 * dimensions, for one field or several, real or complex; or any other {@link WeakForm}. Without a time span, u_t and u_tt
 * are 0. The tolerance is relative to the largest |u| of each field; it is 1e-4 by default, in three dimensions 1e-2, and
 * with given nodes 1e-6.
 *
 * <pre>{@code
 * Pde.on(Domain.disk(0, 0, 1)).source("1").boundary(BoundaryCondition.value("0")).build()
 * }</pre>
 */
public final class Pde extends RegionProblem implements Problem<PdeSolution> {
    /** The most fields; complex ones count twice. */
    public static final int MAX_FIELDS = 14;

    /** The most eigenvalues of one solve. */
    public static final int MAX_EIGENVALUES = 500;

    private final List<String> fields;
    private final List<FieldEquation> equations;
    private final List<Formula> velocity;
    private final List<BoundaryCondition> boundary;
    private final OptionalDouble mean;
    private final OptionalInt eigenvalues;
    private final boolean axisymmetric;
    private final @Nullable WeakForm form;
    private final Builder origin;

    private Pde(Builder builder) {
        super(builder);
        origin = builder.copy();
        Scope scope = builder.scope();
        fields = builder.fields;
        form = builder.form == null ? null : builder.form.in(scope);
        equations = IntStream.range(0, fields.size())
                .mapToObj(field -> FieldEquation.of(
                        field, fields.size(), builder.each, builder.diffusions, scope, domain().dimension()))
                .toList();
        velocity = builder.velocity.stream().map(f -> f.in(scope)).toList();
        boundary = builder.boundary.stream().map(entry -> entry.in(scope)).toList();
        mean = builder.mean;
        eigenvalues = builder.eigenvalues;
        axisymmetric = builder.axisymmetric;
        PdeChecks.checkSizes(this);
        PdeChecks.checkTime(this, builder.each.keySet());
        require(form == null || !builder.hasCoefficients(), "form", "takes the place of all coefficients");
    }

    /** Starts an equation on a bounded domain. */
    public static Builder on(Domain domain) {
        return new Builder(domain, null);
    }

    /** Starts the equations of a weak form on a bounded domain. The form takes the place of the fields and coefficients. */
    public static Builder of(Domain domain, WeakForm form) {
        return new Builder(domain, form);
    }

    /** The names of the fields; {@code u} by default. */
    public List<String> fields() {
        return fields;
    }

    /** The coefficients and the start of each field. Beside a {@link #form()}, only the starts count. */
    public List<FieldEquation> equations() {
        return equations;
    }

    /** The equations, if they were stated as a weak form. */
    public Optional<WeakForm> form() {
        return Optional.ofNullable(form);
    }

    /** Of the first field, by rows; a single entry stands for that multiple of the identity. */
    public List<List<Formula>> diffusion() {
        return equations.get(0).diffusion();
    }

    /** Empty if there is none. */
    public List<Formula> velocity() {
        return velocity;
    }

    /** Of the first field. */
    public Formula reaction() {
        return equations.get(0).reaction();
    }

    /** Of the first field. */
    public Formula source() {
        return equations.get(0).source();
    }

    /** The first entry that matches a point holds there; where none does, the flux is 0. */
    public List<BoundaryCondition> boundary() {
        return boundary;
    }

    /** The initial state of the first field, or in a steady problem Newton's start. */
    public Formula start() {
        return equations.get(0).start();
    }

    /** Whether the domain is the section of a body of revolution, with x the radius and y the axis. */
    public boolean isAxisymmetric() {
        return axisymmetric;
    }

    /** The mean of each field whose constant is free. */
    public OptionalDouble mean() {
        return mean;
    }

    /** How many eigenvalues are wanted; empty if the equation itself is to be solved. */
    public OptionalInt eigenvalues() {
        return eigenvalues;
    }

    /** 1e-4, in three dimensions 1e-2, and with given nodes 1e-6. */
    @Override
    protected double defaultTolerance() {
        return nodes().isPresent() ? 1e-6 : domain().dimension() == 3 ? 1e-2 : 1e-4;
    }

    /** A builder that holds all that this problem states, for one that differs from it. */
    public Builder toBuilder() {
        return origin.copy();
    }

    @Override
    public String toString() {
        return Summary.ofProblem(this, origin.scope());
    }

    /**
     * Collects the pieces of an equation. Formulas use x, y, z, and in time t. With several {@link #fields}, each setting
     * but the velocity takes one formula a field. Belongs to one thread.
     */
    public static final class Builder extends Settings<Builder> {
        private final @Nullable WeakForm form;
        private Map<FieldEquation.Key, List<Formula>> each = new EnumMap<>(FieldEquation.Key.class);
        private List<BoundaryCondition> boundary = new ArrayList<>();
        private List<String> fields;
        private @Nullable List<List<List<Formula>>> diffusions;
        private List<Formula> velocity = List.of();
        private OptionalDouble mean = OptionalDouble.empty();
        private OptionalInt eigenvalues = OptionalInt.empty();
        private boolean axisymmetric;

        private Builder(Domain domain, @Nullable WeakForm form) {
            super(domain);
            this.form = form;
            fields = form == null ? List.of("u") : form.fields();
        }

        /** Names the fields; there is one, u, by default. */
        public Builder fields(String... names) {
            require(form == null, "fields", "are those of the form");
            fields = PdeChecks.checkedFields(names);
            return this;
        }

        /** A symmetric matrix, by rows, whose entries may use u. */
        public Builder diffusion(List<List<Formula>> rows) {
            return diffusions(List.of(rows));
        }

        /** The same in all directions; 1 by default, and 0 for pure transport. It may use u. */
        public Builder diffusion(Formula formula) {
            return diffusion(List.of(List.of(formula)));
        }

        /** The diffusion, as a text. */
        public Builder diffusion(String formula) {
            return diffusion(Formula.of(formula));
        }

        /** The diffusion of each field, the same in all directions. */
        public Builder diffusion(String... ofEach) {
            return diffusions(Arrays.stream(ofEach)
                    .map(text -> List.of(List.of(Formula.of(text))))
                    .toList());
        }

        /** The diffusion of each field: a matrix by rows, or a single entry for that multiple of the identity. */
        public Builder diffusions(List<List<List<Formula>>> ofEach) {
            diffusions = ofEach.stream()
                    .map(rows -> rows.stream().map(List::copyOf).toList())
                    .toList();
            return this;
        }

        /** One component an axis. It carries every field that has a capacity. */
        public Builder velocity(List<Formula> components) {
            velocity = List.copyOf(components);
            return this;
        }

        /** The velocity, as texts. */
        public Builder velocity(String... components) {
            return velocity(List.of(formulas(components)));
        }

        /** The factor on u_t + velocity·∇u, a formula of the point; 1 by default, and 0 for a field with inertia. */
        public Builder capacity(Formula... ofEach) {
            return set(FieldEquation.Key.CAPACITY, ofEach);
        }

        /** The capacity, as texts. */
        public Builder capacity(String... ofEach) {
            return capacity(formulas(ofEach));
        }

        /** The factor on u_tt, a formula of the point; 0 by default. */
        public Builder inertia(Formula... ofEach) {
            return set(FieldEquation.Key.INERTIA, ofEach);
        }

        /** The inertia, as texts. */
        public Builder inertia(String... ofEach) {
            return inertia(formulas(ofEach));
        }

        /** A term that may use u; 0 by default. */
        public Builder reaction(Formula formula) {
            return set(FieldEquation.Key.REACTION, formula);
        }

        /** The reaction, as a text. */
        public Builder reaction(String formula) {
            return reaction(Formula.of(formula));
        }

        /** The reaction of each field, which may use all of them. */
        public Builder reaction(Formula... ofEach) {
            return set(FieldEquation.Key.REACTION, ofEach);
        }

        /** The reaction of each field, as texts. */
        public Builder reaction(String... ofEach) {
            return reaction(formulas(ofEach));
        }

        /** A term without u; 0 by default. */
        public Builder source(Formula formula) {
            return set(FieldEquation.Key.SOURCE, formula);
        }

        /** The source, as a text. */
        public Builder source(String formula) {
            return source(Formula.of(formula));
        }

        /** The source of each field. */
        public Builder source(Formula... ofEach) {
            return set(FieldEquation.Key.SOURCE, ofEach);
        }

        /** The source of each field, as texts. */
        public Builder source(String... ofEach) {
            return source(formulas(ofEach));
        }

        /** Adds conditions, after those that were added before. */
        public Builder boundary(BoundaryCondition... conditions) {
            boundary.addAll(List.of(conditions));
            return this;
        }

        /** The state at the start; 0 by default. */
        public Builder initial(Formula formula) {
            return set(FieldEquation.Key.INITIAL, formula);
        }

        /** The state at the start, as a text. */
        public Builder initial(String formula) {
            return initial(Formula.of(formula));
        }

        /** The state of each field at the start. */
        public Builder initial(Formula... ofEach) {
            return set(FieldEquation.Key.INITIAL, ofEach);
        }

        /** The state of each field at the start, as texts. */
        public Builder initial(String... ofEach) {
            return initial(formulas(ofEach));
        }

        /** The u_t at the start, of each field with inertia; 0 by default. */
        public Builder initialVelocity(Formula... ofEach) {
            return set(FieldEquation.Key.INITIAL_VELOCITY, ofEach);
        }

        /** The u_t at the start, as texts. */
        public Builder initialVelocity(String... ofEach) {
            return initialVelocity(formulas(ofEach));
        }

        /** Newton's start in a steady problem, which chooses among several solutions; 0 by default. */
        public Builder guess(Formula formula) {
            return set(FieldEquation.Key.GUESS, formula);
        }

        /** Newton's start, as a text. */
        public Builder guess(String formula) {
            return guess(Formula.of(formula));
        }

        /** Newton's start for each field. */
        public Builder guess(Formula... ofEach) {
            return set(FieldEquation.Key.GUESS, ofEach);
        }

        /** Newton's start for each field, as texts. */
        public Builder guess(String... ofEach) {
            return guess(formulas(ofEach));
        }

        /**
         * Takes the domain as the section of a body of revolution, with x the radius and y the axis. Flows, integrals and the
         * mean are those of the whole body, and the axis needs no condition.
         */
        public Builder axisymmetric() {
            axisymmetric = true;
            return this;
        }

        /** The mean of u, where the problem leaves a constant free. */
        public Builder mean(double value) {
            mean = OptionalDouble.of(value);
            return this;
        }

        /** Asks for the lowest λ of −div(diffusion ∇u) − reaction = λ·capacity·u, and their modes. */
        public Builder eigenvalues(int count) {
            require(
                    count > 0 && count <= MAX_EIGENVALUES,
                    "eigenvalues",
                    "must be from 1 to " + MAX_EIGENVALUES + ", not " + count);
            eigenvalues = OptionalInt.of(count);
            return this;
        }

        /**
         * The problem.
         *
         * @throws InputException if its pieces do not fit together
         */
        public Pde build() {
            return new Pde(this);
        }

        private Builder copy() {
            Builder copy = shallowCopy();
            copy.each = new EnumMap<>(each);
            copy.boundary = new ArrayList<>(boundary);
            return copy;
        }

        private Builder set(FieldEquation.Key key, Formula... ofEach) {
            each.put(key, List.of(ofEach));
            return this;
        }

        private boolean hasCoefficients() {
            return diffusions != null
                    || !velocity.isEmpty()
                    || each.keySet().stream().anyMatch(key -> key.compareTo(FieldEquation.Key.INITIAL) < 0);
        }
    }
}
