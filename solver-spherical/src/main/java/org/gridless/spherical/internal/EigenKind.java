package org.gridless.spherical.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Points;
import org.gridless.api.surface.SurfaceEigenvalues;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.surface.SurfaceKeys;
import org.gridless.numerics.surface.SurfaceView;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Scene;
import org.gridless.spi.output.Table;
import org.gridless.spi.output.Values;

/** Problem files of the kind {@code surface-eigenvalues}. */
@Part(
        name = EigenKind.NAME,
        doc = "The lowest eigenvalues and eigenfunctions of minus the Laplace-Beltrami operator on a surface.")
public record EigenKind() implements Kind<SurfaceEigenvalues, SurfaceEigenvalues.Modes> {
    public static final String NAME = "surface-eigenvalues";

    @Override
    public Class<SurfaceEigenvalues> problemType() {
        return SurfaceEigenvalues.class;
    }

    @Override
    public List<Key> keys() {
        return Shared.keys(
                new Key("eigenvalues", "How many to report.", "10"),
                Key.of("evaluate", SurfaceKeys.EVALUATE.doc()),
                Key.of("exact", "The true eigenvalues, as a list; adds error_max."));
    }

    @Override
    public List<Key> results() {
        return List.of(
                Key.of("eigenvalues", "Ascending, with multiplicity."),
                Shared.ESTIMATE,
                Shared.NOISE,
                Key.of("error_max", "With exact: the largest error of an eigenvalue."),
                Key.of("points", "With evaluate: the points reported at."),
                Key.of("values", "With evaluate: one list a mode, whose square has the integral 1."));
    }

    @Override
    public String template() {
        return """
                # The spectrum of a closed surface. Try: --plot mode.png --out modes.vtk
                problem: surface-eigenvalues
                domain: {surface: x^2 + (y/0.8)^2 + (z/0.6)^2 - 1, box: [[-1.1, 1.1], [-1, 1], [-1, 1]]}
                eigenvalues: 4
                nodes: {count: 1000}         # without, it refines to the tolerance
                # evaluate: nodes            # reports the eigenfunctions too
                """;
    }

    @Override
    public String defaultMethod(SurfaceEigenvalues problem) {
        return problem.domain() instanceof ClosedSurface.Sphere
                        && problem.nodes().isEmpty()
                ? PdeMethods.HARMONICS
                : Shared.needsTriangles(problem) ? PdeMethods.ELEMENTS : PdeMethods.RBF_FD;
    }

    @Override
    public SurfaceEigenvalues read(Entry file) {
        SurfaceEigenvalues.Builder builder = Shared.settings(file, SurfaceEigenvalues.on(SurfaceKeys.surface(file)));
        file.get("eigenvalues").optional().map(Entry::integer).ifPresent(builder::eigenvalues);
        SurfaceEigenvalues problem = builder.build();
        SurfaceKeys.targets(file, problem.domain());
        file.get("exact")
                .optional()
                .ifPresent(exact -> exact.items(problem.eigenvalues()).forEach(Entry::number));
        return problem;
    }

    @Override
    public Results report(SurfaceEigenvalues problem, SurfaceEigenvalues.Modes solution, Entry file) {
        Results results = Results.EMPTY
                .with("eigenvalues", solution.eigenvalues())
                .with("error_estimate", solution.errorEstimate())
                .with("noise", solution.cloudNoise());
        if (file.get("exact").isPresent()) {
            double[] exact = file.get("exact").numbers();
            results = results.with(
                    "error_max",
                    IntStream.range(0, exact.length)
                            .mapToDouble(k ->
                                    Math.abs(exact[k] - solution.eigenvalues().get(k)))
                            .max()
                            .orElse(0));
        }
        return file.get("evaluate").isPresent() ? withModes(results, problem, solution, file) : results;
    }

    private static Results withModes(
            Results results, SurfaceEigenvalues problem, SurfaceEigenvalues.Modes solution, Entry file) {
        Points points = SurfaceKeys.reported(file, problem.domain(), solution);
        Values values = FieldReport.sample(solution, points);
        return results.with("points", Values.of(points))
                .with(
                        "values",
                        IntStream.range(0, problem.eigenvalues())
                                .mapToObj(values::component)
                                .toList());
    }

    /** Without {@code evaluate}, the eigenvalues come first, and then the modes at the nodes. */
    @Override
    public List<Table> tables(
            SurfaceEigenvalues problem, SurfaceEigenvalues.Modes solution, Entry file, Results results) {
        Table spectrum = new Table(0, List.of(new Table.Column("eigenvalues", Values.copyOf(solution.eigenvalues()))));
        return file.get("evaluate").isPresent()
                ? Table.of(results)
                : List.of(
                        spectrum,
                        Table.field(withModes(results, problem, solution, file)).orElseThrow());
    }

    @Override
    public Optional<Scene> scene(SurfaceEigenvalues problem, SurfaceEigenvalues.Modes solution, Entry file) {
        String[] names = IntStream.range(0, solution.components())
                .mapToObj(k -> String.format(
                        Locale.ROOT,
                        "%d, eigenvalue %.5g",
                        k,
                        solution.eigenvalues().get(k)))
                .toArray(String[]::new);
        return Optional.of(
                new Scene(problem.domain(), List.of(Scene.State.named("").with("mode", solution, names))));
    }

    @Override
    public Optional<Figure> figure(
            SurfaceEigenvalues problem, SurfaceEigenvalues.Modes solution, Entry file, Results results) {
        return Optional.of(SurfaceView.of(solution, problem.eigenvalues() - 1, "mode " + (problem.eigenvalues() - 1)));
    }
}
