package org.gridless.runtime.internal.data;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.domain.NodeSet;
import org.gridless.runtime.internal.text.TextFiles;
import org.gridless.spi.Spelling;
import org.jspecify.annotations.Nullable;

/** The columns of a file that have a name or a cell, streamed into primitive arrays. */
final class Sheet {
    static final String NUMBERED_HEADER = " numbers the columns from 0, as pandas does, and is taken as the header";

    private static final int START = 1 << 21;
    private static final int MAX_COLUMNS = 10_000;
    private static final Pattern SUMMARY =
            Pattern.compile("(?i)((grand |sub)?totals?|sum|summe|gesamt|average|mean|end(_data)?):?");

    private final Request request;
    private final List<Column> columns = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final Charset charset;
    private final Layout layout;
    private int rows;
    private String summary = "";

    /** The line of a first row 0, 1, 2 in a file without a header; 0 if there is none. */
    private long numberedLine;

    private long headerLine;

    /** The first cell of some kind in a column. */
    private record Place(long line, String text) {}

    /** One column. Its numbers are kept until a cell shows that it holds text. */
    static final class Column {
        private final String name;
        private BitSet doubtfulPoints = new BitSet();
        private BitSet doubtfulCommas = new BitSet();
        private double[] numbers = new double[0];
        private boolean kept;
        private boolean filled;

        /** Whether, below the first row, it has a number without a decimal mark or exponent; and one with. */
        private boolean wholes;

        private boolean decimals;

        /** Whether it has a whole number of three digits, beside which 1.234 may well be a greater one. */
        private boolean hundreds;

        private @Nullable Place text;
        private @Nullable Place point;
        private @Nullable Place comma;
        private @Nullable Place doubtfulPoint;
        private @Nullable Place doubtfulComma;

        Column(String name, boolean kept) {
            this.name = name;
            this.kept = kept;
        }

        /** The name in the header; empty if there is none. */
        String name() {
            return name;
        }

        boolean isEmpty() {
            return !filled;
        }

        /** Its first cell that is neither a number nor missing, with the line. */
        Optional<String> firstText() {
            return Optional.ofNullable(text).map(place -> Spelling.quote(place.text()) + " on line " + place.line());
        }

        private void dropFirstRow() {
            numbers = Arrays.copyOfRange(numbers, Math.min(1, numbers.length), numbers.length);
            doubtfulPoints = doubtfulPoints.get(1, Integer.MAX_VALUE);
            doubtfulCommas = doubtfulCommas.get(1, Integer.MAX_VALUE);
        }
    }

    private Sheet(Request request, Charset charset, Predicate<String> needed, boolean oneColumnWillDo)
            throws IOException {
        this.request = request;
        this.charset = charset;
        try (Reader in = open()) {
            char[] start = new char[START];
            int length = 0;
            for (int got = 0; got >= 0 && length < START; got = in.read(start, length, START - length)) {
                length += got;
            }
            layout = Layout.of(new String(start, 0, length), request, oneColumnWillDo);
        }
        if (layout.names().size() > MAX_COLUMNS) {
            throw request.error("has more than " + MAX_COLUMNS + " columns");
        }
        headerLine = layout.headerLine();
        warnings.addAll(layout.warnings());
        layout.names().forEach(name -> columns.add(new Column(name, needed.test(name))));
        try (Reader in = open()) {
            Rows all = new Rows(in, layout.separator(), request);
            for (Rows.Line row = all.next(); row != null; row = all.next()) {
                if (row.number() >= layout.firstLine()) {
                    add(row);
                }
            }
        }
        columns.removeIf(column -> column.name.isEmpty() && !column.filled);
        if (numberedLine > 0 && rows > 1) {
            settleNumberedRow();
        }
    }

    /** Whether some fields are 0, 1, 2 and so on. */
    static boolean countsColumns(List<String> fields) {
        return IntStream.range(0, fields.size()).allMatch(c -> fields.get(c).equals(String.valueOf(c)));
    }

    /** pandas writes every floating-point number with a point or an exponent, and its header without. */
    private void settleNumberedRow() {
        if (columns.stream().noneMatch(column -> column.wholes)) {
            columns.forEach(Column::dropFirstRow);
            rows--;
            headerLine = numberedLine;
            warnings.add("line " + numberedLine + NUMBERED_HEADER);
        } else if (columns.stream().noneMatch(column -> column.wholes && column.decimals)
                && (columns.size() > 2 || columns.get(0).decimals || columns.get(1).decimals)) {
            warnings.add("line " + numberedLine + " is read as data; if it is the header that pandas gives an array,"
                    + " delete it");
        }
    }

