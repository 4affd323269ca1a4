package org.gridless.meshless.internal.interpolation;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;
import org.gridless.api.interpolation.Interpolation;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceData;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.numerics.surface.SurfaceFunction;

/**
 * The data of a problem on a surface: its complete rows in their order, projected onto the surface.
 *
 * @param key what a refusal blames
 */
record Placed(Interpolation problem, Manifold surface, Samples data, int skipped, String key) {
    static Placed of(Interpolation problem, Run run) {
        Manifold surface = Manifold.of(problem.surface().orElseThrow(), run);
        Samples given = problem.data().orElseGet(() -> sample(problem.sampling().orElseThrow(), surface, run));
        String key = problem.data().isPresent() ? "data" : "function";
        Samples rows = given.complete();
        int skipped = given.count() - rows.count();
        if (rows.count() == 0) {
            throw new InputException(key, "has no usable row");
        }
        if (skipped > 0) {
            run.warn(skipped + (skipped == 1 ? " row" : " rows") + " skipped: an entry is missing");
        }
        double[][] x = Oriented.axes(rows.points());
        Oriented sites =
                surface.project(x.length == 2 && surface.isSphere() ? SurfaceData.fromDegrees(x, key) : x, key);
        Samples data = Samples.of(
                        Points.of(sites.x()),
                        IntStream.range(0, rows.components())
                                .mapToObj(rows::values)
                                .toArray(double[][]::new))
                .named(Stream.concat(Stream.of("x", "y", "z"), rows.valueNames().stream())
                        .toList());
        if (rows.hasErrors()) {
            data = data.withErrors(
                    IntStream.range(0, rows.components()).mapToObj(rows::errors).toArray(double[][]::new));
        }
        Fitting.requireBounds(problem, data, run);
        return new Placed(problem, surface, data, skipped, key);
    }

    private static Samples sample(Interpolation.Sampling sampling, Manifold surface, Run run) {
        Oriented sites = Oriented.of(surface.nodes(sampling.nodes(), run).asGiven());
        SurfaceFormulas formulas = new SurfaceFormulas(Scope.EMPTY, List.of(), false);
        return Samples.of(
                sites.points(),
                formulas.at(formulas.parse(sampling.functions(), "function"), sites, "function")
                        .values(0));
    }

    /** The same problem in space, where distances are chords. */
    Interpolation inSpace() {
        Interpolation.Builder builder = Interpolation.from(data).scale();
        return (problem.smoothing().isPresent()
                        ? builder.smoothing(problem.smoothing().getAsDouble())
                        : builder.autoSmoothing())
                .build();
    }

    /** The nodes of stencils, with equal points merged. */
    SurfaceData merged(Run run) {
        return SurfaceData.of(data, surface, key, run);
    }

    /** A function on the surface, whose nodes are the vertices of a mesh, or else the points of the data. */
    SurfaceFunction function(SurfaceFunction.Sampler rule) {
        Supplier<Points> nodes = () -> surface.ownNodes()
                .filter(own -> problem.surface().orElseThrow() instanceof ClosedSurface.Mesh)
                .orElseGet(() -> merged(new Detached()).nodes())
                .asGiven();
        return new SurfaceFunction(surface, nodes, data.components(), rule);
    }
}
