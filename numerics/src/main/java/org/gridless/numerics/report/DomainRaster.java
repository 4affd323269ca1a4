package org.gridless.numerics.report;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;
import org.gridless.spi.output.Figure;

/** The pixels of a domain in the plane; of a solid, those of the slice through the middle of z. */
public final class DomainRaster {
    private static final int PIXELS = 600;

    /** The centers of the pixels inside the domain. */
    public final Points inside;

    public final Bounds box;
    public final int rows;
    public final int columns;
    private final BitSet covered = new BitSet();

    public DomainRaster(Domain domain) {
        Shape shape = Shape.of(domain);
        box = shape.bounds();
        double longer = Math.max(box.side(0), box.side(1));
        rows = (int) Math.max(100, PIXELS * box.side(1) / longer);
        columns = (int) Math.max(100, PIXELS * box.side(0) / longer);
        inside = new Points(box.dimension());
        double[] point = new double[box.dimension()];
        for (int pixel = 0; pixel < rows * columns; pixel++) {
            int row = pixel / columns;
            double[] shares = {(pixel % columns + 0.5) / columns, (row + 0.5) / rows, 0.5};
            Arrays.setAll(point, a -> box.along(a, shares[a]));
            if (shape.contains(point)) {
                covered.set(pixel);
                inside.add(point);
            }
        }
    }

    /** The name of a quantity, with the slice's height in 3D. */
    public String label(String name) {
        return box.dimension() == 2
                ? name
                : name + " at z = " + PointFunction.show(box.middle(2)).replaceAll("[()]", "");
    }

    /** A field on the domain's true shape. */
    public Figure draw(Field field, String name) {
        return draw(FieldReport.sample(field, inside).re(0), name);
    }

    /** The same from its values at the pixels inside. */
    public Figure draw(double[] values, String name) {
        double[][] raster = new double[rows][columns];
        for (int pixel = 0, next = 0; pixel < rows * columns; pixel++) {
            raster[pixel / columns][pixel % columns] = covered.get(pixel) ? values[next++] : Double.NaN;
        }
        return new Figure.Raster(
                "x",
                "y",
                label(name),
                new Interval(box.min(0), box.max(0)),
                new Interval(box.min(1), box.max(1)),
                raster,
                List.of());
    }
}
