package org.gridless.api.pde;

import static org.gridless.api.InputException.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.RegionProblem;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.jspecify.annotations.Nullable;

/**
 * The equation u_t + velocity·∇u = div(diffusion ∇u) + reaction + source in one to three dimensions; without a time
 * span, u_t is 0. The tolerance is relative to max |u|; it is 1e-4 by default, in three dimensions 1e-2, and with given
 * nodes 1e-6.
 *
 * <pre>{@code
 * Pde.on(Domain.disk(0, 0, 1)).source("1").boundary(BoundaryCondition.value("0")).build()
 * }</pre>
 */
public final class Pde extends RegionProblem implements Problem<PdeSolution> {

    private final List<List<Formula>> diffusion;
    private final List<Formula> velocity;
    private final Formula reaction;
    private final Formula source;
    private final List<BoundaryCondition> boundary;
    private final Formula start;
    private final OptionalDouble mean;

    private Pde(Builder builder) {
        super(builder);
        Scope scope = builder.scope();
        UnaryOperator<List<Formula>> all =
                list -> list.stream().map(f -> f.in(scope)).toList();
        diffusion = builder.diffusion.stream().map(all).toList();
        velocity = all.apply(builder.velocity);
        reaction = builder.reaction.in(scope);
        source = builder.source.in(scope);
        boundary =
                builder.boundary.stream().map(condition -> condition.in(scope)).toList();
        start = Objects.requireNonNullElse(time().isEmpty() ? builder.guess : builder.initial, Formula.of(0))
                .in(scope);
        mean = builder.mean;
        int d = domain().dimension();
        int rows = diffusion.size();
        require(
                (rows == 1 || rows == d) && diffusion.stream().allMatch(row -> row.size() == rows),
                "diffusion",
                "must be one formula, or a matrix of " + d + " by " + d);
        require(
                velocity.isEmpty() || velocity.size() == d,
                "velocity",
                "needs " + d + " components, not " + velocity.size());
        require(
                time().isPresent() || builder.initial == null,
                "initial",
                "needs the key time; Newton's start is guess");
        require(time().isEmpty() || builder.guess == null, "guess", "is for steady problems; in time, give initial");
        require(
                mean.isEmpty() || (time().isEmpty() && Double.isFinite(mean.getAsDouble())),
                "mean",
                "must be finite, and is for steady problems");
    }

    /** Starts an equation on a bounded domain. */
    public static Builder on(Domain domain) {
        return new Builder(domain);
    }

    /** By rows; a single entry stands for that multiple of the identity. */
    public List<List<Formula>> diffusion() {
        return diffusion;
    }

    /** Empty if there is none. */
    public List<Formula> velocity() {
        return velocity;
    }

    public Formula reaction() {
        return reaction;
    }

    public Formula source() {
        return source;
    }

    /** The first entry that matches a point holds there; where none does, the flux is 0. */
    public List<BoundaryCondition> boundary() {
        return boundary;
    }

    /** The initial state, or in a steady problem Newton's start. */
    public Formula start() {
        return start;
    }

    public OptionalDouble mean() {
        return mean;
    }

    /** 1e-4, in three dimensions 1e-2, and with given nodes 1e-6. */
    @Override
    protected double defaultTolerance() {
        return nodes().isPresent() ? 1e-6 : domain().dimension() == 3 ? 1e-2 : 1e-4;
    }

    /** Collects the pieces of an equation. Formulas use x, y, z, and in time t. Belongs to one thread. */
    public static final class Builder extends Settings<Builder> {

        private List<List<Formula>> diffusion = List.of(List.of(Formula.of(1)));
        private List<Formula> velocity = List.of();
        private Formula reaction = Formula.of(0);
        private Formula source = Formula.of(0);
        private final List<BoundaryCondition> boundary = new ArrayList<>();
        private @Nullable Formula initial;
        private @Nullable Formula guess;
        private OptionalDouble mean = OptionalDouble.empty();

        private Builder(Domain domain) {
            super(domain);
        }

        /** A symmetric matrix, by rows, whose entries may use u. */
        public Builder diffusion(List<List<Formula>> rows) {
            diffusion = rows.stream().map(List::copyOf).toList();
            return this;
        }

        /** The same in all directions; 1 by default, and 0 for pure transport. It may use u. */
        public Builder diffusion(Formula formula) {
            return diffusion(List.of(List.of(formula)));
        }

        public Builder diffusion(String formula) {
            return diffusion(Formula.of(formula));
        }

        /** One component an axis. */
        public Builder velocity(List<Formula> components) {
            velocity = List.copyOf(components);
            return this;
        }

        public Builder velocity(String... components) {
            return velocity(Arrays.stream(components).map(Formula::of).toList());
        }

        /** A term that may use u; 0 by default. */
        public Builder reaction(Formula formula) {
            reaction = formula;
            return this;
        }

        public Builder reaction(String formula) {
            return reaction(Formula.of(formula));
        }

        /** A term without u; 0 by default. */
        public Builder source(Formula formula) {
            source = formula;
            return this;
        }

        public Builder source(String formula) {
            return source(Formula.of(formula));
        }

        /** Adds conditions, after those that were added before. */
        public Builder boundary(BoundaryCondition... conditions) {
            boundary.addAll(List.of(conditions));
            return this;
        }

        /** The state at the start; 0 by default. */
        public Builder initial(Formula formula) {
            initial = formula;
            return this;
        }

        public Builder initial(String formula) {
            return initial(Formula.of(formula));
        }

        /** Newton's start in a steady problem, which chooses among several solutions; 0 by default. */
        public Builder guess(Formula formula) {
            guess = formula;
            return this;
        }

        public Builder guess(String formula) {
            return guess(Formula.of(formula));
        }

        /** The mean of u, where the problem leaves a constant free. */
        public Builder mean(double value) {
            mean = OptionalDouble.of(value);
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
    }
}
