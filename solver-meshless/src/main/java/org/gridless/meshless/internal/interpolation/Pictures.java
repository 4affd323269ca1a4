package org.gridless.meshless.internal.interpolation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.surface.SurfaceField;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Geographic;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.FieldReport;
import org.gridless.numerics.surface.LonLatGrid;
import org.gridless.numerics.surface.SurfaceData;
import org.gridless.numerics.surface.SurfaceView;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Values;

/** Draws an interpolant with its data: curves on a line, a map in the plane, and the middle slice in space. Its
 * deviation is drawn beside a map, and around a smoothed curve. */
final class Pictures {
    private static final int CELLS = Figure.PIXELS / 2;
    /** The deviation costs more than the value, and varies slowly. */
    private static final int DEVIATION_CELLS = CELLS / 2;

    private static final String DEVIATION = "deviation of ";
    private static final int MAX_DOTS = 1500;
    private static final int MAX_CURVES = 5;

    private Pictures() {}

    static Figure of(Interpolant fit, Shape shape) {
        return fit.dimension() == 1 ? curves(fit, shape) : map(fit, shape);
    }

    /** The view of a surface. */
    static Figure of(Interpolant fit, SurfaceField field) {
        String name = fit.data().valueNames().get(0);
        return beside(
                SurfaceView.of(field, 0, name),
                fit.deviation().map(deviation -> SurfaceView.of((SurfaceField) deviation, 0, DEVIATION + name)));
    }

    /** A map of a part of the sphere, in longitude and latitude. */
    static Figure of(Interpolant fit, LonLatGrid grid) {
        Bounds box = grid.box();
        Points sites = new Points(2);
        Points data = fit.data().points();
        for (int p = 0; p < data.count() && data.count() <= MAX_DOTS; p++) {
            double[] x = data.point(p);
            double east = Math.toDegrees(Math.atan2(x[1], x[0])) - box.min(0);
            sites.add(
                    box.min(0) + east - 360 * Math.floor(east / 360),
                    Math.toDegrees(Math.atan2(x[2], Math.hypot(x[0], x[1]))));
        }
        Sheet sheet = new Sheet(
                box,
                List.of("longitude", "latitude"),
                "",
                sites,
                point -> Optional.of(
                        Vectors.transposed(SurfaceData.fromDegrees(new double[][] {{point[0]}, {point[1]}}, ""))[0]));
        return sheet.draw(fit);
    }

