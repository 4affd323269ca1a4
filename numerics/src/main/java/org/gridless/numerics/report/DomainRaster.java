package org.gridless.numerics.report;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Values;

/** The pixels of a domain in the plane; of a solid, those of the slice through the middle of z. */
public final class DomainRaster {
    private static final int PIXELS = 600;
    private static final int STRIDE = 10;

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

    /**
     * A field that is costly to evaluate, with each component's real part in a figure of its own. It is sampled at every
     * tenth pixel along each axis, and interpolated between those that lie inside.
     */
    public List<Figure> drawCoarsely(Field field, List<String> names) {
        int[] pixels = covered.stream().toArray();
        int[] slots = new int[rows * columns];
        Arrays.fill(slots, -1);
        Points samples = new Points(box.dimension());
        for (int p = 0; p < pixels.length; p++) {
            int[] around = corners(pixels[p]);
            if (around.length == 0 || around[0] == pixels[p]) {
                slots[pixels[p]] = samples.count();
                samples.add(inside.point(p));
            }
        }
        Values values = FieldReport.sample(field, samples);
        return IntStream.range(0, names.size())
                .mapToObj(c -> {
                    double[] known = values.re(c);
                    return draw(
                            Arrays.stream(pixels)
                                    .mapToDouble(pixel ->
                                            slots[pixel] >= 0 ? known[slots[pixel]] : between(pixel, slots, known))
                                    .toArray(),
                            (values.isComplex() ? "Re " : "") + names.get(c));
                })
                .toList();
    }

    /** The sampled pixels inside the domain that are less than a stride away along both axes. */
    private int[] corners(int pixel) {
        int[] found = new int[4];
        int count = 0;
        int row = pixel / columns;
        int column = pixel % columns;
        for (int j = row - row % STRIDE; j < Math.min(rows, row + STRIDE); j += STRIDE) {
            for (int i = column - column % STRIDE; i < Math.min(columns, column + STRIDE); i += STRIDE) {
                if (covered.get(j * columns + i)) {
                    found[count++] = j * columns + i;
                }
            }
        }
        return Arrays.copyOf(found, count);
    }

    private double between(int pixel, int[] slots, double[] known) {
        double sum = 0;
        double weights = 0;
        for (int corner : corners(pixel)) {
            int weight = (STRIDE - Math.abs(corner / columns - pixel / columns))
                    * (STRIDE - Math.abs(corner % columns - pixel % columns));
            sum += weight * known[slots[corner]];
            weights += weight;
        }
        return sum / weights;
    }

    /** A field from its values at the pixels inside. */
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
