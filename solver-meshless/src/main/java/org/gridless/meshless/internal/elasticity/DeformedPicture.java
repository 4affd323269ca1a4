package org.gridless.meshless.internal.elasticity;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.DomainRaster;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.report.SolidView;
import org.gridless.numerics.report.StressColors;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Palette;
import org.gridless.spi.output.Values;

/** Draws a body where a magnified displacement moves it. */
final class DeformedPicture {
    /** The largest displacement is shown as this share of the body's size. */
    private static final double SHOWN = 0.08;

    /** In the plane, colors end at this quantile, so that a corner of infinite stress does not take them all. */
    private static final double TOP = 0.998;

    private DeformedPicture() {}

    /** Colored by a stress, or by the length of a displacement. */
    static Figure of(Domain domain, Field displacement, Field color, String name) {
        if (domain.dimension() == 3) {
            return inSpace(domain, displacement, color, name);
        }
        DomainRaster slice = new DomainRaster(domain);
        Points points = slice.inside;
        if (points.count() == 0) {
            return slice.draw(new double[0], name);
        }
        Values moves = FieldReport.sample(displacement, points);
        double[] values = FieldReport.sample(color, points).lengths();
        double top = Arrays.stream(values).sorted().toArray()[(int) (TOP * values.length)];
        double factor = factor(moves, slice.box.size());
        double[][] moved = new double[2][];
        Interval[] ranges = new Interval[2];
        int[] pixels = new int[2];
        for (int a = 0; a < 2; a++) {
            moved[a] = Arrays.copyOf(points.axis(a), points.count());
            Vectors.add(factor, moves.re(a), moved[a]);
            DoubleSummaryStatistics range = Arrays.stream(moved[a]).summaryStatistics();
            double pixel = slice.box.side(a) / (a == 0 ? slice.columns : slice.rows);
            ranges[a] = new Interval(range.getMin() - pixel, range.getMax() + pixel);
            pixels[a] = (int) Math.min(2.0 * Figure.PIXELS, (range.getMax() - range.getMin()) / pixel + 2);
        }
        double[][] raster = new double[pixels[1]][pixels[0]];
        Arrays.stream(raster).forEach(row -> Arrays.fill(row, Double.NaN));
        // Each sample covers two by two pixels, which leaves no hole where the body is stretched.
        for (int e = 0; e < 4 * values.length; e++) {
            int row = pixel(moved[1][e / 4], ranges[1], pixels[1], e % 4 / 2);
            raster[row][pixel(moved[0][e / 4], ranges[0], pixels[0], e % 2)] = Math.min(values[e / 4], top);
        }
        return new Figure.Raster(
                "x, with the displacement times " + show(factor), "y", name, ranges[0], ranges[1], raster, List.of());
    }

    private static Figure inSpace(Domain domain, Field displacement, Field color, String name) {
        SolidView view = new SolidView(domain);
        Points moved = view.points().copy();
        Values moves = FieldReport.sample(displacement, moved);
        double[] values = FieldReport.sample(color, moved).lengths();
        double factor = factor(moves, Bounds.of(moved).size());
        for (int a = 0; a < 3; a++) {
            Vectors.add(factor, moves.re(a), moved.axis(a));
        }
        return view.draw(
                moved,
                values,
                color.components() == 1 ? StressColors.of(values) : Palette.covering(values),
                name,
                "; displacement times " + show(factor));
    }

    private static double factor(Values moves, double size) {
        double largest = Vectors.largest(moves.lengths());
        return largest > Double.MIN_NORMAL
                ? new BigDecimal(SHOWN * size / largest)
                        .round(new MathContext(1))
                        .doubleValue()
                : 1;
    }

    private static String show(double factor) {
        return PointFunction.show(factor).replaceAll("[()]", "");
    }

    private static int pixel(double place, Interval range, int count, int further) {
        int index = (int) ((place - range.min()) / (range.max() - range.min()) * count - 0.5) + further;
        return Math.max(0, Math.min(count - 1, index));
    }
}
