package org.gridless.runtime.internal.data;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.spi.Spelling;

/** Finds the header among the first rows and comments of a file, and the row on which the data start. For one use. */
final class HeaderSearch {
    /** How many lines above the data are searched for a header in a comment. */
    private static final int MAX_COMMENTS = 50;

    private final List<Rows.Line> rows;
    private final char separator;
    private final Request request;
    private final HeaderText text;

    /** The later half of the rows that hold numbers, which are data whatever stands above them. */
    private final List<Rows.Line> late;

    /** The columns that hold numbers in most rows. */
    private final int[] numeric;

    /** The usual number of fields in a row: with those that are empty at its end, and without. */
    private final int fields;

    private final int width;

    /** The first row that has a number in each numeric column. */
    private final int full;

    /** The lines above that row, as typed. */
    private final List<String> lines;

    private final List<String> warnings = new ArrayList<>();

    /** The first row that may be data. */
    private int first;

    private record Header(long line, List<String> names) {}

    HeaderSearch(String start, List<Rows.Line> rows, char separator, Request request) {
        this.rows = rows;
        this.separator = separator;
        this.request = request;
        text = new HeaderText(separator, request);
        List<Rows.Line> filled = rows.stream().filter(row -> row.numbers() > 0).toList();
        if (filled.isEmpty()) {
            throw request.error("has no usable row: no number was found, or a quotation mark is left open");
        }
        late = filled.subList(filled.size() / 2, filled.size());
        numeric = IntStream.range(
                        0, late.stream().mapToInt(Rows.Line::width).max().orElseThrow())
                .filter(c -> 2 * late.stream().filter(row -> isNumber(row, c)).count() > late.size())
                .toArray();
        fields = usual(row -> row.fields().size());
        width = usual(Rows.Line::width);
        full = rows.indexOf(filled.stream()
                .filter(row -> Arrays.stream(numeric).allMatch(c -> isNumber(row, c)))
                .filter(row -> separator != Rows.BLANKS || row.fields().size() == fields || !hasText(row))
                .findFirst()
                .orElse(filled.get(0)));
        lines = start.lines()
                .limit(rows.get(full).number() - 1)
                .map(line -> line.replace('\uFEFF', ' ').strip())
                .toList();
    }

    Layout layout() throws IOException {
        Optional<List<String>> declared = KeywordHeaders.names(lines, request);
        if (declared.isPresent()) {
            long data = rows.get(full).number();
            return new Layout(separator, fitted(new Header(data - 1, declared.get())), data - 1, data, warnings);
        }
        Optional<Header> header = rowOfNames();
        Optional<Header> comment = comment();
        if (comment.isPresent() && (header.isEmpty() || outranks(comment.get(), header.get()))) {
            header = comment;
            while (rows.get(first).number() < comment.get().line() && hasText(rows.get(first))) {
                first++;
            }
        }
        while (header.isEmpty() && first < full && isTitle(rows.get(first))) {
            first++;
        }
        header = header.or(this::numberedAfterIndex).or(this::mixedRow);
        if (header.isPresent()
                && first < full
                && !isLabelAndGaps(rows.get(first))
                && text.isUnits(rows.get(first), new Rows.Line(0, header.get().names()))) {
            first++;
        }
        // Files of points often start with their count.
        if (first < full && numeric.length > 1 && rows.get(first).fields().size() == 1 && isCount(rows.get(first))) {
            first++;
        }
        return new Layout(
                separator,
                header.map(this::fitted).orElse(Collections.nCopies(fields, "")),
                header.map(Header::line).orElse(0L),
                rows.get(first).number(),
                warnings);
    }

