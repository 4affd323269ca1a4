package org.gridless.runtime.internal.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.gridless.spi.Spelling;

/** The cells of a line of CSV. A cell is kept as it stands in the file, with its quotes. */
public final class Cells {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    private Cells() {}

    /** A cell of one line that a spreadsheet reads as text, whatever it starts with. */
    public static String text(String text) {
        boolean plain = !text.startsWith("-");
        for (int k = 0; k < text.length() && plain; k++) {
            char c = text.charAt(k);
            plain = Character.isLetterOrDigit(c) || c == '_' || c == '.' || c == '-';
        }
        if (plain) {
            return text;
        }
        String line = Spelling.printable(text).strip();
        String guard = !line.isEmpty() && "=+-@".indexOf(line.charAt(0)) >= 0 ? "'" : "";
        return '"' + guard + line.replace("\"", "\"\"") + '"';
    }

    /** The cell of a swept value. */
    static String value(String value) {
        return isNumber(value) ? value : text(value);
    }

    public static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    public static List<String> split(String line) {
        List<String> cells = new ArrayList<>();
        boolean quoted = false;
        int start = 0;
        for (int k = 0; k < line.length(); k++) {
            quoted ^= line.charAt(k) == '"';
            if (line.charAt(k) == ',' && !quoted) {
                cells.add(line.substring(start, k));
                start = k + 1;
            }
        }
        cells.add(line.substring(start));
        return cells;
    }
}
