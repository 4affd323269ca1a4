package org.gridless.api.surface;

import java.util.Optional;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Scope;
import org.jspecify.annotations.Nullable;

/** What every problem on a closed surface states. Formulas may use x, y, z and the unit normal nx, ny, nz. Immutable. */
public abstract class SurfaceProblem {
    private final ClosedSurface surface;
    private final @Nullable NodeSet nodes;
    private final double tolerance;
    private final Scope scope;

    SurfaceProblem(Settings<?> settings) {
        scope = settings.scope();
        surface = settings.surface.in(scope);
        nodes = settings.nodes == null ? null : settings.nodes.in(scope);
        tolerance = settings.tolerance;
    }

    public ClosedSurface domain() {
        return surface;
    }

    /** The nodes; if absent, a cloud's are its points, and elsewhere they are refined to the tolerance. */
    public Optional<NodeSet> nodes() {
        return Optional.ofNullable(nodes);
    }

    /** The error allowed, relative to the largest value of the answer. */
    public double tolerance() {
        return tolerance;
    }

    /** The parameters and definitions that its formulas may use. */
    public Scope scope() {
        return scope;
    }

    /** The settings that all builders share. Belongs to one thread. */
    public abstract static class Settings<B extends Settings<B>> extends ProblemBuilder<B> {
        private final ClosedSurface surface;
        private @Nullable NodeSet nodes;
        private double tolerance = 1e-6;

        Settings(ClosedSurface surface) {
            this.surface = surface;
        }

        /** Fixes the nodes: a count (on the sphere, Fibonacci points), a constant spacing, or given points. */
        public B nodes(NodeSet set) {
            nodes = set;
            return self();
        }

        /** Sets the relative error allowed; 1e-6 by default. With fixed nodes it governs time steps and solvers only. */
        public B tolerance(double relative) {
            tolerance = checkedTolerance(relative);
            return self();
        }
    }
}
