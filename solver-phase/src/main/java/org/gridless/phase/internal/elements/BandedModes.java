package org.gridless.phase.internal.elements;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.HermitianEigen;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.phase.internal.panel.Refiner;

/**
 * The eigenpairs of an assembly, by index. Bisection on the count sets a cluster apart from all other eigenvalues, inverse
 * iteration finds its invariant subspace, and the Rayleigh-Ritz method parts it. Belongs to one thread.
 */
final class BandedModes {
    /** No other eigenvalue may lie within this many widths of a cluster's bracket. */
    private static final double ISOLATION = 30;

    /** Each inverse iteration then gains a factor of 60, and this many reach rounding. */
    private static final int ITERATIONS = 10;

    /** Counts are not trusted closer to an eigenvalue than this share of its size, since they do not pivot. */
    private static final double NARROWEST = 1e-9;

    /** A bracket is cut at this share, so that no round number becomes a shift. */
    private static final double SHARE = 0.4913;

    private final Assembly assembly;
    private final double ceiling;
    private final Run run;
    private final NavigableMap<Double, Integer> counts = new TreeMap<>();

    /** The eigenvalues from one index on, all within a distance of a shift; no other is nearer than the gap. */
    record Cluster(int first, int size, double shift, double gap) {}

    /** An eigenvalue, and its eigenfunction with ∫ w |u|² = 1. */
    record Pair(double value, double[][][] function) {}

    BandedModes(Assembly assembly, double ceiling, Run run) {
        this.assembly = assembly;
        this.ceiling = ceiling;
        this.run = run;
    }

    static NotSolvedException lostToRounding(double lambda) {
        return new NotSolvedException(
                "rounding hides the eigenvalues near " + Refiner.brief(lambda, 6),
                "The continuous spectrum may start there; or the coefficients vary over too many scales, or have a pole");
    }

    int count(double lambda) {
        run.checkpoint("eigenvalues", Double.NaN);
        return counts.computeIfAbsent(lambda, assembly::count);
    }

    /** The cluster that holds an index, which is below the count at the ceiling; {@code spacing} starts the search downward. */
    Cluster around(int index, double spacing) {
        count(ceiling);
        for (double step = spacing; counts.firstEntry().getValue() > index; step *= 4) {
            if (!(step < 1e100)) {
                throw new NotSolvedException(
                        "the eigenvalue of index " + index + " was not found",
                        "The spectrum may be unbounded below; check the coefficients at the ends");
            }
            count(counts.firstKey() - step);
        }
        double high = counts.entrySet().stream()
                .filter(entry -> entry.getValue() > index)
                .findFirst()
                .orElseThrow(() -> lostToRounding(ceiling))
                .getKey();
        double low = Objects.requireNonNull(counts.lowerKey(high));
        counts.headMap(low, false).entrySet().removeIf(entry -> entry.getValue() < index - 1 && entry.getValue() > 0);
        for (int step = 0; ; step++) {
            double width = high - low;
            boolean narrowest = width <= NARROWEST * Math.max(Math.abs(low), 1e-3 * spacing);
            if ((step % 2 == 0 || narrowest) && high + ISOLATION * width <= ceiling && isApart(low, high)) {
                return new Cluster(count(low), count(high) - count(low), low + SHARE * width, ISOLATION * width);
            }
            if (narrowest) {
                return widened(low, high);
            }
            double middle = low + SHARE * width;
            low = count(middle) <= index ? middle : low;
            high = low == middle ? high : middle;
        }
    }

    private boolean isApart(double low, double high) {
        double margin = ISOLATION * (high - low);
        // A count that is known already often shows a neighbor.
        return counts.subMap(low - margin, true, low, true).values().stream()
                                .distinct()
                                .count()
                        == 1
                && counts.subMap(high, true, high + margin, true).values().stream()
                                .distinct()
                                .count()
                        == 1
                && count(high + margin) == count(high)
                && count(low - margin) == count(low);
    }

    /** Takes in the neighbors that are too close to count, until the cluster stands apart. */
    private Cluster widened(double low, double high) {
        double middle = low + SHARE * (high - low);
        for (double radius = high - low; middle + (2 * ISOLATION + 1) * radius <= ceiling; radius *= 2) {
            if (count(middle - radius) == count(middle - (2 * ISOLATION + 1) * radius)
                    && count(middle + radius) == count(middle + (2 * ISOLATION + 1) * radius)) {
                int first = count(middle - radius);
                return new Cluster(first, count(middle + radius) - first, middle, 2 * ISOLATION * radius);
            }
        }
        throw lostToRounding(middle);
    }

