package org.gridless.spi.output;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.spi.Results;
import org.jspecify.annotations.Nullable;

/**
 * Named columns of equal length.
 *
 * @param coordinates how many of the first columns are coordinates of points; 0 if the rows are no points, as in a history
 */
public record Table(int coordinates, List<Column> columns) {
    private static final List<String> AXES = List.of("x", "y", "z");

    /** Checks the columns. */
    public Table {
        columns = List.copyOf(columns);
        int rows = columns.isEmpty() ? 0 : columns.get(0).values().size();
        if (columns.size() < Math.max(1, coordinates)
                || columns.stream().anyMatch(column -> column.values().size() != rows)) {
            throw new IllegalArgumentException("a table needs its coordinates, and columns of one length");
        }
    }

    /**
     * A column, which a file splits if it is complex or a vector.
     *
     * @param name any text; it may be the user's
     */
    public record Column(String name, Values values) {
        /** This column as real ones: {@code name.0} for a component, {@code name_re} and {@code name_im} for the parts. */
        public List<Column> split() {
            List<Column> parts = new ArrayList<>();
            for (int c = 0; c < values.components(); c++) {
                String stem = values.isVector() ? name + "." + c : name;
                parts.add(new Column(values.isComplex() ? stem + "_re" : stem, Values.of(values.re(c))));
                if (values.isComplex()) {
                    parts.add(new Column(stem + "_im", Values.of(values.im(c))));
                }
            }
            return parts;
        }
    }

    /** The {@link #history} and then the {@link #field} of some results, as far as they have them. */
    public static List<Table> of(Results results) {
        return Stream.concat(history(results).stream(), field(results).stream()).toList();
    }

    /**
     * The results {@code points} (as x, y, z), {@code values} (as u) and {@code derivatives} (as u_x and so on). Beside
     * {@code eigenvalues} or {@code frequencies}, {@code values} has one entry a mode, and gives mode.0, mode.1, ....
     *
     * @param more further results, or groups of them, with one entry a point; absent ones are left out
     */
    public static Optional<Table> field(Results results, String... more) {
        Map<String, Object> entries = results.entries();
        if (!(entries.get("points") instanceof List<?> list) || list.isEmpty()) {
            return Optional.empty();
        }
        Values points = Values.copyOf(list);
        List<Column> columns = new ArrayList<>();
        for (int a = 0; a < points.components(); a++) {
            columns.add(new Column(points.components() <= AXES.size() ? AXES.get(a) : "x" + a, points.component(a)));
        }
        if (entries.get("values") instanceof List<?> modes
                && (entries.containsKey("eigenvalues") || entries.containsKey("frequencies"))) {
            for (int m = 0; m < modes.size(); m++) {
                collect("mode." + m, "", modes.get(m), list.size(), columns);
            }
        } else {
            collect("u", "_", entries.get("values"), list.size(), columns);
        }
        collect("u", "_", entries.get("derivatives"), list.size(), columns);
        for (String name : more) {
            collect(name, ".", entries.get(name), list.size(), columns);
        }
        return Optional.of(new Table(points.components(), columns));
    }

    /** The members of the result {@code history}, after its {@code time} or else the number of the iteration. */
    public static Optional<Table> history(Results results) {
        if (!(results.entries().get("history") instanceof Results history)
                || !(history.entries().values().stream().findFirst().orElse("") instanceof List<?> first)) {
            return Optional.empty();
        }
        List<Column> columns = new ArrayList<>();
        columns.add(
                history.entries().get("time") instanceof List<?> times
                        ? new Column("time", Values.copyOf(times))
                        : new Column(
                                "iteration",
                                Values.of(IntStream.rangeClosed(1, first.size())
                                        .asDoubleStream()
                                        .toArray())));
        history.entries().forEach((name, value) -> {
            if (!name.equals("time")) {
                collect(name, ".", value, columns.get(0).values().size(), columns);
            }
        });
        return Optional.of(new Table(0, columns));
    }

    private static void collect(String name, String joint, @Nullable Object result, int rows, List<Column> columns) {
        if (result instanceof Results group) {
            group.entries().forEach((member, value) -> collect(name + joint + member, joint, value, rows, columns));
        } else if (result instanceof List<?> list && list.size() == rows && rows > 0) {
            if (list.get(0) instanceof List<?> row && (row.isEmpty() || row.get(0) instanceof List)) {
                for (int c = 0; c < row.size(); c++) {
                    int component = c;
                    List<?> slice = list.stream()
                            .map(entry -> ((List<?>) entry).get(component))
                            .toList();
                    collect(name + "." + c, joint, slice, rows, columns);
                }
            } else {
                columns.add(new Column(name, Values.copyOf(list)));
            }
        }
    }

    /** The length of each column. */
    public int rows() {
        return columns.get(0).values().size();
    }

    /** A copy with one more column. */
    public Table with(String name, Values values) {
        List<Column> more = new ArrayList<>(columns);
        more.add(new Column(name, values));
        return new Table(coordinates, more);
    }

    /** A copy whose first columns have these names. */
    public Table named(String... names) {
        List<Column> renamed = new ArrayList<>(columns);
        for (int c = 0; c < Math.min(names.length, renamed.size()); c++) {
            renamed.set(c, new Column(names[c], renamed.get(c).values()));
        }
        return new Table(coordinates, renamed);
    }
}
