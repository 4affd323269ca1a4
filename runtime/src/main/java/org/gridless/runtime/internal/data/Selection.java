package org.gridless.runtime.internal.data;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Points;
import org.gridless.spi.Spelling;

/** Picks the coordinates and the values among the columns of a file. For one reading. */
public final class Selection {
    private static final List<String> AXES = List.of("x", "y", "z");
    private static final int MAX_LISTED = 30;

    private final Request request;
    private final Consumer<String> warnings;

    public Selection(Request request, Consumer<String> warnings) {
        this.request = request;
        this.warnings =
                text -> warnings.accept(Spelling.printable(request.file().toString()) + ": " + text);
    }

    /** A name without its letter case and stray spaces. */
    static String plain(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .replaceAll("\\s+", "")
                .toLowerCase(Locale.ROOT);
    }

    /** The file as data: coordinates, and at least one value. */
    public Samples data() {
        List<String> names = Stream.concat(request.coordinates().stream(), request.values().stream())
                .map(Selection::plain)
                .toList();
        boolean byName = !request.coordinates().isEmpty()
                && !request.values().isEmpty()
                && names.stream().noneMatch(name -> name.matches("\\d+"));
        Sheet sheet = Sheet.read(request, name -> !byName || names.contains(plain(name)), false);
        List<Sheet.Column> coordinates = chosen(sheet, request.coordinates(), "coordinates");
        List<Sheet.Column> values = chosen(sheet, request.values(), "values");
        if (coordinates.isEmpty() || values.isEmpty()) {
            List<Sheet.Column> rest = unnamed(
                    sheet, Stream.concat(coordinates.stream(), values.stream()).toList());
            if (coordinates.isEmpty()) {
                coordinates = coordinatesAmong(sheet, rest, values.isEmpty());
                rest.removeAll(coordinates);
            }
            if (values.isEmpty() && rest.size() != 1) {
                throw unclear(sheet);
            }
            values = values.isEmpty() ? rest : values;
        }
        Samples samples = samples(sheet, coordinates, values);
        if (samples.complete().count() == 0) {
            throw request.error("has no usable row: each lacks a coordinate or a value");
        }
        return samples;
    }

    private List<Sheet.Column> coordinatesAmong(Sheet sheet, List<Sheet.Column> rest, boolean oneIsValue) {
        int dimension = rest.size() - (oneIsValue ? 1 : 0);
        for (int d = Math.min(dimension, 3); !oneIsValue && d >= 2; d--) {
            List<Sheet.Column> named = matching(sheet, rest, AXES.subList(0, d));
            if (named.size() == d) {
                return named;
            }
        }
        if (dimension < 1 || dimension > 3) {
            throw unclear(sheet);
        }
        List<Sheet.Column> named = matching(sheet, rest, AXES.subList(0, dimension));
        rest.stream()
                .filter(column -> dimension > 1 && sheet.countsRows(column) && !named.contains(column))
                .forEach(
                        column -> warnings.accept(
                                "column " + sheet.label(column)
                                        + " only counts the rows, and is read as data; to leave it out, name the coordinates and values"));
        return named.size() == dimension ? named : List.copyOf(rest.subList(0, dimension));
    }

    /** The columns that were not asked for, less those that hold nothing, and the unnamed row numbers of R and pandas. */
    private List<Sheet.Column> unnamed(Sheet sheet, List<Sheet.Column> taken) {
        boolean header =
                sheet.columns().stream().anyMatch(column -> !column.name().isEmpty());
        List<Sheet.Column> rest = new ArrayList<>();
        for (Sheet.Column column : sheet.columns()) {
            boolean index = header
                    && column.name().isEmpty()
                    && sheet.countsRows(column)
                    && sheet.columns().size() > 2;
            if (taken.contains(column)) {
                continue;
            }
            if (column.isEmpty() || index) {
                warnings.accept("column " + sheet.label(column) + (index ? " counts the rows" : " is empty")
                        + ", and is ignored");
            } else {
                rest.add(column);
            }
        }
        return rest;
    }

