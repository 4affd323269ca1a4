package org.gridless.testkit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.NumericsPlugin;
import org.gridless.runtime.Gridless;

/** Plain arithmetic for the contracts, which shares no code with what they test. */
final class Checks {
    private Checks() {}

    /** By central differences of order 4. */
    static double derivative(DoubleUnaryOperator f, double x, double h) {
        return (8 * (f.applyAsDouble(x + h) - f.applyAsDouble(x - h))
                        - (f.applyAsDouble(x + 2 * h) - f.applyAsDouble(x - 2 * h)))
                / (12 * h);
    }

    static Points scattered(int dimension, int count, double from, double to) {
        SplittableRandom random = new SplittableRandom(dimension);
        double[][] axes = new double[dimension][];
        Arrays.setAll(axes, a -> random.doubles(count, from, to).toArray());
        return Points.of(axes);
    }

    /** A grid on an interval or a box whose ranges differ, so that a missing scale factor shows. */
    static Nodes grid(int dimension) {
        int side = dimension == 1 ? 13 : 7;
        Points points = new Points(dimension);
        for (int k = 0; k < Math.pow(side, dimension); k++) {
            double[] point = {0.25 + 1.5 * (k % side) / (side - 1), -0.5 + 1.25 * Math.floorDiv(k, side) / (side - 1)};
            points.add(Arrays.copyOf(point, dimension));
        }
        return Nodes.of(dimension == 1 ? Domain.interval(0.25, 1.75) : Domain.box(0.25, 1.75, -0.5, 0.75), points)
                .withSpacing(Field.constant(1.5 / (side - 1)));
    }

    /** Those node sets that a part does not refuse, of which there must be one. */
    static List<Nodes> accepted(List<Nodes> offered, Consumer<Nodes> part) {
        List<Nodes> accepted = new ArrayList<>();
        List<String> reasons = new ArrayList<>();
        for (Nodes nodes : offered) {
            try {
                part.accept(nodes);
                accepted.add(nodes);
            } catch (InputException refusal) {
                reasons.add(refusal.reason());
            }
        }
        if (accepted.isEmpty()) {
            throw new AssertionError("every set of nodes was refused, so override nodes(): " + reasons);
        }
        return accepted;
    }

    static double[] monomial(Partial power, Points x) {
        int[] exponents = {power.x(), power.y(), power.z()};
        double[] values = new double[x.count()];
        Arrays.setAll(
                values,
                p -> IntStream.range(0, x.dimension())
                        .mapToDouble(a -> Math.pow(x.axis(a)[p], exponents[a]))
                        .reduce(1, (a, b) -> a * b));
        return values;
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    static double distance(double[] a, double[] b) {
        return norm(IntStream.range(0, a.length).mapToDouble(i -> a[i] - b[i]).toArray());
    }

    /** What is left of a vector beside an orthonormal frame. */
    static double[] beside(List<double[]> frame, double[] vector) {
        double[] rest = vector.clone();
        for (int pass = 0; pass < 2; pass++) {
            for (double[] unit : frame) {
                double along = dot(unit, rest);
                Arrays.setAll(rest, i -> rest[i] - along * unit[i]);
            }
        }
        return rest;
    }

    /** Adds a vector to an orthonormal frame, unless it depends on it. */
    static void extend(List<double[]> frame, double[] vector) {
        double[] rest = beside(frame, vector);
        double length = norm(rest);
        if (length > 1e-10 * norm(vector)) {
            frame.add(Arrays.stream(rest).map(v -> v / length).toArray());
        }
    }

    /** Whether a symmetric matrix has no negative eigenvalue, beyond rounding, on the complement of a frame. */
    static boolean isPositiveBeside(double[][] matrix, List<double[]> frame) {
        int n = matrix.length;
        double shift = 1e-11 * Arrays.stream(matrix).mapToDouble(Checks::norm).sum();
        double[][] half = Arrays.stream(matrix).map(row -> beside(frame, row)).toArray(double[][]::new);
        double[][] a = new double[n][];
        Arrays.setAll(
                a,
                j -> beside(
                        frame, Arrays.stream(half).mapToDouble(row -> row[j]).toArray()));
        for (int k = 0; k < n; k++) {
            double pivot = a[k][k] + shift;
            if (!(pivot > 0)) {
                return false;
            }
            for (int i = k + 1; i < n; i++) {
                for (int j = k + 1; j < n; j++) {
                    a[i][j] -= a[i][k] * a[k][j] / pivot;
                }
            }
        }
        return true;
    }

    /** The stock parts that belong to no family. */
    static Gridless core() {
        return Gridless.of(List.of(new NumericsPlugin()));
    }
}
