package org.gridless.runtime.internal.data;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;

/**
 * How a file is laid out, as its first rows show.
 *
 * @param header the columns' names; empty if there is no header
 * @param firstLine the line on which the data start
 * @param width how many fields a row may fill
 */
record Layout(char separator, List<String> header, long firstLine, int width, List<String> warnings) {
    private static final String SEPARATORS = "\t;,|" + Rows.BLANKS;
    private static final int SAMPLE = 1000;
    private static final Pattern STATED = Pattern.compile("(?i)\\A\uFEFF?\"?sep=([^\r\n])\"?\\R");
    private static final Pattern BRACKETED = Pattern.compile("[(\\[].*[)\\]]");
    private static final Pattern UNIT = Pattern.compile(
            "[(\\[].*[)\\]]|-+|.*[°%²³].*|(?i:[kcmµμnhg]?(m|s|g|l|pa|bar|n|j|w|v|hz|mol)"
                    + "([/^].*|\\d)?|k|ft|in|mi|min|h|hr|sec|seconds?|days?|years?|deg.*|rad|pp[mb]|psi|db|units?|met(er|re)s?|feet|celsius|kelvin)");

    /** Finds the layout from the start of a file's text. */
    static Layout of(String start, Request request, boolean oneColumnWillDo) throws IOException {
        Matcher stated = STATED.matcher(start);
        boolean given = stated.find();
        char separator = given ? stated.group(1).charAt(0) : separator(start, request, oneColumnWillDo);
        List<Rows.Line> rows = sample(start, separator, request);
        return of(rows.subList(given && !rows.isEmpty() ? 1 : 0, rows.size()), separator, request);
    }

    /** The separator that makes numbers of the most digits. */
    private static char separator(String start, Request request, boolean oneColumnWillDo) throws IOException {
        char best = ';';
        double most = 0;
        for (int k = 0; k < SEPARATORS.length(); k++) {
            char candidate = SEPARATORS.charAt(k);
            List<Rows.Line> rows = sample(start, candidate, request);
            double digits =
                    digits(rows.stream().filter(row -> row.fields().size() > 1).toList());
            if (digits > most && (candidate != Rows.BLANKS || most == 0 || holdsRuns(sample(start, best, request)))) {
                most = digits;
                best = candidate;
            }
        }
        List<Rows.Line> whole = sample(start, ';', request);
        if (best == ';' || digits(whole) < most) {
            return best;
        }
        if (best != ',') {
            return digits(whole) > most ? ';' : best;
        }
        // Each row reads as well whole as cut at its comma: 1,5 is one number or two.
        List<Rows.Line> names = whole.stream().filter(row -> numbers(row) == 0).toList();
        boolean twoNames =
                !names.isEmpty() && names.get(names.size() - 1).field(0).contains(",");
        if (twoNames) {
            return ',';
        }
        if (digits(whole) > most || request.decimal() == ',' || (oneColumnWillDo && !names.isEmpty())) {
            return ';';
        }
        if (oneColumnWillDo && request.decimal() != '.') {
            throw request.error(
                    "its commas may separate columns or decimals; add decimal: comma, or decimal: point, beside file");
        }
        return ',';
    }

    /** Whether some field holds two numbers with blanks between; "Site 12" alone does not make blanks a separator. */
    private static boolean holdsRuns(List<Rows.Line> rows) {
        return rows.stream()
                .flatMap(row -> row.fields().stream())
                .map(field -> field.split("\\s+", -1))
                .anyMatch(words -> IntStream.range(1, words.length)
                        .anyMatch(k -> Cell.of(words[k - 1]).isNumber()
                                && Cell.of(words[k]).isNumber()));
    }

    private static double digits(List<Rows.Line> rows) {
        return rows.stream()
                .flatMap(row -> row.fields().stream())
                .filter(field -> Cell.of(field).isNumber())
                .mapToDouble(
                        field -> field.chars().filter(Character::isDigit).count() * (field.contains(" ") ? 0.9 : 1))
                .sum();
    }

    /** The sample ends at a mistake, which may be the fault of a wrong separator or of the cut. */
    private static List<Rows.Line> sample(String start, char separator, Request request) throws IOException {
        List<Rows.Line> sample = new ArrayList<>();
        Rows rows = new Rows(new StringReader(start), separator, request);
        try {
            for (Rows.Line row = rows.next(); row != null && sample.size() < SAMPLE; row = rows.next()) {
                sample.add(row);
            }
        } catch (InputException e) {
            if (start.indexOf(0) >= 0) {
                throw e;
            }
        }
        return sample;
    }

