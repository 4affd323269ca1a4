package org.gridless.runtime.internal.mesh;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.domain.Solid;
import org.gridless.numerics.clip.Bodies;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.spi.Results;
import org.gridless.spi.Spelling;
import org.gridless.spi.output.Values;

/** The solid of an STL file, and what there is to say about it. */
public record StlPart(boolean binary, Solid solid, Bodies bodies) {
    /** A body that fills less of the cube on its size is a surface that lies on itself. */
    private static final double LEAST_VOLUME = 1e-14;

    /**
     * Reads and mends a file.
     *
     * @param scale multiplies the coordinates
     * @throws InputException with the key {@code scale}, or with none and a reason that names the file
     */
    public static StlPart read(Path file, double scale, Consumer<String> warnings) {
        InputException.require(scale > 0 && Double.isFinite(scale), "scale", "must be positive and finite");
        String name = Spelling.printable(file.toString());
        StlReader.Content content = StlReader.read(file);
        double[] coordinates = content.coordinates();
        Arrays.setAll(coordinates, k -> scale * coordinates[k]);
        Solid solid;
        try {
            solid = Solid.of(coordinates);
        } catch (InputException e) {
            throw new InputException("", name + ": " + e.reason());
        }
        Bodies bodies = new Bodies(solid);
        if (bodies.contact().isEmpty()
                && !(bodies.volume() > LEAST_VOLUME * Math.pow(bodies.bounds().size(), 3))) {
            throw new InputException("", name + ": the surface encloses no volume");
        }
        bodies.contact()
                .ifPresent(place ->
                        warnings.accept(name + ": two of its bodies touch or overlap near " + PointFunction.show(place)
                                + ". They are not united, so that results may be wrong; unite them before the export"));
        return new StlPart(content.binary(), solid, bodies);
    }

    /** The part in one line. */
    public String line() {
        return solid.triangles() + " triangles in a box of "
                + PointFunction.show(axes(bodies.bounds()::side).re(0))
                        .replaceAll("[()]", "")
                        .replace(",", " x")
                + (solid.repairs().isEmpty() ? "" : "; " + String.join("; ", solid.repairs()));
    }

    /** The part's figures. */
    public Results summary() {
        Results summary = Results.EMPTY
                .with("format", binary ? "binary STL" : "ASCII STL")
                .with("triangles", solid.triangles())
                .with("min", axes(bodies.bounds()::min))
                .with("max", axes(bodies.bounds()::max))
                .with("size", axes(bodies.bounds()::side))
                .with("area", bodies.area());
        summary = bodies.contact().isPresent()
                ? summary.with("bodies", bodies.count() + bodies.voids())
                : summary.with("volume", bodies.volume())
                        .with("bodies", bodies.count())
                        .with("voids", bodies.voids());
        return summary.with("mended", solid.repairs().isEmpty() ? "nothing" : String.join("; ", solid.repairs()));
    }

    private static Values axes(IntToDoubleFunction figure) {
        return Values.of(IntStream.range(0, 3).mapToDouble(figure).toArray());
    }
}
