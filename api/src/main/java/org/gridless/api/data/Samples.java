package org.gridless.api.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.field.Points;

/** Points with none, one or several real values each. NaN marks a missing entry. Immutable. */
public final class Samples {
    private final Points points;
    private final double[][] values;
    private final List<String> names;

    /** One column for each of the values, or none. */
    private final double[][] errors;

    private Samples(Points points, double[][] values, double[][] errors, List<String> names) {
        this.errors = errors;
        this.points = points;
        this.values = values;
        this.names = List.copyOf(names);
    }

    /**
     * A copy of some points and their values. The columns are named x, y, z, and u, or u.0, u.1, ... if there are several.
     *
     * @param values one array a column, each with one entry a point
     */
    public static Samples of(Points points, double[]... values) {
        if (points.dimension() < 1 || points.dimension() > 3) {
            throw new InputException("data", "a point has 1 to 3 coordinates, not " + points.dimension());
        }
        List<String> names = new ArrayList<>(List.of("x", "y", "z").subList(0, points.dimension()));
        double[][] copies = new double[values.length][];
        for (int c = 0; c < values.length; c++) {
            if (values[c].length != points.count()) {
                throw new InputException(
                        "data", "has " + points.count() + " points, but " + values[c].length + " values");
            }
            copies[c] = values[c].clone();
            names.add(values.length == 1 ? "u" : "u." + c);
        }
        return new Samples(points.copy(), copies, new double[0][], names);
    }

    /** The same samples with other names, for the coordinates and then the values. */
    public Samples named(List<String> columnNames) {
        if (columnNames.size() != names.size()) {
            throw new IllegalArgumentException("expected " + names.size() + " names, not " + columnNames.size());
        }
        return new Samples(points, values, errors, columnNames);
    }

    /**
     * The same samples with the standard deviation of each measurement, in the units of its value.
     *
     * @param deviations one array for each column of values, with one entry a point; NaN marks a missing one
     */
    public Samples withErrors(double[]... deviations) {
        if (deviations.length != components() || Stream.of(deviations).anyMatch(column -> column.length != count())) {
            throw new InputException(
                    "data.errors", "needs one deviation for each of the " + (long) count() * components() + " values");
        }
        for (double[] column : deviations) {
            for (int p = 0; p < column.length; p++) {
                if (column[p] < 0) {
                    throw new InputException(
                            "data.errors",
                            "a deviation cannot be negative, as " + column[p] + " is in data row " + (p + 1));
                }
            }
        }
        return new Samples(
                points, values, Stream.of(deviations).map(double[]::clone).toArray(double[][]::new), names);
    }

    /** Whether the values come with their standard deviations. */
    public boolean hasErrors() {
        return errors.length > 0;
    }

    /** A copy of the standard deviations of one column of values; empty if they have none. */
    public double[] errors(int component) {
        return hasErrors() ? errors[component].clone() : new double[0];
    }

    /** The number of coordinates of a point. */
    public int dimension() {
        return points.dimension();
    }

    /** The number of points. */
    public int count() {
        return points.count();
    }

    /** The number of values at a point. */
    public int components() {
        return values.length;
    }

    /** A copy of the points. */
    public Points points() {
        return points.copy();
    }

    /** A copy of one column of values. */
    public double[] values(int component) {
        return values[component].clone();
    }

    /** The name of each coordinate. */
    public List<String> coordinateNames() {
        return names.subList(0, dimension());
    }

    /** The name of each value column. */
    public List<String> valueNames() {
        return names.subList(dimension(), names.size());
    }

    /** The rows whose coordinates, values and errors are all finite. */
    public Samples complete() {
        return finiteIn(
                Stream.of(points.axes(), values, errors).flatMap(Stream::of).toList());
    }

    /** The rows whose coordinates are finite. */
    public Samples located() {
        return finiteIn(List.of(points.axes()));
    }

    private Samples finiteIn(List<double[]> columns) {
        BitSet lacking = new BitSet();
        for (double[] column : columns) {
            for (int p = 0; p < count(); p++) {
                if (!Double.isFinite(column[p])) {
                    lacking.set(p);
                }
            }
        }
        if (lacking.isEmpty()) {
            return this;
        }
        int[] rows = IntStream.range(0, count()).filter(p -> !lacking.get(p)).toArray();
        return new Samples(Points.of(pick(points.axes(), rows)), pick(values, rows), pick(errors, rows), names);
    }

    private static double[][] pick(double[][] columns, int[] rows) {
        return Stream.of(columns)
                .map(column -> Arrays.stream(rows).mapToDouble(p -> column[p]).toArray())
                .toArray(double[][]::new);
    }
}
