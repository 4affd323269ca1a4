package org.gridless.runtime;

import java.nio.file.Path;
import org.gridless.api.InputException;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.field.Points;
import org.gridless.runtime.internal.mesh.MeshFiles;

/**
 * An OBJ, PLY or STL file, as a surface or as its points. Immutable.
 *
 * <pre>{@code
 * SurfaceEigenvalues.on(MeshFile.of(path).surface()).eigenvalues(6).build();
 * }</pre>
 */
public final class MeshFile {
    private final Path file;
    private final double scale;

    private MeshFile(Path file, double scale) {
        this.file = file;
        this.scale = scale;
    }

    /** A file whose format the ending of its name gives. */
    public static MeshFile of(Path file) {
        return new MeshFile(file, 1);
    }

    /** Multiplies the coordinates. */
    public MeshFile scale(double factor) {
        return new MeshFile(file, factor);
    }

    /**
     * Reads the polyhedron of the file's faces.
     *
     * @throws InputException if the file is unreadable or malformed, or has no face
     */
    public ClosedSurface surface() {
        return MeshFiles.surface(file, scale);
    }

    /**
     * Reads the file's vertices, as for {@link ClosedSurface#cloud}.
     *
     * @throws InputException if the file is unreadable or malformed
     */
    public Points points() {
        return MeshFiles.points(file, scale);
    }
}
