package org.gridless.runtime.internal.sweep;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.gridless.api.Complex;
import org.gridless.runtime.Sweep;
import org.gridless.runtime.internal.Version;
import org.gridless.spi.Results;

/**
 * A run as the {@link Cells} of a table.
 *
 * @param parameters the swept values, each followed by a comma
 * @param results by the cell that heads their column
 */
public record Line(long index, String parameters, String status, Map<String, String> results, String message)
        implements Serializable {
    static final String OK = "ok";
    static final String INVALID = "invalid";

    /** The column of the version that solved a row. */
    public static final String VERSION = "gridless_version";

    /** The one release whose rows do not say their version. */
    private static final String UNMARKED_VERSION = "0.1.0";

    private static final int MAX_LIST = 1000;
    private static final Set<String> SPECTRA = Set.of("eigenvalues", "frequencies");
    private static final Set<String> NEVER = Set.of("points", "history");

    /**
     * The cells of a run.
     *
     * @param chosenPoints whether the user listed the points, so that values at them mean the same in every row
     */
    static Line of(Sweep.Row row, boolean chosenPoints) {
        Map<String, Object> entries = row.results().entries();
        boolean lists = chosenPoints || !entries.containsKey("points");
        Map<String, String> cells = new LinkedHashMap<>();
        entries.forEach((name, value) -> {
            if (!NEVER.contains(name)) {
                collect(name, value, lists || SPECTRA.contains(name), cells);
            }
        });
        Map<String, String> results = new LinkedHashMap<>();
        cells.forEach((name, cell) -> {
            boolean taken = isReserved(name) || row.parameters().containsKey(name);
            results.put(Cells.text(taken ? "result." + name : name), cell);
        });
        results.put(VERSION, Version.CURRENT);
        String status = row.status().name().toLowerCase(Locale.ROOT).replace('_', '-');
        return new Line(row.index(), join(row.parameters()), status, results, Cells.text(row.message()));
    }

    static boolean isReserved(String name) {
        return name.equals("status") || name.equals("message") || name.equals(VERSION);
    }

    static String version(Map<String, String> results) {
        return results.getOrDefault(VERSION, UNMARKED_VERSION);
    }

    /** Whether a run failed for lack of memory. A stored row has only its message to tell; a false alarm costs one run. */
    static boolean lackedMemory(String status, String message) {
        return !status.equals(OK) && message.toLowerCase(Locale.ROOT).contains("memory");
    }

    static String join(Map<String, String> parameters) {
        StringBuilder cells = new StringBuilder();
        parameters.values().forEach(value -> cells.append(Cells.value(value)).append(','));
        return cells.toString();
    }

    private static void collect(String name, Object value, boolean lists, Map<String, String> cells) {
        if (value instanceof Results group) {
            group.entries().forEach((member, item) -> collect(name + "." + member, item, lists, cells));
        } else if (value instanceof List<?> list) {
            for (int k = 0; lists && list.size() <= MAX_LIST && k < list.size(); k++) {
                collect(name + "." + k, list.get(k), true, cells);
            }
        } else if (value instanceof Complex z) {
            cells.put(name + "_re", Double.toString(z.re()));
            cells.put(name + "_im", Double.toString(z.im()));
        } else {
            cells.put(name, value instanceof Number ? value.toString() : Cells.text(value.toString()));
        }
    }

    /** One line of text, without its end. No cell holds a tab. */
    String encode() {
        StringBuilder text = new StringBuilder().append(index);
        text.append('\t')
                .append(parameters)
                .append('\t')
                .append(status)
                .append('\t')
                .append(message);
        results.forEach(
                (name, cell) -> text.append('\t').append(name).append('\t').append(cell));
        return text.toString();
    }

    static Line decode(String text) {
        String[] fields = text.split("\t", -1);
        Map<String, String> results = new LinkedHashMap<>();
        for (int k = 4; k < fields.length; k += 2) {
            results.put(fields[k], fields[k + 1]);
        }
        return new Line(Long.parseLong(fields[0]), fields[1], fields[2], results, fields[3]);
    }
}
