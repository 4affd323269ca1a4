package org.gridless.cli;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gridless.api.Complex;
import org.gridless.runtime.Report;
import org.gridless.runtime.internal.sweep.Cells;
import org.gridless.spi.Results;
import org.gridless.spi.output.Table;

/** Writes the first table of a report; if it has none, its scalar results as a table of one row. */
final class CsvReport {
    private CsvReport() {}

    static void write(Report report, Writer out) throws IOException {
        List<Table> tables = report.tables().get();
        if (!tables.isEmpty()) {
            write(tables.get(0), out);
            return;
        }
        Map<String, String> columns = new LinkedHashMap<>();
        collect("", report.results(), columns);
        out.write(columns.keySet().stream().map(Cells::text).collect(Collectors.joining(",")) + "\n");
        out.write(String.join(",", columns.values()) + "\n");
    }

    static void write(Table table, Writer out) throws IOException {
        List<Table.Column> columns = table.columns().stream()
                .flatMap(column -> column.split().stream())
                .toList();
        out.write(columns.stream().map(column -> Cells.text(column.name())).collect(Collectors.joining(",")) + "\n");
        for (int row = 0; row < table.rows(); row++) {
            for (int c = 0; c < columns.size(); c++) {
                out.write(number(columns.get(c).values().re(0)[row]));
                out.write(c + 1 < columns.size() ? ',' : '\n');
            }
        }
    }

    /** The shortest text that reads back as the same number. */
    static String number(double value) {
        return NumberOutput.toString(value, true);
    }

    /** A list of numbers takes a column an entry, as {@code eigenvalues.0}. */
    private static void collect(String name, Object value, Map<String, String> columns) {
        if (value instanceof Results group) {
            group.entries()
                    .forEach((member, item) -> collect(name.isEmpty() ? member : name + "." + member, item, columns));
        } else if (value instanceof List<?> list) {
            for (int k = 0; k < list.size(); k++) {
                collect(name + "." + k, list.get(k), columns);
            }
        } else if (value instanceof Complex z) {
            columns.put(name + "_re", number(z.re()));
            columns.put(name + "_im", number(z.im()));
        } else if (value instanceof Double real) {
            columns.put(name, number(real));
        } else {
            columns.put(name, value instanceof String text ? Cells.text(text) : value.toString());
        }
    }
}
