package org.gridless.numerics.report;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Table;

/** Draws the history of a field. */
public final class Histories {
    /** The name of a curve: the number of the point, and perhaps a component or the part of a complex number. */
    private static final Pattern VALUES = Pattern.compile("values(?:\\.(\\d+))?(.*)");

    private Histories() {}

    /**
     * The values at each reported point, named by its coordinates. Totals such as an integral or an energy have other
     * units, so they are drawn only if there are no values.
     */
    public static Optional<Figure> figure(Results results, String symbol) {
        return Table.history(results).flatMap(table -> {
            List<Table.Column> values = table.columns().stream()
                    .filter(column -> column.name().matches("time|values.*"))
                    .toList();
            if (values.size() < 2 || !(results.entries().get("points") instanceof List<?> points)) {
                return Figure.of(table);
            }
            return Figure.of(new Table(0, values))
                    .map(figure -> figure instanceof Figure.Curves curves ? named(curves, points, symbol) : figure);
        });
    }

    private static Figure named(Figure.Curves curves, List<?> points, String symbol) {
        List<Figure.Series> series = curves.series().stream()
                .map(curve -> new Figure.Series(
                        name(curve.name(), points, symbol), curve.x(), curve.low(), curve.high(), curve.style()))
                .toList();
        return new Figure.Curves(
                curves.x(), Figure.Axis.of(series.size() == 1 ? series.get(0).name() : symbol), series);
    }

    private static String name(String column, List<?> points, String symbol) {
        Matcher name = VALUES.matcher(column);
        if (!name.matches()) {
            return column;
        }
        Object point = points.get(name.group(1) == null ? 0 : Integer.parseInt(name.group(1)));
        double[] coordinates = (point instanceof List<?> list ? list : List.of(point))
                .stream().mapToDouble(x -> ((Number) x).doubleValue()).toArray();
        return symbol + name.group(2) + PointFunction.show(coordinates);
    }
}
