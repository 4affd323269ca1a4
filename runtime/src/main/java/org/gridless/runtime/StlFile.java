package org.gridless.runtime;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.gridless.api.InputException;
import org.gridless.api.domain.Solid;
import org.gridless.runtime.internal.mesh.StlPart;

/**
 * A binary or ASCII STL file. Immutable.
 *
 * <pre>{@code
 * Solid bracket = StlFile.of(path).scale(0.001).read(System.err::println);
 * }</pre>
 */
public final class StlFile {
    private final Path file;
    private final double scale;

    private StlFile(Path file, double scale) {
        this.file = file;
        this.scale = scale;
    }

    /** A file whose coordinates are taken as they are. */
    public static StlFile of(Path file) {
        return new StlFile(file, 1);
    }

    /** Multiplies the coordinates, as by 0.001 from millimeters to meters. */
    public StlFile scale(double factor) {
        return new StlFile(file, factor);
    }

    /**
     * Reads the file, and mends it as {@link Solid#of} says.
     *
     * @param warnings told of what is doubtful in the file; at present nothing is
     * @throws InputException if the file is unreadable or too large, or its surface is not closed
     */
    public Solid read(Consumer<String> warnings) {
        return StlPart.read(file, scale, Solid.CREASE).solid();
    }
}
