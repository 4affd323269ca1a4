package org.gridless.api.elasticity;

import static org.gridless.api.InputException.require;

import java.util.Objects;
import java.util.OptionalDouble;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.field.Formula;
import org.gridless.api.internal.Summary;

/**
 * The stiffest way to place a given amount of material: the design of least compliance. With load cases, that
 * is the sum of theirs.
 *
 * <pre>{@code
 * TopologyOptimization.of(cantilever, 0.4).filter(0.003).build()
 * }</pre>
 */
public final class TopologyOptimization implements Problem<Design> {
    private final Elasticity body;
    private final double volume;
    private final OptionalDouble filter;
    private final Formula solid;
    private final Formula empty;
    private final Builder origin;

    private TopologyOptimization(Builder builder) {
        origin = builder.copy();
        body = builder.body;
        volume = builder.volume;
        filter = builder.filter;
        solid = builder.solid.in(builder.scope());
        empty = builder.empty.in(builder.scope());
        require(body.isStatic(), "time", "only a static problem can be optimized");

        ElasticChecks.checkOptimizable(body);
        require(volume > 0 && volume < 1, "volume", "must be a fraction between 0 and 1, not " + volume);
        require(filter.orElse(0) >= 0 && Double.isFinite(filter.orElse(0)), "filter", "must be a finite length, or 0");
    }

    /**
     * Starts a problem.
     *
     * @param body the static problem of the full domain, whose prescribed displacements are 0
     * @param volume the fraction of the domain to fill
     */
    public static Builder of(Elasticity body, double volume) {
        return new Builder(body, volume);
    }

    /** The body with its supports and loads. */
    public Elasticity body() {
        return body;
    }

    /** The share of the body that the design may fill. */
    public double volume() {
        return volume;
    }

    /** The filter's radius; empty for three node spacings. */
    public OptionalDouble filter() {
        return filter;
    }

    /** The condition for the places that stay solid. */
    public Formula solid() {
        return solid;
    }

    /** The condition for the places that stay void. */
    public Formula empty() {
        return empty;
    }

    /** A builder that holds all that this problem states, for one that differs from it. */
    public Builder toBuilder() {
        return origin.copy();
    }

    @Override
    public String toString() {
        return Summary.ofProblem(this, origin.scope());
    }

    /** Collects the pieces of a problem. Belongs to one thread. */
    public static final class Builder extends ProblemBuilder<Builder> {
        private final Elasticity body;
        private final double volume;
        private OptionalDouble filter = OptionalDouble.empty();
        private Formula solid = Formula.of(0);
        private Formula empty = Formula.of(0);

        private Builder(Elasticity body, double volume) {
            this.body = Objects.requireNonNull(body, "body");
            this.volume = volume;
        }

        /** The filter's radius, a length, which sets the size of the details; three node spacings by default. */
        public Builder filter(double radius) {
            filter = OptionalDouble.of(radius);
            return this;
        }

        /** Keeps the places solid where a condition on x, y, z holds. */
        public Builder solid(Formula condition) {
            solid = Objects.requireNonNull(condition, "condition");
            return this;
        }

        /** Where the design must stay solid, as a text. */
        public Builder solid(String condition) {
            return solid(Formula.of(condition));
        }

        /** Keeps the places void where a condition on x, y, z holds: the key {@code void} of a file. */
        public Builder empty(Formula condition) {
            empty = Objects.requireNonNull(condition, "condition");
            return this;
        }

        /** Where the design must stay empty, as a text. */
        public Builder empty(String condition) {
            return empty(Formula.of(condition));
        }

        /**
         * The problem.
         *
         * @throws InputException if its pieces do not fit together
         */
        public TopologyOptimization build() {
            return new TopologyOptimization(this);
        }

        private Builder copy() {
            return shallowCopy();
        }
    }
}
