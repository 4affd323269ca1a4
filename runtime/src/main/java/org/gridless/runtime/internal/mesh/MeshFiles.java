package org.gridless.runtime.internal.mesh;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.TriangleMesh;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.surface.Triangulated;
import org.gridless.runtime.internal.text.TextFiles;
import org.gridless.spi.Results;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Values;

/** Reads surfaces from OBJ, PLY and STL files, by the endings of their names. The reason of each exception names the file. */
public final class MeshFiles {
    private MeshFiles() {}

    /** Whether a file is of one of these formats. */
    public static boolean isMesh(Path file) {
        return ending(file).matches("obj|ply|stl");
    }

    /** The surface of a file's triangles, with its coordinates multiplied by a scale. */
    public static ClosedSurface.Mesh surface(Path file, double scale) {
        TriangleMesh mesh = read(file, scale);
        if (mesh.triangles() == 0) {
            throw error(
                    file,
                    mesh.vertices() == 0 ? "holds no vertex and no face" : "has no faces; read its points with cloud");
        }
        try {
            return ClosedSurface.mesh(mesh);
        } catch (InputException e) {
            throw error(file, e.reason());
        }
    }

    /** The vertices of a file. */
    public static Points points(Path file, double scale) {
        TriangleMesh mesh = read(file, scale);
        if (mesh.vertices() == 0) {
            throw error(file, "holds no vertex");
        }
        return points(mesh);
    }

    private static Points points(TriangleMesh mesh) {
        Points points = new Points(3);
        IntStream.range(0, mesh.vertices()).forEach(v -> points.add(mesh.vertex(v)));
        return points;
    }

    /** A file's surface, or its cloud of points if it has no faces. */
    public static ClosedSurface shape(Path file, double scale) {
        TriangleMesh given = read(file, scale);
        return given.triangles() == 0 ? ClosedSurface.cloud(points(given)) : surface(file, scale);
    }

    /** The figures of a file's surface, or of its points if it has no faces. */
    public static Results summary(Path file, double scale) {
        TriangleMesh given = read(file, scale);
        Bounds box = Bounds.of(points(file, scale));
        Results summary = Results.EMPTY
                .with("vertices", given.vertices())
                .with("triangles", given.triangles())
                .with(
                        "min",
                        Values.of(IntStream.range(0, 3).mapToDouble(box::min).toArray()))
                .with(
                        "max",
                        Values.of(IntStream.range(0, 3).mapToDouble(box::max).toArray()));
        if (given.triangles() == 0) {
            return summary;
        }
        ClosedSurface.Mesh mesh = surface(file, scale);
        Triangulated surface = Triangulated.of(mesh, new Detached());
        return summary.with("vertices_used", mesh.triangles().vertices())
                .with("area", surface.roughArea())
                .with("pieces", IntStream.of(surface.base().pieces()).max().orElse(0) + 1L)
                .with("rim_edges", surface.base().rim().size());
    }

    private static TriangleMesh read(Path file, double scale) {
        InputException.require(scale > 0 && Double.isFinite(scale), "scale", "must be positive and finite");
        if (!isMesh(file)) {
            throw error(file, "its name must end in .obj, .ply or .stl");
        }
        TriangleMesh mesh = ending(file).equals("stl") ? stl(file) : indexed(file);
        try {
            return mesh.scaled(scale);
        } catch (InputException e) {
            throw error(file, e.reason());
        }
    }

    private static TriangleMesh stl(Path file) {
        double[] coordinates = StlReader.read(file).coordinates();
        try {
            return TriangleMesh.of(
                    coordinates, IntStream.range(0, coordinates.length / 3).toArray());
        } catch (InputException e) {
            throw error(file, e.reason());
        }
    }

    private static TriangleMesh indexed(Path file) {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw error(file, "is not a plain file");
        }
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16)) {
            if (Files.size(file) > StlReader.MAX_BYTES) {
                throw error(file, "is larger than " + (StlReader.MAX_BYTES >> 20) + " MB");
            }
            return ending(file).equals("ply")
                    ? new PlyReader(in, file).read()
                    : new ObjReader(Words.of(in, file)).read();
        } catch (IOException e) {
            throw error(file, "cannot be read: " + TextFiles.reason(e));
        }
    }

    private static String ending(Path file) {
        String name = file.toString();
        return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    }

    private static InputException error(Path file, String reason) {
        return new InputException("", Spelling.printable(file.toString()) + ": " + reason);
    }
}
