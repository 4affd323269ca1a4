package org.gridless.api.surface;

import java.util.OptionalDouble;
import java.util.Set;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.Solution;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;

/** The integral of a function or of data over a closed surface. Its tolerance is relative to the integral of the modulus. */
public final class SurfaceIntegral extends SampledProblem implements Problem<SurfaceIntegral.Result> {
    private final Builder origin;

    private SurfaceIntegral(Builder builder) {
        super(builder);
        origin = builder.copy();
        requireComponents(Set.of(1), "a scalar");
    }

    /** Starts a problem. */
    public static Builder over(ClosedSurface surface) {
        return new Builder(surface);
    }

    /** An integral, and the rule that gave it. */
    public interface Result extends Solution {
        /** The integral. */
        double value();

        /** The area of the surface. */
        double area();

        /** The rule's points, with their normals, as a new batch. */
        Points points();

        /** A copy of the rule's weights. */
        double[] weights();

        /** For a cloud that was smoothed: the standard deviation of its points across the surface. */
        default OptionalDouble cloudNoise() {
            return OptionalDouble.empty();
        }

        /** The change in the last refinement; empty if the nodes were fixed. */
        @Override
        OptionalDouble errorEstimate();
    }

    /** A builder that holds all that this problem states, for one that differs from it. */
    public Builder toBuilder() {
        return origin.copy();
    }

    @Override
    public String toString() {
        return Summary.ofProblem(this, origin.scope());
    }

    /** Collects the settings. Belongs to one thread. */
    public static final class Builder extends Operand<Builder> {
        private Builder(ClosedSurface surface) {
            super(surface);
        }

        /** The problem; an {@link InputException} if its pieces do not fit together. */
        public SurfaceIntegral build() {
            return new SurfaceIntegral(this);
        }

        private Builder copy() {
            return shallowCopy();
        }
    }
}