    private static Figure beside(Figure values, Optional<Figure> deviation) {
        return deviation
                .<Figure>map(other -> new Figure.Panels(List.of(values, other)))
                .orElse(values);
    }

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
        if (data.components() == 1
                && fit.deviation().isPresent()
                && fit.noise(0).isPresent()) {
            series.add(band(
                    Arrays.copyOf(points.axis(0), points.count()),
                    values.re(0),
                    FieldReport.sample(fit.deviation().get(), points).re(0)));
        }
        return new Figure.Curves(
                Figure.Axis.of(data.coordinateNames().get(0)),
                Figure.Axis.of(data.components() == 1 ? data.valueNames().get(0) : "value"),
                series);
    }

    /** The two curves 1.96 deviations from the values, as one that is broken between them. */
    private static Figure.Series band(double[] x, double[] values, double[] deviations) {
        double[] low = values.clone();
        double[] high = values.clone();
        Vectors.add(-InterpolationReport.BAND, deviations, low);
        Vectors.add(InterpolationReport.BAND, deviations, high);
        double[] gap = {Double.NaN};
        return Figure.Series.line(
                "95% band", Vectors.joined(Vectors.joined(x, gap), x), Vectors.joined(Vectors.joined(low, gap), high));
    }

    private static Figure map(Interpolant fit, Shape shape) {
        Samples data = fit.data();
        Bounds box = shape.bounds();
        List<String> names = data.coordinateNames();
        boolean plane = fit.dimension() == 2;
        String slice = plane ? "" : String.format(Locale.ROOT, " at %s = %.4g", names.get(2), box.middle(2));
        // Longitude is horizontal in whichever order the columns were named.
        int across = Arrays.equals(Geographic.among(names), new int[] {1, 0}) ? 1 : 0;
        int up = 1 - across;
        Points sites = new Points(2);
        for (int p = 0; p < data.count() && plane && data.count() <= MAX_DOTS; p++) {
            sites.add(data.points().axis(across)[p], data.points().axis(up)[p]);
        }
        Bounds sheet = Bounds.of(
                Points.of(new double[] {box.min(across), box.max(across)}, new double[] {box.min(up), box.max(up)}));
        return new Sheet(
                        sheet,
                        List.of(names.get(across), names.get(up)),
                        slice,
                        sites,
                        place -> Optional.of(
                                        plane
                                                ? new double[] {place[across], place[up]}
                                                : new double[] {place[across], place[up], box.middle(2)})
                                .filter(shape::contains))
                .draw(fit);
    }

    /**
     * A rectangle to map a fit on, over the first two axes of a box.
     *
     * @param where the point that a place on it stands for, unless that is to stay blank
     */
    private record Sheet(
            Bounds box, List<String> axes, String remark, Points sites, Function<double[], Optional<double[]>> where) {
        Figure draw(Interpolant fit) {
            String name = fit.data().valueNames().get(0) + remark;
            return beside(
                    raster(fit, CELLS, name, values -> clipped(fit, 0, values)),
                    fit.deviation()
                            .map(deviation -> raster(
                                    deviation,
                                    DEVIATION_CELLS,
                                    DEVIATION + name,
                                    values -> fit.poles() == 0 ? values : withoutSpikes(values))));
        }

        private Figure raster(Field field, int side, String label, UnaryOperator<double[]> shown) {
            Points points = new Points(field.dimension());
            IntStream.Builder inside = IntStream.builder();
            for (int cell = 0; cell < side * side; cell++) {
                int row = cell / side;
                Optional<double[]> point = where.apply(new double[] {
                    box.along(0, (cell % side + 0.5) / side), box.along(1, (row + 0.5) / side)
                });
                if (point.isPresent()) {
                    points.add(point.get());
                    inside.add(cell);
                }
            }
            double[] values = shown.apply(FieldReport.sample(field, points).re(0));
            double[][] raster = new double[side][side];
            Stream.of(raster).forEach(row -> Arrays.fill(row, Double.NaN));
            int[] cells = inside.build().toArray();
            for (int k = 0; k < cells.length; k++) {
                raster[cells[k] / side][cells[k] % side] = values[k];
            }
            int[] within = IntStream.range(0, sites.count())
                    .filter(p -> IntStream.range(0, 2)
                            .allMatch(a -> sites.axis(a)[p] >= box.min(a) && sites.axis(a)[p] <= box.max(a)))
                    .toArray();
            return new Figure.Raster(
                    axes.get(0),
                    axes.get(1),
                    label,
                    new Interval(box.min(0), box.max(0)),
                    new Interval(box.min(1), box.max(1)),
                    raster,
                    within.length == 0
                            ? List.of()
                            : List.of(Figure.Series.dots(
                                    "",
                                    Statistics.pick(sites.axis(0), within),
                                    Statistics.pick(sites.axis(1), within))));
        }
    }

    /** Leaves the greatest twentieth of some deviations blank. */
    private static double[] withoutSpikes(double[] deviations) {
        double most = deviations.length == 0 ? 0 : Statistics.quantile(deviations, 0.95);
        return Arrays.stream(deviations).map(v -> v > most ? Double.NaN : v).toArray();
    }

    /** Beside a pole a few values would use up the whole scale: those beyond most of the data are left blank. */
    private static double[] clipped(Interpolant fit, int component, double[] values) {
        if (fit.poles() == 0) {
            return values;
        }
        double[] sorted = fit.data().values(component);
        Arrays.sort(sorted);
        int tail = sorted.length / 20;
        double range = sorted[sorted.length - 1 - tail] - sorted[tail];
        // The data are drawn too, so the curve may go at least as far as they do.
        double low = Math.min(sorted[0], sorted[tail] - range);
        double high = Math.max(sorted[sorted.length - 1], sorted[sorted.length - 1 - tail] + range);
        return Arrays.stream(values)
                .map(v -> v < low || v > high ? Double.NaN : v)
                .toArray();
    }
}
