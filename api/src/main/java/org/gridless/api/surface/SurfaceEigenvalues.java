package org.gridless.api.surface;

import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Field;
import org.gridless.api.internal.Summary;

/** The lowest eigenvalues of minus the Laplace-Beltrami operator. Its tolerance is relative to the largest of them. */
public final class SurfaceEigenvalues extends SurfaceProblem implements Problem<SurfaceEigenvalues.Modes> {
    private static final int MAX_COUNT = 500;

    private final int count;
    private final Builder origin;

    private SurfaceEigenvalues(Builder builder) {
        super(builder);
        origin = builder.copy();
        count = builder.count;
        if (count < 1 || count > MAX_COUNT) {
            throw new InputException("eigenvalues", "must be from 1 to " + MAX_COUNT + ", not " + count);
        }
    }

    /** Starts a problem. */
    public static Builder on(ClosedSurface surface) {
        return new Builder(surface);
    }

    /** How many to find. */
    public int eigenvalues() {
        return count;
    }

    /** The eigenfunctions, as the components of a field; the square of each has the integral 1. */
    public interface Modes extends SurfaceField {
        /** Ascending from 0, with their multiplicities. The error estimate is theirs. */
        List<Double> eigenvalues();

        /** The eigenfunction at a place in {@link #eigenvalues()}. */
        default Field eigenfunction(int position) {
            return component(position);
        }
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
    public static final class Builder extends Settings<Builder> {
        private int count = 10;

        private Builder(ClosedSurface surface) {
            super(surface);
        }

        /** Sets how many to find; 10 by default. */
        public Builder eigenvalues(int wanted) {
            count = wanted;
            return this;
        }

        /** The problem; an {@link InputException} if its pieces do not fit together. */
        public SurfaceEigenvalues build() {
            return new SurfaceEigenvalues(this);
        }

        private Builder copy() {
            return shallowCopy();
        }
    }
}
