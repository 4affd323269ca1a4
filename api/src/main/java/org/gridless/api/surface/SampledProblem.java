package org.gridless.api.surface;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Formula;
import org.jspecify.annotations.Nullable;

/** A problem about one given function: formulas that are sampled at the nodes, or data at points of their own. */
public abstract class SampledProblem extends SurfaceProblem {
    private final List<Formula> function;
    private final @Nullable Samples data;

    SampledProblem(Operand<?> settings) {
        super(settings);
        function = settings.function;
        data = settings.data;
        if (data != null && !function.isEmpty()) {
            throw new InputException("function", "give either data or function, not both");
        }
        if (data != null && nodes().isPresent()) {
            throw new InputException("nodes", "goes with function; data bring their own points");
        }
    }

    /** The function's components; none if there are data. */
    public List<Formula> function() {
        return function;
    }

    /** The data; empty if there are formulas. */
    public Optional<Samples> data() {
        return Optional.ofNullable(data);
    }

    final void requireComponents(Set<Integer> allowed, String what) {
        int given = data == null ? function.size() : data.components();
        if (!allowed.contains(given)) {
            throw new InputException(
                    data == null ? "function" : "data",
                    "must be " + what
                            + (given == 0 ? "; give function or data" : ", but has " + given + " component(s)"));
        }
    }

    /** The settings that give the function. A vector has the components x, y, z, or on the sphere east and north. */
    public abstract static class Operand<B extends Operand<B>> extends Settings<B> {
        private List<Formula> function = List.of();
        private @Nullable Samples data;

        Operand(ClosedSurface surface) {
            super(surface);
        }

        /** Gives the function by formulas. */
        public B function(Formula... components) {
            function = List.of(components);
            return self();
        }

        /** Gives the function by texts. */
        public B function(String... components) {
            return function(Stream.of(components).map(Formula::of).toArray(Formula[]::new));
        }

        /** Gives the function by data. Two coordinates on the sphere are longitude and latitude in degrees. */
        public B data(Samples samples) {
            data = Objects.requireNonNull(samples, "samples");
            return self();
        }
    }
}