    /** Reads a file, keeping the numbers of the columns whose names pass a test. */
    static Sheet read(Request request, Predicate<String> needed, boolean oneColumnWillDo) {
        if (Files.exists(request.file()) && !Files.isRegularFile(request.file())) {
            throw request.error("is not a plain file");
        }
        try (InputStream in = Files.newInputStream(request.file())) {
            int mark = (in.read() << 8) | in.read();
            try {
                Charset charset = mark == 0xfeff || mark == 0xfffe ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
                return new Sheet(request, charset, needed, oneColumnWillDo);
            } catch (CharacterCodingException notUnicode) {
                return new Sheet(request, Charset.forName("windows-1252"), needed, oneColumnWillDo);
            }
        } catch (IOException e) {
            throw request.error("cannot be read: " + TextFiles.reason(e));
        }
    }

    private Reader open() throws IOException {
        InputStream in = Files.newInputStream(request.file());
        return charset.equals(StandardCharsets.UTF_8)
                ? new InputStreamReader(in, charset.newDecoder())
                : new InputStreamReader(in, charset);
    }

    private void add(Rows.Line row) {
        if (row.width() > columns.size()) {
            throw request.error(
                    row.number(),
                    "has " + row.width() + " fields, and "
                            + (headerLine == 0 ? "other rows have " : "the header has ")
                            + columns.size()
                            + (layout.separator() == ','
                                    ? "; a decimal comma needs another separator, or quotes"
                                    : ""));
        }
        if (isSummary(row.field(0))) {
            summary = "line " + row.number() + " is labeled " + Spelling.quote(row.field(0)) + ", and is left out";
            return;
        }
        if (rows == NodeSet.MAX_COUNT) {
            throw request.error("has more than " + NodeSet.MAX_COUNT + " rows");
        }
        if (Integer.bitCount(rows) == 1
                && 16.0 * rows * columns.stream().filter(column -> column.kept).count()
                        > Runtime.getRuntime().maxMemory() / 2.0) {
            throw request.error("is too large for the memory; name the coordinates and values to read");
        }
        if (rows == 0 && headerLine == 0 && row.width() > 1 && countsColumns(row.contents())) {
            numberedLine = row.number();
        }
        // Between blanks nothing shows which field of a short row is the missing one.
        boolean unplaced = layout.separator() == Rows.BLANKS && row.width() < columns.size();
        for (int c = 0; c < columns.size(); c++) {
            add(columns.get(c), unplaced ? "" : row.field(c), row.number());
        }
        rows++;
    }

    private static boolean isSummary(String label) {
        return !label.isEmpty()
                && Character.isLetter(label.charAt(0))
                && SUMMARY.matcher(label).matches();
    }

    private void add(Column column, String field, long line) {
        Cell cell = request.cell(field);
        column.filled |= !field.isEmpty();
        if (numberedLine > 0 && rows > 0 && cell.isNumber()) {
            boolean whole = cell.mark() == Cell.NO_MARK && field.chars().noneMatch(Character::isLetter);
            column.wholes |= whole;
            column.decimals |= !whole;
        }
        if (cell.type() == Cell.Type.TEXT && column.text == null) {
            column.text = new Place(line, field);
            column.kept = false;
            column.numbers = new double[0];
        } else if (cell.type() == Cell.Type.DOUBTFUL && cell.mark() == '.') {
            column.doubtfulPoints.set(rows);
            column.doubtfulPoint = first(column.doubtfulPoint, line, field);
        } else if (cell.type() == Cell.Type.DOUBTFUL) {
            column.doubtfulCommas.set(rows);
            column.doubtfulComma = first(column.doubtfulComma, line, field);
        } else if (cell.mark() == '.') {
            column.point = first(column.point, line, field);
        } else if (cell.mark() == ',') {
            column.comma = first(column.comma, line, field);
        } else {
            column.hundreds |= Math.abs(cell.value()) >= 100 && Math.abs(cell.value()) < 1000;
        }
        if (column.kept) {
            if (rows == column.numbers.length) {
                column.numbers = Arrays.copyOf(column.numbers, Math.max(16, 2 * rows));
            }
            column.numbers[rows] = cell.value();
        }
    }

