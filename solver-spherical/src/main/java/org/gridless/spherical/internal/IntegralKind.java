package org.gridless.spherical.internal;

import java.util.List;
import java.util.Optional;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.surface.SurfaceIntegral;
import org.gridless.numerics.report.Differentiable;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceKeys;
import org.gridless.numerics.surface.SurfaceView;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** Problem files of the kind {@code surface-integral}. */
@Part(
        name = IntegralKind.NAME,
        doc = "The integral of a function or of scattered data over a surface, with its area and the weights.")
public record IntegralKind()
        implements Kind<SurfaceIntegral, SurfaceIntegral.Result>,
                Differentiable<SurfaceIntegral, SurfaceIntegral.Result> {
    public static final String NAME = "surface-integral";

    @Override
    public Class<SurfaceIntegral> problemType() {
        return SurfaceIntegral.class;
    }

    @Override
    public List<Key> keys() {
        return Shared.keys(
                Key.of("function", "A formula of x, y, z, nx, ny, nz."),
                Shared.DATA,
                Differentiable.KEY,
                Key.of("exact", "The true integral; adds error_max."));
    }

    @Override
    public List<Key> results() {
        return List.of(
                Key.of("value", "The integral."),
                Shared.ESTIMATE,
                Differentiable.RESULT,
                Key.of("errors", "With sensitivities: the estimates of their errors."),
                Shared.NOISE,
                Key.of("error_max", "With exact: the error."),
                Key.of("area", "The area of the surface."),
                Key.of("points", "The points of the rule."),
                Key.of("weights", "Their weights."));
    }

    @Override
    public String template() {
        return """
                # An integral over a closed surface: here, the volume of an ellipsoid. Try: --out weights.csv
                problem: surface-integral
                domain: {surface: x^2 + (y/0.8)^2 + (z/0.6)^2 - 1, box: [[-1.1, 1.1], [-1, 1], [-1, 1]]}
                function: z*nz               # or data: stations.csv
                nodes: {count: 2000}         # without, it refines to the tolerance
                """;
    }

    @Override
    public String defaultMethod(SurfaceIntegral problem) {
        return IntegralMethods.GaussRings.suits(problem)
                ? IntegralMethods.RINGS
                : Shared.needsTriangles(problem) ? PdeMethods.ELEMENTS : PdeMethods.RBF_FD;
    }

    @Override
    public double tolerance(SurfaceIntegral problem) {
        return problem.tolerance();
    }

    /** A tolerance that was not given would make it refine a mesh. */
    @Override
    public SurfaceIntegral tightened(SurfaceIntegral problem, double tolerance) {
        return problem.hasTolerance() || !(problem.domain() instanceof ClosedSurface.Mesh)
                ? problem.toBuilder().tolerance(tolerance).build()
                : problem;
    }

    @Override
    public Values answer(SurfaceIntegral problem, SurfaceIntegral.Result solution) {
        return Values.of(new double[] {solution.value()});
    }

    @Override
    public SurfaceIntegral read(Entry file) {
        ClosedSurface surface = SurfaceKeys.surface(file);
        file.get("exact").optional().ifPresent(Entry::number);
        return Shared.operand(file, surface, false, SurfaceIntegral.over(surface))
                .build();
    }

    @Override
    public Results report(SurfaceIntegral problem, SurfaceIntegral.Result solution, Entry file) {
        Results results = Results.EMPTY
                .with("value", solution.value())
                .with("error_estimate", solution.errorEstimate())
                .with("noise", solution.cloudNoise());
        if (file.get("exact").isPresent()) {
            results = results.with(
                    "error_max", Math.abs(solution.value() - file.get("exact").number()));
        }
        return results.with("area", solution.area())
                .with("points", Values.of(solution.points()))
                .with("weights", Values.of(solution.weights()));
    }

    @Override
    public List<Table> tables(SurfaceIntegral problem, SurfaceIntegral.Result solution, Entry file, Results results) {
        double[][] x = Oriented.axes(solution.points());
        return List.of(new Table(
                3,
                List.of(
                        new Table.Column("x", Values.of(x[0])),
                        new Table.Column("y", Values.of(x[1])),
                        new Table.Column("z", Values.of(x[2])),
                        new Table.Column("weights", Values.of(solution.weights())))));
    }

    @Override
    public Optional<Figure> figure(
            SurfaceIntegral problem, SurfaceIntegral.Result solution, Entry file, Results results) {
        return Optional.of(SurfaceView.of(Oriented.of(solution.points()), solution.weights(), "weights"));
    }
}
