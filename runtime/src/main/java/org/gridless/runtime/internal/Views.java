package org.gridless.runtime.internal;

import java.util.Optional;
import java.util.function.Supplier;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Mesh;
import org.gridless.spi.output.Scene;

/** Builds the figure of a report, and its mesh and scene too: the components of a released record cannot grow. */
public record Views(Supplier<Optional<Figure>> figure, Supplier<Optional<Mesh>> mesh, Supplier<Optional<Scene>> scene)
        implements Supplier<Optional<Figure>> {
    @Override
    public Optional<Figure> get() {
        return figure.get();
    }
}