    /** The last row above the data that holds no number, units and a logger's codes aside. */
    private Optional<Header> rowOfNames() throws IOException {
        int last = full - 1;
        while (last >= 0
                && !(rows.get(last).numbers() == 0 && hasText(rows.get(last)) && !isLabelAndGaps(rows.get(last)))) {
            last--;
        }
        first = last + 1;
        if (last < 0) {
            return Optional.empty();
        }
        if (isListOfNames(last)) {
            return Optional.of(new Header(
                    rows.get(2).number(),
                    rows.subList(2, first).stream()
                            .map(row -> String.join(" ", row.fields()))
                            .toList()));
        }
        if (last > 0 && text.isLoggerCodes(rows.get(last)) && rows.get(last - 1).numbers() == 0) {
            // A logger's units are free text, and stand between its names and its codes.
            last -= last > 1 && isFullRowOfNames(rows.get(last - 2)) ? 2 : 1;
        }
        while (last > 0 && text.isUnits(rows.get(last), rows.get(last - 1))) {
            last--;
        }
        Rows.Line row = rows.get(last);
        Header header = new Header(row.number(), text.names(row));
        boolean title = (numeric.length > 1 && row.contents().size() == 1) || (isTitle(row) && request.isByNumbers());
        if (!title && fits(header)) {
            return Optional.of(header);
        }
        // numpy.savetxt writes its header as it was typed, whatever separates the numbers.
        return text.namesIn(lines.get((int) row.number() - 1), width, fields)
                .map(names -> new Header(row.number(), names))
                .or(() -> title ? Optional.empty() : Optional.of(header));
    }

    /** A row of data whose numbers are all missing. */
    private boolean isLabelAndGaps(Rows.Line row) {
        return row.fields().size() >= width
                && row.numbers() == 0
                && IntStream.range(0, row.width())
                        .noneMatch(
                                c -> isText(row.field(c)) && !isText(late.get(0).field(c)));
    }

    /** Between blanks, a line with text and with another number of words than the rows. */
    private boolean isTitle(Rows.Line row) {
        return separator == Rows.BLANKS
                && hasText(row)
                && row.fields().size() != fields
                && !fits(new Header(row.number(), text.names(row)));
    }

    private boolean isFullRowOfNames(Rows.Line row) {
        return row.numbers() == 0 && row.contents().size() >= Math.max(2, width);
    }

    /** GSLIB's form: a title, the number of columns, and a line for each name. */
    private boolean isListOfNames(int last) {
        return last == width + 1 && width > 1 && rows.get(1).field(0).equals(String.valueOf(width));
    }

    /** The last comment above the data, if it has a name for each column; or one above it with names that are looked for. */
    private Optional<Header> comment() throws IOException {
        Optional<Header> found = Optional.empty();
        boolean last = true;
        for (int k = lines.size() - 1; k >= Math.max(0, lines.size() - MAX_COMMENTS); k--) {
            if (Rows.isComment(lines.get(k)) && lines.get(k).chars().anyMatch(Character::isLetter)) {
                long line = k + 1L;
                Optional<Header> header = text.namesIn(lines.get(k), width, fields)
                        .filter(HeaderSearch::isNoSentence)
                        .map(names -> new Header(line, names));
                boolean belowIsUnits = found.filter(
                                below -> below.line() == line + 1 && HeaderText.areUnits(below.names()))
                        .isPresent();
                if (header.isPresent() && text.areLookedFor(header.get().names())) {
                    return header;
                }
                found = header.isPresent() && (last || belowIsUnits) ? header : found;
                last = false;
            }
        }
        return found;
    }

    /** "y versus x" has three words too. */
    private static boolean isNoSentence(List<String> words) {
        return IntStream.range(1, words.size() - 1)
                .noneMatch(k -> words.get(k).matches("(?i)and|versus|vs\\.?|against|is|of|in|[=:]"));
    }

    /** Whether a row without numbers is only a title, or the units of the names in a comment. */
    private boolean outranks(Header comment, Header row) {
        return !fits(row)
                || ((comment.line() > row.line() || HeaderText.areUnits(row.names()))
                        && text.areLookedFor(comment.names())
                        && !text.areLookedFor(row.names()));
    }

