package org.gridless.numerics.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Eigenpair;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.LowestModes;

/**
 * The lowest eigenpairs of K x = λ M x.
 *
 * @param inverse solves with K + shift M
 * @param shift minus a number below all eigenvalues
 * @param symmetric whether both matrices are, and K + shift M is definite
 * @param units of each unknown, in which an unsymmetric problem is solved
 */
public record Eigenpairs(
        UnaryOperator<double[]> inverse, Csr mass, double shift, boolean symmetric, double[] units, Run run) {
    /** Eigenvalues that differ by this share of their distance from the shift are copies of one. */
    private static final double SAME = 1e-6;

    /** A vector of which less than this share is new adds no eigenfunction. */
    private static final double NEW = 1e-3;

    /** Off the real axis the nearest eigenvalues need not be the lowest, so this many more are found. */
    private static final int MARGIN = 4;

    /** Unknowns that a mode needs to be resolved at all. */
    private static final int UNKNOWNS_A_MODE = 8;

    /** An eigenvalue with its vector. */
    public record Pair(Complex value, double[] re, double[] im) implements Eigenpair {}

    /** For symmetric matrices, where the inverse is of a definite one. */
    public static Eigenpairs ofSymmetric(UnaryOperator<double[]> inverse, Csr mass, double shift, Run run) {
        return new Eigenpairs(inverse, mass, shift, true, new double[0], run);
    }

    /** For any matrices, given K + shift M. */
    public static Eigenpairs of(Csr shifted, SolverContext solver, Csr mass, double shift, Run run) {
        return new Eigenpairs(solver.of(shifted), mass, shift, false, Balancing.units(shifted, solver.scales()), run);
    }

    /** So many, by increasing real part. Each vector has |x* M x| = 1, and its largest entry is positive. */
    public List<Pair> lowest(int count) {
        return ascending(found(count), count).map(this::normalized).toList();
    }

    /**
     * The same for complex equations, whose unknowns are real and imaginary parts in turn. Each vector is then in that
     * order too, and real. The real matrices have each eigenvalue and its conjugate, of which only one counts.
     */
    public List<Pair> lowestOfComplex(int count) {
        List<Pair> kept = new ArrayList<>();
        for (Pair pair : found(2 * count)) {
            double[] x = pair.re.clone();
            Vectors.add(1, timesI(pair.im), x);
            for (Pair other : kept) {
                if (Math.hypot(other.value.re() - pair.value.re(), other.value.im() - pair.value.im())
                        <= SAME * Math.abs(pair.value.re() + shift)) {
                    Stream.of(other.re, timesI(other.re))
                            .forEach(y -> Vectors.add(-Vectors.dot(y, x) / Vectors.dot(y, y), y, x));
                }
            }
            if (Vectors.norm(x) > NEW * Math.hypot(Vectors.norm(pair.re), Vectors.norm(pair.im))) {
                kept.add(new Pair(pair.value, inPhase(x), new double[x.length]));
            }
        }
        if (kept.size() < count) {
            throw new NotSolvedException("the eigenvalues did not settle", "Ask for another number of them.");
        }
        return ascending(kept, count).map(this::normalized).toList();
    }

    /** A complex vector, turned so that its largest entry is real. A real mode is then real throughout. */
    private static double[] inPhase(double[] x) {
        int top = 2
                * IntStream.range(0, x.length / 2)
                        .reduce((i, j) ->
                                Math.hypot(x[2 * j], x[2 * j + 1]) > Math.hypot(x[2 * i], x[2 * i + 1]) ? j : i)
                        .orElseThrow();
        double angle = Math.atan2(x[top + 1], x[top]);
        double[] turned = Vectors.times(Math.cos(angle), x);
        Vectors.add(-Math.sin(angle), timesI(x), turned);
        return turned;
    }

    private static double[] timesI(double[] x) {
        return IntStream.range(0, x.length)
                .mapToDouble(i -> i % 2 == 0 ? -x[i + 1] : x[i - 1])
                .toArray();
    }

    private List<Pair> found(int count) {
        if (UNKNOWNS_A_MODE * (count + 1) > mass.rows()) {
            throw new NotSolvedException(
                    NotSolvedException.Shortage.NODES,
                    mass.rows() + " unknowns cannot resolve " + count + " modes",
                    "Add nodes, or ask for fewer.");
        }
        return symmetric
                ? new LowestModes(inverse, mass, shift, run)
                        .lowest(count).stream()
                                .map(mode ->
                                        new Pair(Complex.of(mode.eigenvalue()), mode.shape(), new double[mass.rows()]))
                                .toList()
                : balanced(count + MARGIN);
    }

    private List<Pair> balanced(int count) {
        double[] reciprocals = Arrays.stream(units).map(unit -> 1 / unit).toArray();
        Csr scaled = mass.transposed().scaled(units).transposed().scaled(reciprocals);
        return new Arnoldi(b -> Vectors.times(reciprocals, inverse.apply(Vectors.times(units, b))), scaled, shift, run)
                .nearest(count).stream()
                        .map(pair -> new Pair(pair.value, Vectors.times(units, pair.re), Vectors.times(units, pair.im)))
                        .toList();
    }

    /** Two conjugates stand in a fixed order, whatever rounding does to their real parts. */
    private static Stream<Pair> ascending(List<Pair> pairs, int count) {
        return pairs.stream()
                .sorted(Comparator.comparingDouble(pair -> pair.value.re() + SAME * pair.value.im()))
                .limit(count);
    }

    private Pair normalized(Pair pair) {
        int top = IntStream.range(0, pair.re.length)
                .reduce((i, j) -> Math.hypot(pair.re[j], pair.im[j]) > Math.hypot(pair.re[i], pair.im[i]) ? j : i)
                .orElseThrow();
        double square = Vectors.dot(pair.re, mass.times(pair.re, run)) + Vectors.dot(pair.im, mass.times(pair.im, run));
        double scale = 1 / (Math.sqrt(Math.abs(square)) * Math.hypot(pair.re[top], pair.im[top]));
        double[] re = Vectors.times(scale * pair.re[top], pair.re);
        double[] im = Vectors.times(scale * pair.re[top], pair.im);
        Vectors.add(scale * pair.im[top], pair.im, re);
        Vectors.add(-scale * pair.im[top], pair.re, im);
        return new Pair(pair.value, re, im);
    }
}
