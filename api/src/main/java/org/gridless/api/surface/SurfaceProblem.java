package org.gridless.api.surface;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.api.pde.BoundaryCondition;
import org.jspecify.annotations.Nullable;

/** What every problem on a surface states. Formulas may use x, y, z and the unit normal nx, ny, nz. Immutable. */
public abstract class SurfaceProblem {
    private final ClosedSurface surface;
    private final @Nullable NodeSet nodes;
    private final OptionalDouble tolerance;
    private final @Nullable List<BoundaryCondition> boundary;
    private final Scope scope;

    SurfaceProblem(Settings<?> settings) {
        scope = settings.scope();
        surface = settings.surface.in(scope);
        nodes = settings.nodes == null ? null : settings.nodes.in(scope);
        tolerance = settings.tolerance;
        boundary = settings.boundary == null
                ? null
                : settings.boundary.stream().map(this::inScope).toList();
        InputException.require(
                settings.boundary == null || settings.boundary.stream().allMatch(entry -> entry.fields() == 1),
                "boundary",
                "on a surface, an entry has one formula, which holds for every field");
        InputException.require(
                boundary == null
                        || !(surface instanceof ClosedSurface.Sphere || surface instanceof ClosedSurface.Implicit),
                "boundary",
                "this surface is closed, and has none; where beside surface trims it");
    }

    private BoundaryCondition inScope(BoundaryCondition given) {
        Formula formula = given.formula().in(scope);
        InputException.require(given.part().faces().isEmpty(), "boundary", "the rim of a surface has no faces");
        return (given.isValue() ? BoundaryCondition.value(formula) : BoundaryCondition.flux(formula))
                .within(given.part().in(scope));
    }

    /** The surface. */
    public ClosedSurface domain() {
        return surface;
    }

    /** The nodes; if absent, those of a mesh or a cloud are its points, and elsewhere they are refined to the tolerance. */
    public Optional<NodeSet> nodes() {
        return Optional.ofNullable(nodes);
    }

    /** The error allowed, relative to the largest value of the answer. */
    public double tolerance() {
        return tolerance.orElse(
                surface instanceof ClosedSurface.Mesh || surface instanceof ClosedSurface.Trimmed ? 1e-4 : 1e-6);
    }

    /** Whether a tolerance was given. Only then is a mesh refined. */
    public boolean hasTolerance() {
        return tolerance.isPresent();
    }

    /** The conditions on the rim, of which the first that matches holds; empty if nothing was said of a rim. */
    public Optional<List<BoundaryCondition>> boundary() {
        return Optional.ofNullable(boundary);
    }

    /** The parameters and definitions that its formulas may use. */
    public Scope scope() {
        return scope;
    }

    /** The settings that all builders share. Belongs to one thread. */
    public abstract static class Settings<B extends Settings<B>> extends ProblemBuilder<B> {
        private final ClosedSurface surface;
        private @Nullable NodeSet nodes;
        private OptionalDouble tolerance = OptionalDouble.empty();
        private @Nullable List<BoundaryCondition> boundary;

        Settings(ClosedSurface surface) {
            this.surface = Objects.requireNonNull(surface, "surface");
        }

        /** Fixes the nodes: a count (on the sphere, Fibonacci points), a constant spacing, or given points. */
        public B nodes(NodeSet set) {
            nodes = Objects.requireNonNull(set, "set");
            return self();
        }

        /** Sets the relative error allowed; 1e-6 by default, and 1e-4 on a mesh or a trimmed surface. With fixed nodes it governs time steps and solvers only. */
        public B tolerance(double relative) {
            tolerance = OptionalDouble.of(checkedTolerance(relative));
            return self();
        }

        /**
         * Adds conditions on the rim, where nx, ny, nz is the direction out of the surface; elsewhere on it the flux is 0.
         * A cloud that has a rim needs this call, be it with no condition.
         */
        public B boundary(BoundaryCondition... conditions) {
            boundary = Stream.concat(Stream.ofNullable(boundary).flatMap(List::stream), Stream.of(conditions))
                    .toList();
            return self();
        }
    }
}
