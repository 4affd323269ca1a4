package org.gridless.runtime.internal.data;

import static org.gridless.runtime.internal.data.ColumnNames.AXES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.Geographic;
import org.gridless.spi.Spelling;

/** Picks the coordinates and the values among the columns of a file. For one reading. */
public final class Selection {
    private static final int MAX_LISTED = 30;

    private final Request request;
    private final boolean sphere;
    private final Consumer<String> warnings;
    private String roles = "";

    /**
     * Prepares a reading.
     *
     * @param sphere whether the points lie on the sphere, so that a longitude and a latitude are their coordinates
     */
    public Selection(Request request, boolean sphere, Consumer<String> warnings) {
        this.request = request;
        this.sphere = sphere;
        this.warnings = text -> warnings.accept(request.about(text));
    }

    /** After the reading: which column was taken as what. */
    public String roles() {
        return roles;
    }

    /** The file as data: coordinates, and at least one value. */
    public Samples data() {
        List<String> names = Stream.of(request.coordinates(), request.values(), request.errors())
                .flatMap(List::stream)
                .map(ColumnNames::canonical)
                .toList();
        boolean byName = !request.coordinates().isEmpty()
                && !request.values().isEmpty()
                && names.stream().noneMatch(name -> name.matches("\\d+"));
        return data(Sheet.read(request, name -> !byName || names.contains(ColumnNames.canonical(name)), false));
    }

    Samples data(Sheet sheet) {
        List<Sheet.Column> coordinates = chosen(sheet, request.coordinates(), "coordinates");
        List<Sheet.Column> values = chosen(sheet, request.values(), "values");
        List<Sheet.Column> errors = chosen(sheet, request.errors(), "errors");
        if (coordinates.isEmpty() || values.isEmpty()) {
            List<Sheet.Column> rest = unnamed(
                    sheet,
                    Stream.of(coordinates, values, errors).flatMap(List::stream).toList(),
                    coordinates.isEmpty() && values.isEmpty() ? 2 : 1);
            boolean oneIsValue = values.isEmpty();
            if (coordinates.isEmpty()) {
                coordinates = coordinatesAmong(sheet, rest, oneIsValue);
                rest.removeAll(coordinates);
            }
            // A longitude and a latitude may come with both components of a vector.
            if (oneIsValue
                    && rest.size() != 1
                    && !(rest.size() == 2 && degrees(coordinates).size() == 2)) {
                throw unclear(sheet);
            }
            values = oneIsValue ? rest : values;
        }
        Samples samples = withErrors(
                samples(sheet, coordinates, values),
                sheet,
                errors,
                Stream.concat(coordinates.stream(), values.stream()).toList());
        if (samples.complete().count() == 0) {
            throw request.error("has no usable row: each lacks a coordinate or a value");
        }
        return samples;
    }

    /** Adds the deviations of the values: one column for all of them, or one for each. */
    private Samples withErrors(Samples samples, Sheet sheet, List<Sheet.Column> errors, List<Sheet.Column> taken) {
        if (errors.isEmpty()) {
            return samples;
        }
        if (!Collections.disjoint(errors, taken)) {
            throw request.error("a column of errors is also a coordinate or a value")
                    .under("errors");
        }
        if (errors.size() != 1 && errors.size() != samples.components()) {
            throw new InputException(
                    "errors",
                    "needs one column, or one for each of the " + samples.components() + " values, not "
                            + errors.size());
        }
        List<Sheet.Column> used =
                Stream.concat(taken.stream(), errors.stream()).distinct().toList();
        double[][] columns = errors.stream()
                .map(column -> sheet.numbers(column, used, warnings))
                .toArray(double[][]::new);
        roles += errors.stream()
                .map(column -> ", column " + sheet.number(column)
                        + (column.name().isEmpty() ? "" : " " + sheet.label(column)) + " as errors")
                .collect(Collectors.joining());
        try {
            return samples.withErrors(IntStream.range(0, samples.components())
                    .mapToObj(c -> columns[c % columns.length])
                    .toArray(double[][]::new));
        } catch (InputException negative) {
            throw request.error(negative.reason()).under("errors");
        }
    }

    private List<Sheet.Column> coordinatesAmong(Sheet sheet, List<Sheet.Column> rest, boolean oneIsValue) {
        if (!degrees(rest).isEmpty()) {
            return degrees(rest);
        }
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
                .filter(column -> dimension > 1
                        && (sheet.countsRows(column) || ColumnNames.isIdentifier(column.name()))
                        && !named.contains(column))
                .forEach(column -> warnings.accept("column " + sheet.label(column)
                        + (sheet.countsRows(column) ? " only counts" : " seems to label")
                        + " the rows, and is read as data; to leave it out, name the coordinates and values"));
        return named.size() == dimension ? named : byPosition(sheet, rest, dimension);
    }

    /** The first columns, with a warning if their names suggest another order. */
    private List<Sheet.Column> byPosition(Sheet sheet, List<Sheet.Column> rest, int dimension) {
        int before = -1;
        for (int c = 0; c < rest.size() && dimension > 1; c++) {
            int axis = ColumnNames.suggestedAxis(rest.get(c).name());
            if (axis >= 0 && (axis < before || (axis == 0 && c > 0))) {
                warnings.accept("the columns are taken in their order, so that " + sheet.label(rest.get(c))
                        + " is read as " + (c < dimension ? AXES.get(c) : "a value")
                        + "; to change that, name the coordinates and values");
                break;
            }
            before = Math.max(before, axis);
        }
        return List.copyOf(rest.subList(0, dimension));
    }

