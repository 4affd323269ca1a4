package org.gridless.spherical.internal;

import java.util.List;
import java.util.stream.Stream;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Formula;
import org.gridless.api.pde.BoundaryCondition;
import org.gridless.api.surface.SampledProblem;
import org.gridless.api.surface.SurfaceProblem;
import org.gridless.numerics.report.BoundaryKeys;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.SurfaceKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;

/** What the problem files of all kinds on surfaces share. */
final class Shared {
    static final Kind.Key FUNCTION = Kind.Key.of(
            "function",
            "A formula of x, y, z, nx, ny, nz; a vector is a list of three, or on the sphere east and north.");
    static final Kind.Key DATA = Kind.Key.of(
            "data", "In place of function: a file of points (on the sphere also lon, lat in degrees) and values.");
    static final Kind.Key ESTIMATE = Kind.Key.of(
            "error_estimate",
            "Without nodes: the change in the last refinement; on a rough cloud, twice that from a part of its points.");
    static final Kind.Key NOISE =
            Kind.Key.of("noise", "On a rough cloud: the standard deviation of its points across the surface.");

    private Shared() {}

    static List<Kind.Key> keys(Kind.Key... own) {
        Kind.Key tolerance = new Kind.Key(
                "tolerance",
                "The relative error allowed. With nodes it governs time steps and solvers only. A mesh is refined only if it is given.",
                "1e-6; on a mesh or with where, 1e-4");
        Kind.Key boundary = new Kind.Key(
                "boundary",
                "On a rim: a list of {side, where, value or flux}, as in pde. A cloud with a rim needs it.",
                "flux 0");
        return Stream.concat(Stream.of(SurfaceKeys.DOMAIN, SurfaceKeys.NODES, tolerance, boundary), Stream.of(own))
                .toList();
    }

    static List<Kind.Key> results(Kind.Key... own) {
        return Stream.of(FieldReport.resultKeys(), List.of(ESTIMATE, NOISE), List.of(own))
                .flatMap(List::stream)
                .toList();
    }

    static <B extends SurfaceProblem.Settings<B>> B settings(Entry file, B builder) {
        file.get("nodes").optional().map(Entry::nodes).ifPresent(builder::nodes);
        file.get("tolerance").optional().map(Entry::number).ifPresent(builder::tolerance);
        file.get("boundary")
                .optional()
                .map(list -> list.items().stream().map(BoundaryKeys::condition).toArray(BoundaryCondition[]::new))
                .ifPresent(builder::boundary);
        return builder;
    }

    /** Whether a problem's surface gives stencils of high order no footing, or has conditions on a rim. */
    static boolean needsTriangles(SurfaceProblem problem) {
        return !problem.boundary().orElse(List.of()).isEmpty() || Manifold.needsTriangles(problem.domain());
    }

    static <B extends SampledProblem.Operand<B>> B operand(
            Entry file, ClosedSurface surface, boolean vector, B builder) {
        file.get("function")
                .optional()
                .ifPresent(f ->
                        builder.function((f.isList() ? f.formulas() : List.of(f.formula())).toArray(Formula[]::new)));
        file.get("data").optional().ifPresent(data -> builder.data(SurfaceKeys.data(data, surface, vector)));
        return settings(file, builder);
    }
}