    private static Place first(@Nullable Place earlier, long line, String text) {
        return earlier == null ? new Place(line, text) : earlier;
    }

    List<Column> columns() {
        return columns;
    }

    int rows() {
        return rows;
    }

    Charset charset() {
        return charset;
    }

    char separator() {
        return layout.separator();
    }

    /** The line of the header; 0 if there is none. */
    long headerLine() {
        return headerLine;
    }

    /** The place of a column, from 1. */
    int number(Column column) {
        return columns.indexOf(column) + 1;
    }

    /** Whether a column is the unnamed first one of R and pandas. pandas names it when it saves such a file again. */
    boolean holdsRowLabels(Column column) {
        return layout.headerLine() > 0
                && number(column) == 1
                && (column.name.isEmpty() || column.name.equals("Unnamed: 0"));
    }

    List<String> warnings() {
        return Stream.concat(warnings.stream(), Stream.of(summary))
                .filter(text -> !text.isEmpty())
                .toList();
    }

    /** A column as messages name it. */
    String label(Column column) {
        return column.name.isEmpty() ? String.valueOf(number(column)) : Spelling.quote(column.name);
    }

    /** Whether a column counts the rows, from 0 or from 1. */
    boolean countsRows(Column column) {
        return column.kept
                && rows > 2
                && (column.numbers[0] == 0 || column.numbers[0] == 1)
                && IntStream.range(0, rows).allMatch(p -> column.numbers[p] == column.numbers[0] + p);
    }

    /**
     * The numbers of a column, NaN where they are missing.
     *
     * @param used the columns whose decimal marks count first
     */
    double[] numbers(Column column, List<Column> used, Consumer<String> warn) {
        if (column.text != null) {
            boolean unchosen =
                    request.values().isEmpty() && used.size() > 2 && column.text.line() == layout.firstLine();
            throw error(
                    column,
                    column.text,
                    "is not a number" + (unchosen ? "; to leave the column out, name the coordinates and values" : ""));
        }
        char mark = request.decimal();
        Place against = mark == '.' ? column.comma : mark == ',' ? column.point : null;
        if (against != null) {
            throw error(column, against, "is not a number with a decimal " + (mark == '.' ? "point" : "comma"));
        }
        List<Column> witnesses = used.stream().anyMatch(c -> c.point != null || c.comma != null)
                ? used
                : columns.stream().filter(c -> c.text == null).toList();
        boolean points = witnesses.stream().anyMatch(c -> c.point != null);
        boolean commas = witnesses.stream().anyMatch(c -> c.comma != null);
        if (mark == Cell.NO_MARK && points == commas) {
            Place doubtful = column.doubtfulComma == null && commas ? column.doubtfulPoint : column.doubtfulComma;
            if (doubtful != null) {
                throw error(
                        column,
                        doubtful,
                        "is ambiguous: its mark may be a decimal or a thousands separator; add decimal: comma, or"
                                + " decimal: point, beside file");
            }
            if (column.doubtfulPoint != null && (layout.separator() == ';' || column.hundreds)) {
                warn.accept(
                        "points in numbers such as 1.234 are read as decimal; if they separate thousands, add decimal: comma");
            }
        }
        boolean decimalComma = mark == Cell.NO_MARK ? commas && !points : mark == ',';
        double[] numbers = Arrays.copyOf(column.numbers, rows);
        (decimalComma ? column.doubtfulPoints : column.doubtfulCommas)
                .stream().forEach(p -> numbers[p] = Math.rint(1000 * numbers[p]));
        for (double missing : request.missingNumbers()) {
            Arrays.setAll(numbers, p -> isMark(numbers[p], missing) ? Double.NaN : numbers[p]);
        }
        FillValues.suspect(numbers)
                .ifPresent(suspect -> warn.accept("column " + label(column) + ": " + FillValues.show(suspect)
                        + " lies far from all other values, and is read as data; if it marks a gap, add missing: ["
                        + FillValues.show(suspect) + "] beside file"));
        return numbers;
    }

    /** A file that was written from single precision has -999.9 as -999.900024. */
    private static boolean isMark(double number, double mark) {
        return number == mark || (mark != (float) mark && Math.abs(number - (float) mark) <= 1e-8 * Math.abs(mark));
    }

    private InputException error(Column column, Place place, String reason) {
        return request.error(
                place.line(), "column " + label(column) + ": " + Spelling.quote(place.text()) + " " + reason);
    }
}