    /** On the sphere, the columns that are named for longitude and latitude, if both are there. */
    private List<Sheet.Column> degrees(List<Sheet.Column> among) {
        int[] places = Geographic.among(among.stream().map(Sheet.Column::name).toList());
        return sphere ? Arrays.stream(places).mapToObj(among::get).toList() : List.of();
    }

    /**
     * The columns that were not asked for, less those that hold nothing, and the row labels of R and pandas.
     *
     * @param needed how many must remain; a pandas series has its coordinate as the row label
     */
    private List<Sheet.Column> unnamed(Sheet sheet, List<Sheet.Column> taken, int needed) {
        List<Sheet.Column> rest = new ArrayList<>();
        for (Sheet.Column column : sheet.columns()) {
            if (!taken.contains(column) && column.isEmpty()) {
                warnings.accept("column " + sheet.label(column) + " is empty, and is ignored");
            } else if (!taken.contains(column)) {
                rest.add(column);
            }
        }
        if (rest.size() > needed && sheet.holdsRowLabels(rest.get(0))) {
            Sheet.Column labels = rest.remove(0);
            if (labels.firstText().isEmpty() && !sheet.countsRows(labels)) {
                warnings.accept(
                        "column 1 has no name, and is ignored as row labels; to use it, choose it by its number");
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
        if (!request.errors().isEmpty()) {
            throw new InputException("errors", "goes with data, not with a file of points");
        }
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
        if (coordinates.size() < d && d == 2 && !degrees(all).isEmpty()) {
            coordinates = degrees(all);
        }
        if (coordinates.size() < d) {
            List<Sheet.Column> rest = unnamed(sheet, values, d);
            boolean spare = values.isEmpty() && rest.size() == d + Math.max(1, valueNames.size());
            // A scanner's file has the point first, and then its normal, color or intensity.
            boolean scan = rest.size() > d && request.file().toString().matches("(?is).*\\.(xyz\\w*|pts|asc)");
            if (rest.size() != d && !spare && !scan) {
                throw request.error("a point has " + d + " coordinates here ("
                        + Spelling.printable(String.join(", ", coordinateNames)) + "), and its columns are "
                        + list(sheet) + "; name the right ones with coordinates: [...] beside file");
            }
            for (int a = 0; a < d; a++) {
                List<Sheet.Column> named = matching(sheet, rest, List.of(coordinateNames.get(a)));
                if (!named.isEmpty() && !named.get(0).equals(rest.get(a))) {
                    throw request.error("column " + sheet.label(named.get(0)) + " matches a coordinate by name, and the"
                            + " others do not; name them with coordinates: [...] beside file");
                }
            }
            coordinates = byPosition(sheet, rest, d);
            values = spare ? rest.subList(d, rest.size()) : values;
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
        List<Sheet.Column> chosen =
                Stream.concat(coordinates.stream(), values.stream()).toList();
        if (new HashSet<>(chosen).size() < chosen.size()) {
            throw request.error("a column is chosen twice among the coordinates and the values");
        }
        if (coordinates.size() > 3) {
            throw new InputException("coordinates", "a point has 1 to 3 coordinates, not " + coordinates.size());
        }
        List<Sheet.Column> degrees = degrees(chosen);
        List<Sheet.Column> used =
                Stream.concat(degrees.stream(), chosen.stream()).distinct().toList();
        int dimension = degrees.isEmpty() ? coordinates.size() : 2;
        sheet.warnings().forEach(warnings);
        double[][] numbers = used.stream()
                .map(column -> sheet.numbers(column, used, warnings))
                .toArray(double[][]::new);
        Samples samples = Samples.of(
                Points.of(Arrays.copyOf(numbers, dimension)), Arrays.copyOfRange(numbers, dimension, numbers.length));
        List<String> names = new ArrayList<>(samples.coordinateNames());
        names.addAll(samples.valueNames());
        for (int c = 0; c < used.size(); c++) {
            names.set(
                    c, used.get(c).name().isEmpty() ? names.get(c) : used.get(c).name());
        }
        roles = roles(sheet, used, dimension);
        return samples.named(names);
    }

    private String roles(Sheet sheet, List<Sheet.Column> used, int dimension) {
        List<String> axes = dimension == 1
                ? List.of("the coordinate")
                : sphere && dimension == 2 ? List.of("longitude", "latitude") : AXES;
        List<String> parts = new ArrayList<>();
        for (int c = 0; c < Math.min(used.size(), MAX_LISTED); c++) {
            Sheet.Column column = used.get(c);
            parts.add("column " + sheet.number(column) + (column.name().isEmpty() ? "" : " " + sheet.label(column))
                    + " as " + (c < dimension ? axes.get(c) : used.size() > dimension + 1 ? "a value" : "the value"));
        }
        return String.join(", ", parts) + (used.size() > MAX_LISTED ? ", ..." : "");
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

    /** The columns of those names that are there. */
    private List<Sheet.Column> matching(Sheet sheet, List<Sheet.Column> among, List<String> names) {
        List<Sheet.Column> found = new ArrayList<>();
        for (String name : names) {
            List<Sheet.Column> all = List.of();
            // A number is a place, unless a column has that very name.
            for (UnaryOperator<String> spelling :
                    ColumnNames.SPELLINGS.subList(0, name.matches("\\d+") ? 1 : ColumnNames.SPELLINGS.size())) {
                all = !all.isEmpty()
                        ? all
                        : among.stream()
                                .filter(column -> ColumnNames.matches(name, column.name(), spelling))
                                .toList();
            }
            if (all.size() > 1) {
                throw request.error("the name " + Spelling.quote(name) + " is ambiguous: it matches two columns, "
                        + sheet.number(all.get(0)) + " and " + sheet.number(all.get(1)) + "; choose one by its number");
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
