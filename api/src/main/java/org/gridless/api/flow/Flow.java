package org.gridless.api.flow;

import static org.gridless.api.InputException.require;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;
import org.gridless.api.internal.Summary;
import org.jspecify.annotations.Nullable;

/**
 * The steady flow of an incompressible Newtonian fluid, in two or three dimensions:
 *
 * <pre>density (u·∇)u = div(viscosity (∇u + ∇uᵀ)) − ∇p + force,   div u = 0</pre>
 *
 * <p>With the default density of 0 these are Stokes's equations. Immutable.
 *
 * <pre>{@code
 * Flow.in(channel).viscosity("1e-3").density(1)
 *         .boundary(FlowCondition.velocity("4*y*(1 - y)", "0").on(Side.XMIN), FlowCondition.pressure("0").on(Side.XMAX))
 *         .build()
 * }</pre>
 */
public final class Flow implements Problem<FlowSolution> {
    private final Domain domain;
    private final Formula viscosity;
    private final double density;
    private final List<Formula> force;
    private final List<FlowCondition> boundary;
    private final OptionalDouble mean;
    private final OptionalDouble tolerance;
    private final @Nullable Points watched;
    private final Builder origin;

    private Flow(Builder builder) {
        origin = builder.copy();
        Scope scope = builder.scope();
        domain = builder.domain.in(scope);
        int d = domain.dimension();
        require(d == 2 || d == 3, "domain", "a flow needs two or three dimensions");
        if (builder.viscosity == null) {
            throw new InputException("viscosity", "is missing");
        }
        viscosity = builder.viscosity.in(scope);
        density = builder.density;
        force = builder.force.orElse(Collections.nCopies(d, Formula.of(0))).stream()
                .map(component -> component.in(scope))
                .toList();
        require(force.size() == d, "force", "needs " + d + " components, not " + force.size());
        boundary = IntStream.range(0, builder.boundary.size())
                .mapToObj(k -> builder.boundary.get(k).in(scope, "boundary." + k, d))
                .toList();
        mean = builder.mean;
        tolerance = builder.tolerance;
        watched = builder.watched;
        require(watched == null || watched.dimension() == d, "evaluate", "a point has " + d + " coordinates");
    }

    /** Starts a flow in a bounded domain. */
    public static Builder in(Domain domain) {
        return new Builder(domain);
    }

    /** The region that the fluid fills. */
    public Domain domain() {
        return domain;
    }

    /** The dynamic viscosity. */
    public Formula viscosity() {
        return viscosity;
    }

    /** The mass for each volume. */
    public double density() {
        return density;
    }

    /** The force for each volume, along each axis. */
    public List<Formula> force() {
        return force;
    }

    /** The first entry that matches a point holds there; where none does, the wall is at rest. */
    public List<FlowCondition> boundary() {
        return boundary;
    }

    /** The mean of the pressure, where no opening sets its level. */
    public OptionalDouble mean() {
        return mean;
    }

    /** The relative error allowed in the velocity, the pressure and the reactions: 1e-4 by default, and in three dimensions 1e-2. */
    public double tolerance() {
        return tolerance.orElse(domain.dimension() == 3 ? 1e-2 : 1e-4);
    }

    /** A copy of the points at which refinement measures the error; empty for points all through the domain. */
    public Optional<Points> watched() {
        return Optional.ofNullable(watched).map(Points::copy);
    }

    /** A builder that holds all that this problem states, for one that differs from it. */
    public Builder toBuilder() {
        return origin.copy();
    }

    @Override
    public String toString() {
        return Summary.ofProblem(this, origin.scope());
    }

    /** Collects the pieces of a flow. Formulas use x, y and z. Belongs to one thread. */
    public static final class Builder extends ProblemBuilder<Builder> {
        private final Domain domain;
        private @Nullable Formula viscosity;
        private double density;
        private Optional<List<Formula>> force = Optional.empty();
        private List<FlowCondition> boundary = new ArrayList<>();
        private OptionalDouble mean = OptionalDouble.empty();
        private OptionalDouble tolerance = OptionalDouble.empty();
        private @Nullable Points watched;

        private Builder(Domain domain) {
            this.domain = Objects.requireNonNull(domain, "domain");
        }

        /** The dynamic viscosity, which must be positive. It may vary and jump. */
        public Builder viscosity(Formula formula) {
            viscosity = Objects.requireNonNull(formula, "formula");
            return this;
        }

        /** The viscosity, as a text. */
        public Builder viscosity(String formula) {
            return viscosity(Formula.of(formula));
        }

        /** The mass for each volume; 0 by default, for a creeping flow. */
        public Builder density(double value) {
            require(value >= 0 && Double.isFinite(value), "density", "must be finite and not negative, not " + value);
            density = value;
            return this;
        }

        /** The force for each volume, along each axis; 0 by default. */
        public Builder force(Formula... components) {
            force = Optional.of(List.of(components));
            return this;
        }

        /** The force, as texts. */
        public Builder force(String... components) {
            return force(Arrays.stream(components).map(Formula::of).toArray(Formula[]::new));
        }

        /** Adds conditions, after those that were added before. */
        public Builder boundary(FlowCondition... conditions) {
            boundary.addAll(List.of(conditions));
            return this;
        }

        /** The mean of the pressure. It is needed where no opening sets its level, and only there. */
        public Builder mean(double value) {
            require(Double.isFinite(value), "mean", "must be finite");
            mean = OptionalDouble.of(value);
            return this;
        }

        /** See {@link Flow#tolerance}. */
        public Builder tolerance(double allowed) {
            tolerance = OptionalDouble.of(checkedTolerance(allowed));
            return this;
        }

        /** Makes refinement measure the error of the velocity and the pressure at these points alone. */
        public Builder watch(Points points) {
            watched = points.copy();
            return this;
        }

        /**
         * The problem.
         *
         * @throws InputException if its pieces do not fit together
         */
        public Flow build() {
            return new Flow(this);
        }

        private Builder copy() {
            Builder copy = shallowCopy();
            copy.boundary = new ArrayList<>(boundary);
            return copy;
        }
    }
}
