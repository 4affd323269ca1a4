package org.gridless.api.surface;

import java.util.Objects;
import java.util.Set;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.internal.Summary;

/**
 * A derivative of a function on a closed surface, or a property of the surface itself.
 *
 * <pre>{@code
 * SurfaceField slope = gridless.solve(SurfaceOperator.on(ClosedSurface.sphere(), Operation.GRADIENT).data(heights).build());
 * }</pre>
 */
public final class SurfaceOperator extends SampledProblem implements Problem<SurfaceField> {
    private final Operation operation;
    private final Builder origin;

    /** What to compute. Vectors come back as three Cartesian components. */
    public enum Operation {
        /** The tangential gradient of a scalar. */
        GRADIENT,
        /** The Laplace-Beltrami operator of a scalar. */
        LAPLACIAN,
        /** The surface divergence of a vector. */
        DIVERGENCE,
        /** The scalar n·curl v. */
        CURL,
        /** The outward unit normal. It takes no function. */
        NORMAL,
        /** The mean of the principal curvatures, 1 on the unit sphere. It takes no function. */
        MEAN_CURVATURE
    }

    private SurfaceOperator(Builder builder) {
        super(builder);
        origin = builder.copy();
        operation = builder.operation;
        switch (operation) {
            case GRADIENT, LAPLACIAN -> requireComponents(Set.of(1), "a scalar");
            case DIVERGENCE, CURL ->
                requireComponents(
                        domain() instanceof ClosedSurface.Sphere ? Set.of(2, 3) : Set.of(3),
                        "a vector (x, y, z; on the sphere also east, north)");
            case NORMAL, MEAN_CURVATURE -> requireComponents(Set.of(0), "absent for this operator");
        }
    }

    /** Starts a problem. */
    public static Builder on(ClosedSurface surface, Operation operation) {
        return new Builder(surface, operation);
    }

    /** What is applied to the function. */
    public Operation operation() {
        return operation;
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
        private final Operation operation;

        private Builder(ClosedSurface surface, Operation operation) {
            super(surface);
            this.operation = Objects.requireNonNull(operation, "operation");
        }

        /** The problem; an {@link InputException} if its pieces do not fit together. */
        public SurfaceOperator build() {
            return new SurfaceOperator(this);
        }

        private Builder copy() {
            return shallowCopy();
        }
    }
}
