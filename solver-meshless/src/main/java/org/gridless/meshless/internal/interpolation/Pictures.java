package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.surface.SurfaceField;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.surface.LonLatGrid;
import org.gridless.numerics.surface.SurfaceView;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Values;

/** Draws an interpolant with its data: curves on a line, a map in the plane, and the middle slice in space. */
final class Pictures {
    private static final int CELLS = Figure.PIXELS / 2;
    private static final int MAX_DOTS = 1500;
    private static final int MAX_CURVES = 5;

    private Pictures() {}

    static Figure of(Interpolant fit, Shape shape) {
        return fit.dimension() == 1 ? curves(fit, shape) : map(fit, shape);
    }

    static Figure of(Interpolant fit, SurfaceField field) { return SurfaceView.of(field, 0, ""); }
    static Figure of(Interpolant fit, LonLatGrid grid) { return SurfaceView.of((SurfaceField) fit, 0, ""); }
    private static Figure curves(Interpolant fit, Shape shape) {
        Samples data = fit.data();
        Points points = Lattices.grid(shape.bounds(), List.of(2 * Figure.PIXELS), point -> true, "");
        Values values = FieldReport.sample(fit, points);
        int[] shown = ShapeSearch.spread(data.count(), MAX_DOTS);
        List<Figure.Series> series = new ArrayList<>();
        for (int c = 0; c < Math.min(MAX_CURVES, data.components()); c++) {
            String name = data.valueNames().get(c);
            series.add(Figure.Series.dots(
                    data.components() == 1 ? "data" : "",
                    Statistics.pick(data.points().axis(0), shown),
                    Statistics.pick(data.values(c), shown)));
            series.add(Figure.Series.line(
                    name, Arrays.copyOf(points.axis(0), points.count()), clipped(fit, c, values.re(c))));
        }
        return new Figure.Curves(
                Figure.Axis.of(data.coordinateNames().get(0)),
                Figure.Axis.of(data.components() == 1 ? data.valueNames().get(0) : "value"),
                series);
    }

    private static Figure map(Interpolant fit, Shape shape) {
        Samples data = fit.data();
        Bounds box = shape.bounds();
        Points points = new Points(fit.dimension());
        IntStream.Builder inside = IntStream.builder();
        for (int cell = 0; cell < CELLS * CELLS; cell++) {
            int row = cell / CELLS;
            double[] point = {
                box.along(0, (cell % CELLS + 0.5) / CELLS),
                box.along(1, (row + 0.5) / CELLS),
                box.middle(fit.dimension() - 1)
            };
            point = Arrays.copyOf(point, fit.dimension());
            if (shape.contains(point)) {
                points.add(point);
                inside.add(cell);
            }
        }
        double[] values = clipped(fit, 0, FieldReport.sample(fit, points).re(0));
        double[][] raster = new double[CELLS][CELLS];
        Stream.of(raster).forEach(row -> Arrays.fill(row, Double.NaN));
        int[] cells = inside.build().toArray();
        for (int k = 0; k < cells.length; k++) {
            raster[cells[k] / CELLS][cells[k] % CELLS] = values[k];
        }
        List<String> names = data.coordinateNames();
        String slice =
                fit.dimension() == 2 ? "" : String.format(Locale.ROOT, " at %s = %.4g", names.get(2), box.middle(2));
        Points sites = data.points();
        return new Figure.Raster(
                names.get(0),
                names.get(1),
                data.valueNames().get(0) + slice,
                new Interval(box.min(0), box.max(0)),
                new Interval(box.min(1), box.max(1)),
                raster,
                fit.dimension() == 2 && data.count() <= MAX_DOTS
                        ? List.of(Figure.Series.dots("", sites.axis(0), sites.axis(1)))
                        : List.of());
    }

    /** Beside a pole a few values would use up the whole scale: those beyond most of the data are left blank. */
    private static double[] clipped(Interpolant fit, int component, double[] values) {
        if (fit.poles() == 0) {
            return values;
        }
        double[] sorted = fit.data().values(component);
        Arrays.sort(sorted);
        double low = sorted[sorted.length / 20];
        double high = sorted[sorted.length - 1 - sorted.length / 20];
        return Arrays.stream(values)
                .map(v -> v < 2 * low - high || v > 2 * high - low ? Double.NaN : v)
                .toArray();
    }
}
