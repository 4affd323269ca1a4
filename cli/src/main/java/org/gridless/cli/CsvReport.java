package org.gridless.cli;

import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gridless.api.Complex;
import org.gridless.runtime.Report;
import org.gridless.spi.Results;

/** Writes the scalar results of a report as a table of one row; a complex one takes two columns. */
final class CsvReport {
    private CsvReport() {}

    static void write(Report report, Writer out) throws IOException {
        Map<String, String> columns = new LinkedHashMap<>();
        collect("", report.results(), columns);
        out.write(columns.keySet().stream().map(CsvReport::text).collect(Collectors.joining(",")) + "\n");
        out.write(String.join(",", columns.values()) + "\n");
    }

    private static void collect(String prefix, Results results, Map<String, String> columns) {
        results.entries().forEach((name, value) -> {
            if (value instanceof Results group) {
                collect(prefix + name + ".", group, columns);
            } else if (value instanceof Complex z) {
                columns.put(prefix + name + "_re", Double.toString(z.re()));
                columns.put(prefix + name + "_im", Double.toString(z.im()));
            } else if (!(value instanceof List)) {
                columns.put(prefix + name, value instanceof String text ? text(text) : value.toString());
            }
        });
    }

    /** A cell that a spreadsheet reads as text, whatever it starts with. */
    static String text(String text) {
        String safe = !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
        return safe.matches("[\\w.]*") ? safe : '"' + safe.replace("\"", "\"\"") + '"';
    }
}
