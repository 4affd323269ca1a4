package org.gridless.runtime.internal;

import java.util.List;
import java.util.function.Function;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Points;
import org.gridless.runtime.internal.data.Cell;
import org.gridless.runtime.internal.data.Request;
import org.gridless.runtime.internal.data.Selection;
import org.gridless.spi.Entry;

/** Reads the key {@code data}, and the files of points that other keys name. */
final class DataReader {
    private DataReader() {}

    static Samples data(NodeEntry data) {
        if (data.isList()) {
            throw data.error("must be a file, {file: ...} or {points: [...], values: [...]}");
        }
        return data.isMap() && data.get("points").isPresent() ? inline(data) : read(data, Selection::data);
    }

    static Samples points(NodeEntry entry, List<String> coordinates, List<String> values) {
        return read(entry, selection -> selection.points(coordinates, values));
    }

    private static Samples read(NodeEntry entry, Function<Selection, Samples> reading) {
        Request request = entry.isMap() ? request(entry) : Request.of(entry.path());
        try {
            Selection selection = new Selection(request, entry.isOnSphere(), entry::warn);
            Samples samples = reading.apply(selection);
            entry.describeInput(request.file(), selection.roles());
            return samples;
        } catch (InputException e) {
            throw (entry.isMap() && !e.key().isEmpty() ? entry.get(e.key()) : entry).error(e.reason());
        }
    }

    static Request request(NodeEntry entry) {
        entry.allow("file", "coordinates", "values", "errors", "decimal", "missing");
        Entry decimal = entry.get("decimal");
        char mark = !decimal.isPresent()
                ? Cell.NO_MARK
                : switch (decimal.text()) {
                    case "comma" -> ',';
                    case "point" -> '.';
                    default -> throw decimal.error("must be comma or point");
                };
        return new Request(
                entry.get("file").path(),
                names(entry.get("coordinates")),
                names(entry.get("values")),
                names(entry.get("errors")),
                mark,
                marks(entry.get("missing")));
    }

    /** An empty field is missing anyway. */
    private static List<String> marks(NodeEntry missing) {
        Node node = missing.node();
        return node instanceof Node.Items list
                ? names(missing.holding(new Node.Items(
                        list.items().stream()
                                .filter(item -> !YamlReader.isBlank(item))
                                .toList(),
                        list.line())))
                : names(missing);
    }

    private static List<String> names(Entry entry) {
        return (entry.isList() ? entry.items().stream() : entry.optional().stream())
                .map(Entry::text)
                .toList();
    }

    private static Samples inline(Entry data) {
        data.allow("points", "values", "errors");
        double[][] points = columns(data.get("points"));
        double[][] values = columns(data.get("values"));
        Samples samples = Samples.of(Points.of(points), values);
        return data.get("errors").isPresent() ? samples.withErrors(columns(data.get("errors"))) : samples;
    }

    /** A list of numbers, or of equally long lists of them, as columns. */
    private static double[][] columns(Entry list) {
        List<Entry> rows = list.items();
        int width =
                rows.isEmpty() ? 0 : rows.get(0).isList() ? rows.get(0).items().size() : 1;
        if (width == 0) {
            throw list.error("is empty");
        }
        double[][] columns = new double[width][rows.size()];
        for (int p = 0; p < rows.size(); p++) {
            Entry row = rows.get(p);
            List<Entry> cells = row.isList() || width > 1 ? row.items(width) : List.of(row);
            for (int c = 0; c < width; c++) {
                columns[c][p] = cells.get(c).number();
                if (Double.isInfinite(columns[c][p])) {
                    throw cells.get(c).error("must be finite");
                }
            }
        }
        return columns;
    }
}
