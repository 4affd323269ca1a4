package org.gridless.runtime.internal.data;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.gridless.api.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Cuts text into rows of trimmed fields. It leaves out comments and rows without content, and takes a run of blanks as
 * one separator, which no CSV library does.
 */
final class Rows {
    static final char BLANKS = ' ';

    private static final int MAX_LINE = 1 << 20;
    private static final int SAMPLE = 1000;

    /** What a spreadsheet writes for a failed formula starts as a comment does. */
    private static final Pattern CELL =
            Pattern.compile("(?i:#n/a.*)|#(N/?[DV]|¡?[\\p{Lu}/0_]++[!?])([,;|\\s].*)?", Pattern.DOTALL);

    private final Reader in;
    private final char separator;
    private final Request request;
    private final char[] buffer = new char[1 << 12];
    private final StringBuilder field = new StringBuilder();
    private int position;
    private int filled;
    private long line = 1;
    private int length;
    private int current;
    private int variables;

    /** The fields of a row, and the line it starts on. */
    record Line(long number, List<String> fields) {
        String field(int column) {
            return column < fields.size() ? fields.get(column) : "";
        }

        /** The number of fields up to the last that is not empty. */
        int width() {
            int width = fields.size();
            while (width > 0 && fields.get(width - 1).isEmpty()) {
                width--;
            }
            return width;
        }

        /** The fields that are not empty. */
        List<String> contents() {
            return fields.stream().filter(field -> !field.isEmpty()).toList();
        }

        long numbers() {
            return fields.stream().filter(field -> Cell.of(field).isNumber()).count();
        }
    }

    Rows(Reader in, char separator, Request request) throws IOException {
        this.in = in;
        this.separator = separator;
        this.request = request;
        advance();
    }

    /** The first rows of a text. They end at a mistake, which may be the fault of a wrong separator or of the cut. */
    static List<Line> sample(String start, char separator, Request request) throws IOException {
        List<Line> sample = new ArrayList<>();
        Rows rows = new Rows(new StringReader(start), separator, request);
        try {
            for (Line row = rows.next(); row != null && sample.size() < SAMPLE; row = rows.next()) {
                sample.add(row);
            }
        } catch (InputException e) {
            if (start.indexOf(0) >= 0 || rows.variables > 1) {
                throw e;
            }
        }
        return sample;
    }

    /** Whether a line that starts with this text is a comment. */
    static boolean isComment(String start) {
        return start.startsWith("%")
                || (start.startsWith("#") && !CELL.matcher(start).matches());
    }

    /** The next row; null at the end. */
    @Nullable
    Line next() throws IOException {
        while (current >= 0) {
            long start = line;
            length = 0;
            List<String> fields = new ArrayList<>();
            boolean comment = false;
            for (boolean more = true; more; ) {
                boolean quoted = readField(start);
                String text = trimmed();
                comment = fields.isEmpty() && !quoted && isComment(text);
                if (separator != BLANKS || quoted || !text.isEmpty()) {
                    fields.add(text);
                }
                if (comment) {
                    skipComment(start);
                }
                more = !atEnd();
                advance();
            }
            Line row = new Line(start, fields);
            if (!comment && row.width() > 0) {
                return row;
            }
        }
        return null;
    }

    /** Octave saves several variables one below the other, each under a comment with its name. */
    private void skipComment(long start) throws IOException {
        for (; !atEnd(); advance()) {
            field.append((char) current);
        }
        if (field.indexOf("# name: ") == 0 && ++variables > 1) {
            throw request.error(start, "a second variable of Octave starts here; save one matrix to a file");
        }
    }

    private boolean atEnd() {
        return current < 0 || current == '\n';
    }

    private boolean atSeparator() {
        return current == separator || (separator == BLANKS && current == '\t');
    }

    private boolean readField(long start) throws IOException {
        field.setLength(0);
        while (!atEnd() && !atSeparator() && isSpace(current)) {
            advance();
        }
        boolean quoted = current == '"';
        while (quoted && current == '"') {
            for (advance(); current != '"'; advance()) {
                if (current < 0 || length > MAX_LINE / 2) {
                    throw request.error(start, "a quotation mark is left open");
                }
                field.append((char) current);
            }
            advance();
            if (current == '"') {
                field.append('"');
            }
        }
        for (; !atEnd() && !atSeparator(); advance()) {
            field.append((char) current);
        }
        return quoted;
    }

    private String trimmed() {
        int from = 0;
        int to = field.length();
        while (from < to && isSpace(field.charAt(from))) {
            from++;
        }
        while (from < to && isSpace(field.charAt(to - 1))) {
            to--;
        }
        return field.substring(from, to);
    }

    /** Also the byte-order mark, no-break and zero-width spaces, and the end mark of DOS. */
    private static boolean isSpace(int c) {
        return c <= ' ' || c == 0xa0 || c == 0xfeff || c == 0x200b || c == 0x202f;
    }

    /** Moves to the next character, with every kind of line end as one line feed. */
    private void advance() throws IOException {
        if (current == '\n') {
            line++;
        }
        boolean afterReturn = position > 0 && buffer[position - 1] == '\r';
        current = read();
        if (afterReturn && current == '\n') {
            current = read();
        }
        current = current == '\r' ? '\n' : current;
        if (current == 0) {
            throw request.error("is not text; save it as CSV, in UTF-8 or in UTF-16 with a byte-order mark");
        }
        if (++length > MAX_LINE) {
            throw request.error(line, "is longer than " + MAX_LINE + " characters");
        }
    }

    private int read() throws IOException {
        if (position >= filled) {
            position = 0;
            filled = in.read(buffer);
        }
        return filled <= 0 ? -1 : buffer[position++];
    }
}