    /** The header 0, 1, ... that pandas gives an array, beside the unnamed column of its index. */
    private Optional<Header> numberedAfterIndex() {
        Rows.Line row = rows.get(first);
        if (first >= full
                || !(separator == Rows.BLANKS || row.field(0).isEmpty())
                || !Sheet.countsColumns(row.contents())
                || row.contents().size() != width - 1
                || !startsWithLabels()) {
            return Optional.empty();
        }
        first++;
        warnings.add("line " + row.number() + Sheet.NUMBERED_HEADER);
        return Optional.of(new Header(row.number(), Collections.nCopies(width, "")));
    }

    /** A first row with both numbers and text, unless its text is written as that of the next row is, as dates are. */
    private Optional<Header> mixedRow() {
        Rows.Line row = rows.get(first);
        if (first + 1 == rows.size()
                || row.numbers() == 0
                || IntStream.range(0, row.width())
                        .noneMatch(c -> isText(row.field(c))
                                && !shape(row.field(c))
                                        .equals(shape(rows.get(first + 1).field(c))))) {
            return Optional.empty();
        }
        first++;
        warnings.add("line " + row.number() + " holds numbers, but also text, and is taken as the header");
        return Optional.of(new Header(row.number(), text.names(row)));
    }

    private static String shape(String field) {
        return field.replaceAll("\\d++", "0");
    }

    private boolean fits(Header header) {
        int count = header.names().size();
        return (separator == Rows.BLANKS ? count == fields : count >= width) || lacksLabelName(header);
    }

    /** R gives the column of row labels no name. */
    private boolean lacksLabelName(Header header) {
        List<String> names = header.names();
        // A separator at the end of every line adds an empty name, and an empty field to each row.
        boolean trailing =
                names.size() == fields - 1 && names.stream().skip(width - 1).allMatch(String::isEmpty);
        return (names.size() == width - 1 || trailing) && startsWithLabels();
    }

    /** Whether the first column holds text, or whole numbers that all differ. */
    private boolean startsWithLabels() {
        List<String> labels = rows.subList(full, rows.size()).stream()
                .map(row -> row.field(0))
                .toList();
        return labels.stream().anyMatch(this::isText)
                || (labels.stream().allMatch(label -> label.matches("\\d++"))
                        && labels.stream().distinct().count() == labels.size());
    }

    private List<String> fitted(Header header) {
        if (lacksLabelName(header)) {
            // R quotes its names or numbers its rows. Otherwise it may as well be the last name that is missing.
            if (isText(rows.get(full).field(0)) && lines.stream().noneMatch(line -> line.startsWith("\""))) {
                warnings.add("the header has one name too few, so column 1 is taken to have none, and column 2 to be "
                        + Spelling.quote(header.names().get(0)) + "; if that is wrong, choose the columns by number");
            }
            return Stream.concat(Stream.of(""), header.names().stream()).toList();
        }
        if (header.names().size() == fields - 1
                && lines.stream().anyMatch(line -> line.startsWith("\""))
                && fields > width
                && separator != Rows.BLANKS
                && startsWithLabels()) {
            // R's header above an empty last column looks like a whole one above rows that end in a separator.
            warnings.add(
                    "the rows have one field more than the header, which is taken to be an empty one at their end; if column 1 holds row labels instead, choose the columns by number");
        }
        if (separator == Rows.BLANKS && !fits(header)) {
            throw request.error(
                    header.line(),
                    "the header has " + header.names().size() + " names, and the rows have " + fields
                            + " fields; quote names that hold blanks, or start a title with #");
        }
        return header.names();
    }

    private int usual(ToIntFunction<Rows.Line> size) {
        return late.stream()
                .collect(Collectors.groupingBy(size::applyAsInt, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
    }

    private static boolean isCount(Rows.Line row) {
        return row.field(0).matches("\\d++");
    }

    private static boolean isNumber(Rows.Line row, int column) {
        return Cell.of(row.field(column)).isNumber();
    }

    private boolean isText(String field) {
        return request.cell(field).type() == Cell.Type.TEXT;
    }

    private boolean hasText(Rows.Line row) {
        return row.fields().stream().anyMatch(this::isText);
    }
}