    private static Layout of(List<Rows.Line> rows, char separator, Request request) {
        List<Rows.Line> filled = rows.stream().filter(row -> numbers(row) > 0).toList();
        if (filled.isEmpty()) {
            throw request.error("has no usable row: no number was found, or a quotation mark is left open");
        }
        List<Rows.Line> late = filled.subList(filled.size() / 2, filled.size());
        int[] numeric = IntStream.range(
                        0, late.stream().mapToInt(Rows.Line::width).max().orElseThrow())
                .filter(c -> 2
                                * late.stream()
                                        .filter(row -> Cell.of(row.field(c)).isNumber())
                                        .count()
                        > late.size())
                .toArray();
        Rows.Line full = filled.stream()
                .filter(row -> Arrays.stream(numeric)
                        .allMatch(c -> Cell.of(row.field(c)).isNumber()))
                .findFirst()
                .orElse(filled.get(0));
        int data = rows.indexOf(full);
        int last = data - 1;
        while (last >= 0 && !(numbers(rows.get(last)) == 0 && count(rows.get(last), Cell.Type.TEXT) > 0)) {
            last--;
        }
        int header = last > 0 && isUnits(rows.get(last), rows.get(last - 1), request) ? last - 1 : last;
        int first = last + 1;
        List<String> warnings = new ArrayList<>();
        if (header < 0 || (numeric.length > 1 && contents(rows.get(header)).size() == 1)) {
            header = count(rows.get(first), Cell.Type.TEXT) > 0 && first + 1 < rows.size() ? first++ : -1;
            if (header >= 0) {
                warnings.add("line " + rows.get(header).number()
                        + " holds numbers, but also text, and is taken as the header");
            }
        }
        if (header >= 0 && first < data && isUnits(rows.get(first), rows.get(header), request)) {
            first++;
        }
        int usual = late.stream()
                .collect(Collectors.groupingBy(row -> row.fields().size(), TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
        List<String> names = header < 0 ? List.of() : names(rows.get(header), separator, usual, request);
        return new Layout(separator, names, rows.get(first).number(), header < 0 ? usual : names.size(), warnings);
    }

    /** Between blanks, a unit in brackets belongs to the name before it. */
    private static List<String> names(Rows.Line header, char separator, int usual, Request request) {
        List<String> names = new ArrayList<>();
        for (String field : header.fields()) {
            boolean unit = separator == Rows.BLANKS
                    && !names.isEmpty()
                    && BRACKETED.matcher(field).matches();
            names.add(unit ? names.remove(names.size() - 1) + " " + field : field);
        }
        if (separator == Rows.BLANKS && names.size() != usual) {
            throw request.error(
                    header.number(),
                    "the header has " + names.size() + " names, and the rows have " + usual
                            + " fields; quote names that hold blanks, or start a title with #");
        }
        return names;
    }

    /** Whether a row gives the units of the names in the row above it. */
    private static boolean isUnits(Rows.Line row, Rows.Line above, Request request) {
        List<String> units = contents(row);
        if (numbers(above) > 0
                || above.width() < row.width()
                || contents(above).size()
                        < Math.max(units.size(), Math.min(2, row.fields().size()))) {
            return false;
        }
        List<String> wanted = Stream.of(request.coordinates(), request.values(), List.of("x"))
                .flatMap(List::stream)
                .map(Selection::plain)
                .toList();
        if (units.stream().map(Selection::plain).anyMatch(wanted::contains)) {
            return false;
        }
        long known = units.stream().filter(unit -> UNIT.matcher(unit).matches()).count();
        return 2 * known > units.size()
                || (numbers(row) == 0
                        && (new HashSet<>(units).size() < units.size()
                                || contents(above).stream()
                                        .map(Selection::plain)
                                        .anyMatch(wanted::contains)));
    }

    private static List<String> contents(Rows.Line row) {
        return row.fields().stream().filter(field -> !field.isEmpty()).toList();
    }

    private static long numbers(Rows.Line row) {
        return row.fields().stream().filter(field -> Cell.of(field).isNumber()).count();
    }

    private static long count(Rows.Line row, Cell.Type type) {
        return row.fields().stream()
                .filter(field -> Cell.of(field).type() == type)
                .count();
    }
}
