package org.gridless.spi.output;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Draws a table about which nothing more is known. */
final class PlainFigures {
    private static final int MAX_CURVES = 10;
    private static final int FEW_POINTS = 30;

    private PlainFigures() {}

    static Optional<Figure> of(Table table) {
        int first = Math.max(1, table.coordinates());
        if (table.columns().size() <= first || table.rows() == 0 || first > 3) {
            return Optional.empty();
        }
        return Optional.of(first == 1 ? curves(table) : dots(table));
    }

    private static Figure curves(Table table) {
        Table.Column along = table.columns().get(0);
        int[] order = order(along.values().re(0));
        double[] x = pick(along.values().re(0), order);
        Figure.Style style = x.length <= FEW_POINTS ? Figure.Style.LINE_AND_DOTS : Figure.Style.LINE;
        String main = table.columns().get(1).name();
        List<Figure.Series> series = table.columns().stream()
                .skip(1)
                .filter(column -> !column.name().startsWith(main + "_"))
                .flatMap(column -> column.split().stream())
                .limit(MAX_CURVES)
                .map(column -> {
                    double[] y = pick(column.values().re(0), order);
                    return new Figure.Series(column.name(), x, y, y, style);
                })
                .toList();
        return new Figure.Curves(
                Figure.Axis.of(along.name()), Figure.Axis.of(series.size() == 1 ? main : "value"), series);
    }

    private static Figure dots(Table table) {
        List<Table.Column> columns = table.columns();
        Table.Column shown = columns.get(table.coordinates());
        boolean length = shown.values().components() > 1;
        double[] values = length ? shown.values().lengths() : shown.values().re(0);
        String label = length ? "|" + shown.name() + "|" : (shown.values().isComplex() ? "Re " : "") + shown.name();
        double[] x = columns.get(0).values().re(0);
        double[] y = columns.get(1).values().re(0);
        if (table.coordinates() == 2) {
            return new Figure.Scatter(columns.get(0).name(), columns.get(1).name(), label, x, y, values);
        }
        // An orthographic view from 30 degrees above the horizon, far points first.
        double[] z = columns.get(2).values().re(0);
        double cos = Math.sqrt(3) / 2;
        double[] across = new double[x.length];
        double[] up = new double[x.length];
        double[] near = new double[x.length];
        for (int p = 0; p < x.length; p++) {
            double forward = x[p] / 2 - cos * y[p];
            across[p] = cos * x[p] + y[p] / 2;
            up[p] = cos * z[p] - forward / 2;
            near[p] = cos * forward + z[p] / 2;
        }
        int[] order = order(near);
        return new Figure.Scatter(
                "across the view", "up the view", label, pick(across, order), pick(up, order), pick(values, order));
    }

    private static int[] order(double[] keys) {
        return IntStream.range(0, keys.length)
                .boxed()
                .sorted(Comparator.comparingDouble(p -> keys[p]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private static double[] pick(double[] values, int[] order) {
        return Arrays.stream(order).mapToDouble(p -> values[p]).toArray();
    }
}