    /** The eigenpairs of a cluster in ascending order. The same cluster always gives the same functions. */
    static List<Pair> of(Assembly assembly, Cluster cluster, Run run) {
        SplittableRandom random = new SplittableRandom(1);
        List<double[][][]> basis = new ArrayList<>();
        for (int k = 0; k < cluster.size(); k++) {
            double[][][] u = new double[assembly.parts][assembly.elements.size()][];
            Stream.of(u)
                    .forEach(part -> Arrays.setAll(
                            part,
                            e -> random.doubles((long) LobattoShapes.COUNT * assembly.channels, -1, 1)
                                    .toArray()));
            basis.add(u);
        }
        Consumer<List<double[][][]>> inverse = assembly.inverse(cluster.shift());
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            basis.replaceAll(assembly::weigh);
            inverse.accept(basis);
            for (int k = 0; k < basis.size(); k++) {
                run.checkpoint("eigenfunctions", Double.NaN);
                orthonormalize(assembly, basis.get(k), basis.subList(0, k));
            }
        }
        HermitianEigen ritz = HermitianEigen.of(projected(assembly, basis, cluster.shift()), share -> {});
        List<Pair> pairs = new ArrayList<>();
        for (int k = 0; k < basis.size(); k++) {
            if (!(Math.abs(ritz.values()[k]) <= cluster.gap() / 2)) {
                throw lostToRounding(cluster.shift());
            }
            double[][][] u =
                    new double[assembly.parts][assembly.elements.size()][LobattoShapes.COUNT * assembly.channels];
            for (int j = 0; j < basis.size(); j++) {
                add(ritz.vectors().get(j, k), basis.get(j), u);
            }
            pairs.add(new Pair(cluster.shift() + ritz.values()[k], u));
        }
        return pairs;
    }

    private static void orthonormalize(Assembly assembly, double[][][] u, List<double[][][]> others) {
        for (int pass = 0; pass < 2 && !others.isEmpty(); pass++) {
            double[][][] weighted = assembly.weigh(u);
            others.forEach(other -> add(dot(other, weighted).times(-1), other, u));
        }
        double factor = 1 / Math.sqrt(dot(u, assembly.weigh(u)).re());
        Stream.of(u).forEach(part -> Arrays.setAll(part, e -> Vectors.times(factor, part[e])));
    }

    /** The Hermitian product that a real bilinear form on the parts gives. */
    private static Complex sesquilinear(int parts, ToDoubleBiFunction<Integer, Integer> form) {
        return parts == 1
                ? Complex.of(form.applyAsDouble(0, 0))
                : new Complex(
                        form.applyAsDouble(0, 0) + form.applyAsDouble(1, 1),
                        form.applyAsDouble(0, 1) - form.applyAsDouble(1, 0));
    }

    private static Complex dot(double[][][] u, double[][][] v) {
        return sesquilinear(
                u.length,
                (a, b) -> IntStream.range(0, u[a].length)
                        .mapToDouble(e -> Vectors.dot(u[a][e], v[b][e]))
                        .sum());
    }

    /** Adds a multiple of u to v. */
    static void add(Complex factor, double[][][] u, double[][][] v) {
        for (int part = 0; part < u.length; part++) {
            for (int e = 0; e < u[part].length; e++) {
                Vectors.add(factor.re(), u[part][e], v[part][e]);
                if (u.length == 2) {
                    Vectors.add((2 * part - 1) * factor.im(), u[1 - part][e], v[part][e]);
                }
            }
        }
    }

    /** K - shift M on an orthonormal basis. It is summed from values and slopes, in which nothing cancels on a short element. */
    private static ComplexMatrix projected(Assembly assembly, List<double[][][]> basis, double shift) {
        int size = basis.size();
        ComplexMatrix matrix = new ComplexMatrix(size, size);
        for (int e = 0; e < assembly.elements.size(); e++) {
            Element element = assembly.elements.get(e);
            double[][][][] samples = new double[size][assembly.parts][][];
            for (int k = 0; k < size * assembly.parts; k++) {
                samples[k % size][k / size] = element.atPoints(basis.get(k % size)[k / size][e]);
            }
            for (int k = 0; k < size * size; k++) {
                double[][][] u = samples[k / size];
                double[][][] v = samples[k % size];
                matrix.add(
                        k / size,
                        k % size,
                        sesquilinear(
                                assembly.parts,
                                (a, b) -> element.kinetic(u[a], v[b])
                                        + element.potential(u[a], v[b])
                                        - shift * element.weight(u[a], v[b])));
            }
        }
        for (int k = 0; k < size * size; k++) {
            double[][][] u = basis.get(k / size);
            double[][][] v = basis.get(k % size);
            matrix.add(k / size, k % size, sesquilinear(assembly.parts, (a, b) -> assembly.atEnds(u[a], v[b])));
        }
        return matrix;
    }
}
