package org.gridless.runtime.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.domain.Domain;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.report.Derivative;
import org.gridless.numerics.report.DisplayMesh;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.StockFieldFiles;
import org.gridless.numerics.saved.SavedReport;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Results;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Scene;
import org.gridless.spi.output.Table;

/** Reports a saved solution as if it had been solved for, so that it has results, tables and a figure. No file names this kind. */
record LoadedKind() implements Kind<Loaded, Loaded> {
    /** In place of the name of a method. */
    static final String METHOD = "saved";

    /** A saved solution, with the {@code evaluate} and {@code derivatives} of an entry. */
    static Solved<Loaded, Loaded> solved(Loaded saved, NodeEntry wishes, double seconds) {
        return new Solved<>(saved.kind(), new LoadedKind(), saved, METHOD, saved, wishes, seconds, null);
    }

    @Override
    public Class<Loaded> problemType() {
        return Loaded.class;
    }

    @Override
    public List<Key> keys() {
        return List.of();
    }

    @Override
    public List<Key> results() {
        return FieldReport.resultKeys();
    }

    @Override
    public String template() {
        return "";
    }

    @Override
    public String defaultMethod(Loaded problem) {
        return METHOD;
    }

    @Override
    public Loaded read(Entry file) {
        throw file.error("a saved solution is loaded, and not read from a problem file");
    }

    private static Domain domain(Loaded saved) {
        return saved.domain()
                .orElseGet(() ->
                        Bounds.of(((Interpolant) saved.field()).data().points()).domain());
    }

    @Override
    public Results report(Loaded problem, Loaded saved, Entry file) {
        if (saved.field() instanceof SavedReport fit) {
            return fit.results(file, saved.points());
        }
        FieldReport report = FieldReport.of(file, domain(saved)).byDefault(saved::points);
        List<String> axes = List.of(PointFunction.coordinates(saved.dimension()));
        report.derivatives(file.get("derivatives").optional().map(Entry::items).orElse(List.of()).stream()
                .map(item -> Derivative.named(item.text(), axes)
                        .filter(derivative -> derivative.order() > 0)
                        .orElseThrow(() -> item.error(Spelling.unknown("derivative", item.text(), axes))))
                .toList());
        return report.results(saved).with("error_estimate", saved.errorEstimate());
    }

    private static List<String> names(Loaded saved) {
        return IntStream.range(0, saved.components())
                .mapToObj(c -> saved.components() == 1 ? "values" : "values." + c)
                .toList();
    }

    @Override
    public List<Table> tables(Loaded problem, Loaded saved, Entry file, Results results) {
        return saved.field() instanceof SavedReport fit
                ? List.of(fit.table(file, results))
                : Kind.super.tables(problem, saved, file, results);
    }

    @Override
    public Optional<Figure> figure(Loaded problem, Loaded saved, Entry file, Results results) {
        return Optional.of(
                saved.field() instanceof SavedReport fit
                        ? fit.figure()
                        : new StockFieldFiles()
                                .figure(domain(saved), saved, names(saved).toArray(String[]::new)));
    }

    @Override
    public Optional<Mesh> mesh(Loaded problem, Loaded saved, Entry file) {
        return saved.domain()
                .map(DisplayMesh::new)
                .map(mesh -> mesh.with(() -> mesh.fields(saved, names(saved)), List.of()));
    }

    @Override
    public Optional<Scene> scene(Loaded problem, Loaded saved, Entry file) {
        return Optional.of(domain(saved))
                .filter(domain -> domain.dimension() > 1)
                .map(domain -> Scene.of(domain, Map.of("values", saved)));
    }
}