    /**
     * The file as points, whose columns are found by these names, by x, y, z, or else by position. Rows that lack a
     * coordinate are skipped.
     *
     * @param valueNames values that are read too, if the file has them all
     */
    public Samples points(List<String> coordinateNames, List<String> valueNames) {
        int d = coordinateNames.size();
        Sheet sheet = Sheet.read(request, name -> true, d == 1);
        List<Sheet.Column> all = sheet.columns();
        List<Sheet.Column> coordinates = chosen(sheet, request.coordinates(), "coordinates");
        if (!coordinates.isEmpty() && coordinates.size() != d) {
            throw new InputException(
                    "coordinates", "a point has " + d + " coordinates here, not " + coordinates.size());
        }
        List<Sheet.Column> values = request.values().isEmpty()
                ? matching(sheet, all, valueNames)
                : chosen(sheet, request.values(), "values");
        for (List<String> names : List.of(coordinateNames, AXES.subList(0, d))) {
            coordinates = coordinates.size() == d ? coordinates : matching(sheet, all, names);
        }
        if (coordinates.size() < d) {
            List<Sheet.Column> rest = unnamed(sheet, values);
            boolean spare = values.isEmpty() && rest.size() == d + Math.max(1, valueNames.size());
            if (rest.size() != d && !spare) {
                throw request.error("a point has " + d + " coordinates here ("
                        + Spelling.printable(String.join(", ", coordinateNames)) + "), and its columns are "
                        + list(sheet) + "; name the right ones with coordinates: [...] beside file");
            }
            coordinates = rest.subList(0, d);
            values = spare ? rest.subList(d, rest.size()) : values;
            for (int a = 0; a < d; a++) {
                List<Sheet.Column> named = matching(sheet, rest, List.of(coordinateNames.get(a)));
                if (!named.isEmpty() && !named.get(0).equals(rest.get(a))) {
                    throw request.error("column " + sheet.label(named.get(0)) + " matches a coordinate by name, and the"
                            + " others do not; name them with coordinates: [...] beside file");
                }
            }
        }
        boolean usable = values.size() == valueNames.size() && Collections.disjoint(values, coordinates);
        Samples samples = samples(sheet, coordinates, usable ? values : List.of());
        Samples located = samples.located();
        int skipped = samples.count() - located.count();
        if (located.count() == 0) {
            throw request.error("has no usable row: each lacks a coordinate");
        }
        if (skipped > 0) {
            warnings.accept(skipped + (skipped == 1 ? " row" : " rows") + " skipped: a coordinate is missing");
        }
        return located;
    }

    private Samples samples(Sheet sheet, List<Sheet.Column> coordinates, List<Sheet.Column> values) {
        List<Sheet.Column> used =
                Stream.concat(coordinates.stream(), values.stream()).toList();
        if (new HashSet<>(used).size() < used.size()) {
            throw request.error("a column is chosen twice among the coordinates and the values");
        }
        if (coordinates.size() > 3) {
            throw new InputException("coordinates", "a point has 1 to 3 coordinates, not " + coordinates.size());
        }
        sheet.warnings().forEach(warnings);
        double[][] numbers = used.stream()
                .map(column -> sheet.numbers(column, used, warnings))
                .toArray(double[][]::new);
        Samples samples = Samples.of(
                Points.of(Arrays.copyOf(numbers, coordinates.size())),
                Arrays.copyOfRange(numbers, coordinates.size(), numbers.length));
        List<String> names = new ArrayList<>(samples.coordinateNames());
        names.addAll(samples.valueNames());
        for (int c = 0; c < used.size(); c++) {
            names.set(
                    c, used.get(c).name().isEmpty() ? names.get(c) : used.get(c).name());
        }
        return samples.named(names);
    }

    /** The columns that the user asked for, each by its name or else its number. */
    private List<Sheet.Column> chosen(Sheet sheet, List<String> wanted, String key) {
        List<Sheet.Column> found = new ArrayList<>();
        for (String name : wanted) {
            List<Sheet.Column> named = matching(sheet, sheet.columns(), List.of(name));
            int number = name.matches("\\d{1,6}") ? Integer.parseInt(name) : 0;
            if (named.isEmpty() && (number < 1 || number > sheet.columns().size())) {
                String hint = Spelling.nearest(
                                name,
                                sheet.columns().stream().map(Sheet.Column::name).toList())
                        .map(near -> "; did you mean " + Spelling.quote(near) + "?")
                        .orElse(".");
                throw request.error("unknown column " + Spelling.quote(name) + hint + " The columns are " + list(sheet))
                        .under(key);
            }
            found.add(named.isEmpty() ? sheet.columns().get(number - 1) : named.get(0));
        }
        return found;
    }

    /** The columns of those names that are there; an exact match comes first. */
    private List<Sheet.Column> matching(Sheet sheet, List<Sheet.Column> among, List<String> names) {
        List<Sheet.Column> found = new ArrayList<>();
        for (String name : names) {
            List<Sheet.Column> exact =
                    among.stream().filter(c -> c.name().equals(name)).toList();
            List<Sheet.Column> all = exact.isEmpty()
                    ? among.stream()
                            .filter(c -> plain(c.name()).equals(plain(name)))
                            .toList()
                    : exact;
            if (all.size() > 1) {
                throw request.error("the name " + Spelling.quote(name) + " is ambiguous: it matches two columns, "
                        + (sheet.columns().indexOf(all.get(0)) + 1) + " and "
                        + (sheet.columns().indexOf(all.get(1)) + 1)
                        + "; choose one by its number");
            }
            found.addAll(all);
        }
        return found;
    }

    private InputException unclear(Sheet sheet) {
        return request.error("its columns are " + list(sheet) + ", and it takes 1 to 3 coordinates and a value;"
                + " say which, as in {file: ..., coordinates: [a, b], values: c}");
    }

    private static String list(Sheet sheet) {
        return sheet.columns().stream().limit(MAX_LISTED).map(sheet::label).collect(Collectors.joining(", "))
                + (sheet.columns().size() > MAX_LISTED ? ", ..." : "");
    }
}
