package org.gridless.api.domain;

import static org.gridless.api.InputException.require;

import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.field.Points;
import org.jspecify.annotations.Nullable;

/** What every problem states that is solved on nodes in a bounded region, steady or in time. Immutable. */
public abstract class RegionProblem {
    private final Domain domain;
    private final @Nullable TimeSpan time;
    private final @Nullable NodeSet nodes;
    private final OptionalDouble tolerance;
    private final @Nullable Points watched;
    private final boolean throughout;
    private final @Nullable Points historyPoints;
    private final @Nullable Maximum maximum;

    /** Takes what a builder has collected. */
    protected RegionProblem(Settings<?> settings) {
        domain = settings.domain.in(settings.scope());
        time = settings.time;
        nodes = settings.nodes == null ? null : settings.nodes.in(settings.scope());
        tolerance = settings.tolerance;
        watched = settings.watched;
        throughout = settings.throughout;
        historyPoints = settings.historyPoints;
        maximum = settings.maximum == null ? null : settings.maximum.in(settings.scope());
        require(maximum == null || (time == null && nodes == null), "maximum", "is for a steady problem without nodes");
        int d = domain.dimension();
        require(
                Stream.of(watched, historyPoints).allMatch(points -> points == null || points.dimension() == d),
                "evaluate",
                "a point has " + d + " coordinates");
    }

    /** The region to solve in. */
    public final Domain domain() {
        return domain;
    }

    /** Empty if the problem is steady. */
    public final Optional<TimeSpan> time() {
        return Optional.ofNullable(time);
    }

    /** Empty if the method is to refine until it meets the tolerance. */
    public final Optional<NodeSet> nodes() {
        return Optional.ofNullable(nodes);
    }

    /** The error allowed, relative to the size of the solution. */
    public final double tolerance() {
        return tolerance.orElseGet(this::defaultTolerance);
    }

    /** The tolerance if none was set. */
    protected abstract double defaultTolerance();

    /** A copy of the points at which refinement measures the error; empty for all nodes. */
    public final Optional<Points> watched() {
        return Optional.ofNullable(watched).map(Points::copy);
    }

    /** The greatest value that is asked for, if one is. */
    public final Optional<Maximum> maximum() {
        return Optional.ofNullable(maximum);
    }

    /** Whether refinement measures the error at the kept times too, and not at the end alone. */
    public final boolean isWatchedThroughout() {
        return throughout;
    }

    /** A copy of the points at which the history is wanted; empty for everywhere. */
    public final Optional<Points> historyPoints() {
        return Optional.ofNullable(historyPoints).map(Points::copy);
    }

    /**
     * The settings that the builders share. Belongs to one thread.
     *
     * @param <B> the class that extends this one
     */
    public abstract static class Settings<B extends Settings<B>> extends ProblemBuilder<B> {
        private final Domain domain;
        private @Nullable TimeSpan time;
        private @Nullable NodeSet nodes;
        private OptionalDouble tolerance = OptionalDouble.empty();
        private @Nullable Points watched;
        private boolean throughout;
        private @Nullable Points historyPoints;
        private @Nullable Maximum maximum;

        /** Starts a problem on a bounded domain. */
        protected Settings(Domain domain) {
            this.domain = Objects.requireNonNull(domain, "domain");
        }

        /** Makes it a problem in time. Without a step, the steps follow the tolerance. */
        public final B time(TimeSpan span) {
            time = Objects.requireNonNull(span, "span");
            return self();
        }

        /** Fixes the nodes; the tolerance then governs time steps and solvers only. */
        public final B nodes(NodeSet set) {
            nodes = Objects.requireNonNull(set, "set");
            return self();
        }

        /** The error allowed. The class of the problem says what it is relative to, and gives the default. */
        public final B tolerance(double allowed) {
            tolerance = OptionalDouble.of(checkedTolerance(allowed));
            return self();
        }

        /** Asks for the greatest value of a result of a steady problem, refined to the tolerance. */
        public final B maximum(Maximum wanted) {
            maximum = Objects.requireNonNull(wanted, "wanted");
            return self();
        }

        /** Makes refinement measure the error at these points alone; in time, at the end. */
        public final B watch(Points points) {
            watched = points.copy();
            throughout = false;
            return self();
        }

        /** The same at each time that the span keeps. */
        public final B watchThroughout(Points points) {
            watch(points);
            throughout = true;
            return self();
        }

        /**
         * Says that the history is wanted at these points only, so that a long one need not hold the whole field at every
         * time. A snapshot that is asked for anything else may then repeat the integration in time, once.
         */
        public final B historyAt(Points points) {
            historyPoints = points.copy();
            return self();
        }
    }
}
