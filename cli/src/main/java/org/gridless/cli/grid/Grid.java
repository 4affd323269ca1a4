package org.gridless.cli.grid;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.domain.NodeSet;
import org.gridless.numerics.geometry.Geographic;
import org.gridless.spi.output.Table;

/**
 * A table whose points lie on a regular grid.
 *
 * @param axes x first; longitude and latitude are the first two, in that order
 * @param geographic whether those are longitude and latitude in degrees
 * @param cells the cell of each row, counted with the first axis varying fastest
 * @param layers the real columns beside the coordinates
 */
public record Grid(List<Axis> axes, boolean geographic, int[] cells, List<Table.Column> layers) {
    /** Points that fill less than this share of a grid lie on it by chance. */
    private static final double FILLED = 0.02;

    /** A coordinate may miss its grid line by this share of the step. */
    private static final double TOLERANCE = 1e-4;

    private static final String NO_GRID =
            "the points form no regular grid; use evaluate: {grid: [...]}, or write .csv or .vtk";

    /** Equally spaced coordinates, ends included. */
    public record Axis(String name, double first, double last, int count) {
        double step() {
            return count == 1 ? 1 : (last - first) / (count - 1);
        }
    }

    /**
     * The grid of the first table that has points. A table of points in space with the further columns lon and lat, as
     * its last two, is a grid on the sphere.
     *
     * @throws IOException if there is none
     */
    public static Grid of(List<Table> tables) throws IOException {
        Table table = tables.stream()
                .filter(candidate -> candidate.coordinates() > 0 && candidate.coordinates() <= 3)
                .findFirst()
                .orElseThrow(() -> new IOException("this result has no values at points; write .csv or .json"));
        List<Table.Column> coordinates = new ArrayList<>(table.columns().subList(0, table.coordinates()));
        List<Table.Column> rest =
                table.columns().subList(table.coordinates(), table.columns().size());
        List<Table.Column> last = rest.subList(Math.max(0, rest.size() - 2), rest.size());
        if (coordinates.size() == 3 && rest.size() > 2 && names(last).equals(List.of("lon", "lat"))) {
            coordinates = new ArrayList<>(last);
            rest = rest.subList(0, rest.size() - 2);
        }
        List<Table.Column> degrees = Arrays.stream(Geographic.among(names(coordinates)))
                .mapToObj(coordinates::get)
                .toList();
        coordinates.removeIf(column -> names(degrees).contains(column.name()));
        coordinates.addAll(0, degrees);
        List<Axis> axes = new ArrayList<>();
        int[] cells = new int[table.rows()];
        double size = 1;
        for (Table.Column column : coordinates) {
            Axis axis = axis(column);
            if (FILLED * size * axis.count() > cells.length || size * axis.count() > NodeSet.MAX_COUNT) {
                throw new IOException(NO_GRID);
            }
            double[] x = column.values().re(0);
            for (int p = 0; p < cells.length; p++) {
                double place = (x[p] - axis.first()) / axis.step();
                if (!(Math.abs(place - Math.rint(place)) < TOLERANCE)) {
                    throw new IOException(NO_GRID);
                }
                cells[p] += (int) (size * Math.rint(place));
            }
            size *= axis.count();
            axes.add(axis);
        }
        boolean geographic =
                !degrees.isEmpty() && axes.get(1).first() >= -90 && axes.get(1).last() <= 90;
        return new Grid(
                axes,
                geographic,
                cells,
                rest.stream().flatMap(column -> column.split().stream()).toList());
    }

    private static List<String> names(List<Table.Column> columns) {
        return columns.stream().map(Table.Column::name).toList();
    }

    /** The axis whose step is the least distance between two coordinates. */
    private static Axis axis(Table.Column column) {
        double[] x = column.values().re(0).clone();
        Arrays.sort(x);
        double length = x[x.length - 1] - x[0];
        double step = IntStream.range(1, x.length)
                .mapToDouble(k -> x[k] - x[k - 1])
                .filter(gap -> gap > 1e-10 * length)
                .min()
                .orElse(1);
        return new Axis(column.name(), x[0], x[x.length - 1], (int) Math.rint(length / step + 1));
    }

    int size() {
        return axes.stream().mapToInt(Axis::count).reduce(1, (a, b) -> a * b);
    }

    /** A layer in every cell; NaN where the table has no point. */
    double[] filled(Table.Column layer) {
        double[] all = new double[size()];
        Arrays.fill(all, Double.NaN);
        double[] values = layer.values().re(0);
        for (int p = 0; p < cells.length; p++) {
            all[cells[p]] = values[p];
        }
        return all;
    }
}
