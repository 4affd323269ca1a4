package org.gridless.runtime.internal.mesh;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Solid;
import org.gridless.numerics.geometry.Boundary;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Faces;
import org.gridless.numerics.geometry.Facet;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.geometry.SolidUnion;
import org.gridless.numerics.parallel.Detached;
import org.gridless.spi.Results;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Values;

/** The solid of an STL file, and what there is to say about it. */
public record StlPart(boolean binary, Solid solid, SolidUnion union) {
    /** A body that fills less of the cube on its size is a surface that lies on itself. */
    private static final double LEAST_VOLUME = 1e-14;

    /**
     * Reads and mends a file.
     *
     * @param scale multiplies the coordinates
     * @param crease see {@link Solid#crease()}
     * @throws InputException with the key {@code scale}, or with none and a reason that names the file
     */
    public static StlPart read(Path file, double scale, double crease) {
        InputException.require(scale > 0 && Double.isFinite(scale), "scale", "must be positive and finite");
        String name = Spelling.printable(file.toString());
        StlReader.Content content = StlReader.read(file);
        double[] coordinates = content.coordinates();
        Arrays.setAll(coordinates, k -> scale * coordinates[k]);
        StlPart part;
        try {
            Solid solid = Solid.of(coordinates).withCrease(crease);
            part = new StlPart(content.binary(), solid, SolidUnion.of(solid, solid.vertex(0, 0), new Detached()));
        } catch (InputException e) {
            throw new InputException("", name + ": " + e.reason());
        }
        if (!(part.volume()
                > LEAST_VOLUME * Math.pow(Shape.of(part.solid).bounds().size(), 3))) {
            throw new InputException("", name + ": the surface encloses no volume");
        }
        return part;
    }

    private double volume() {
        return union.facets().stream()
                .mapToDouble(facet -> -facet.measure() * facet.height(new double[3]) / 3)
                .sum();
    }

    private List<String> repairs() {
        List<String> repairs = new ArrayList<>(solid.repairs());
        if (union.united()) {
            repairs.add("bodies united that touch or overlap");
        }
        return repairs;
    }

    /** The part in one line. */
    public String line() {
        return solid.triangles() + " triangles in a box of "
                + PointFunction.show(axes(Shape.of(solid).bounds()::side).re(0))
                        .replaceAll("[()]", "")
                        .replace(",", " x")
                + (repairs().isEmpty() ? "" : "; " + String.join("; ", repairs()));
    }

    /** The part's figures. */
    public Results summary() {
        Bounds bounds = Shape.of(solid).bounds();
        return Results.EMPTY
                .with("format", binary ? "binary STL" : "ASCII STL")
                .with("triangles", solid.triangles())
                .with("min", axes(bounds::min))
                .with("max", axes(bounds::max))
                .with("size", axes(bounds::side))
                .with(
                        "area",
                        union.facets().stream().mapToDouble(Facet::measure).sum())
                .with("volume", volume())
                .with("bodies", union.bodies())
                .with("voids", union.voids())
                .with("mended", repairs().isEmpty() ? "nothing" : String.join("; ", repairs()))
                .with("faces", faces(bounds.size()));
    }

    private List<Results> faces(double size) {
        Faces faces = new Faces(new Boundary(3, union.facets()), solid);
        return faces.list().stream()
                .map(face -> Results.EMPTY
                        .with("face", Values.of(face.point(solid.vertex(0, 0), size)))
                        .with("area", face.area())
                        .with("shape", face.flat() ? "flat" : "curved")
                        .with("normal", axes(a -> Math.rint(1e4 * face.facet().normal()[a]) / 1e4 + 0.0)))
                .toList();
    }

    private static Values axes(IntToDoubleFunction figure) {
        return Values.of(IntStream.range(0, 3).mapToDouble(figure).toArray());
    }
}
