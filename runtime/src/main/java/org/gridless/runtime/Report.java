package org.gridless.runtime;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.gridless.api.Solution;
import org.gridless.runtime.internal.Views;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Scene;
import org.gridless.spi.output.Table;

/**
 * The outcome of a problem file.
 *
 * @param title the file's title; empty if it has none
 * @param kind the name of the kind of problem
 * @param method the name of the method that solved it
 * @param seconds the time of the solve alone, without reading the file
 * @param tables builds the results as tables, the main one first
 * @param figure builds a figure of the solution, if there is anything to draw
 */
public record Report(
        String title,
        String kind,
        String method,
        Solution solution,
        Results results,
        double seconds,
        List<String> warnings,
        Supplier<List<Table>> tables,
        Supplier<Optional<Figure>> figure) {
    /** Builds cells with the solution on them, if the kind has any. */
    public Optional<Mesh> mesh() {
        return figure instanceof Views views ? views.mesh().get() : Optional.empty();
    }

    /** Builds its fields with their domain, for a view that can be turned; empty if it has none on a solid, a plane domain or a surface. */
    public Optional<Scene> scene() {
        return figure instanceof Views views ? views.scene().get() : Optional.empty();
    }
}
