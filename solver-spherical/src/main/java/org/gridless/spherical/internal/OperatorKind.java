package org.gridless.spherical.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.surface.SurfaceField;
import org.gridless.api.surface.SurfaceOperator;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.surface.SurfaceKeys;
import org.gridless.numerics.surface.SurfaceView;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Figure;

/** Problem files of the kind {@code surface-operator}. */
@Part(
        name = OperatorKind.NAME,
        doc =
                "The gradient, Laplacian, divergence or curl of a function or of data on a surface; its normal and curvature.")
public record OperatorKind() implements Kind<SurfaceOperator, SurfaceField> {
    public static final String NAME = "surface-operator";

    private static final List<String> NAMES = Stream.of(SurfaceOperator.Operation.values())
            .map(o -> o.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();

    @Override
    public Class<SurfaceOperator> problemType() {
        return SurfaceOperator.class;
    }

    @Override
    public List<Key> keys() {
        return Shared.keys(
                Key.of("operator", "One of " + String.join(", ", NAMES) + "."),
                Shared.FUNCTION,
                Shared.DATA,
                SurfaceKeys.EVALUATE,
                FieldReport.EXACT);
    }

    @Override
    public List<Key> results() {
        return Shared.results();
    }

    @Override
    public String template() {
        return """
                # A derivative on a closed surface. Try: --plot curl.png
                problem: surface-operator
                domain: sphere
                operator: curl               # gradient, laplacian, divergence, curl, normal, mean-curvature
                function: [-y, x, 0]         # or data: wind.csv, with the columns lon, lat, east, north
                nodes: {count: 2000}
                evaluate: {lonlat: [[0, 90], [10, 30]]}
                """;
    }

    @Override
    public String defaultMethod(SurfaceOperator problem) {
        return !(problem.domain() instanceof ClosedSurface.Trimmed) && Shared.needsTriangles(problem)
                ? OperatorMethods.QUADRATIC
                : PdeMethods.RBF_FD;
    }

    @Override
    public SurfaceOperator read(Entry file) {
        String name = file.get("operator").text();
        if (!NAMES.contains(name)) {
            throw file.get("operator").error(Spelling.unknown("operator", name, NAMES));
        }
        ClosedSurface surface = SurfaceKeys.surface(file);
        SurfaceKeys.check(file, surface, false);
        return Shared.operand(
                        file,
                        surface,
                        name.equals("divergence") || name.equals("curl"),
                        SurfaceOperator.on(
                                surface,
                                SurfaceOperator.Operation.valueOf(
                                        name.toUpperCase(Locale.ROOT).replace('-', '_'))))
                .build();
    }

    @Override
    public Results report(SurfaceOperator problem, SurfaceField solution, Entry file) {
        return SurfaceKeys.results(file, problem.domain(), solution, OptionalDouble.empty());
    }

    @Override
    public Optional<Figure> figure(SurfaceOperator problem, SurfaceField solution, Entry file, Results results) {
        String name = file.get("operator").text();
        return Optional.of(
                switch (problem.operation()) {
                    case GRADIENT -> SurfaceView.of(solution, -1, "|gradient|");
                    case NORMAL -> SurfaceView.of(solution, 2, "nz");
                    default -> SurfaceView.of(solution, 0, name);
                });
    }
}
