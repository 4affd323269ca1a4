package org.gridless.numerics.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.Memory;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.RawStore;

/**
 * The eigenpairs of K x = λ M x nearest to a shift, for matrices that are not symmetric: the band Arnoldi method (Ruhe, 1979)
 * on (K + shift M)⁻¹M. Belongs to one thread.
 */
final class Arnoldi {
    /** The highest multiplicity that is sure to be found: a double eigenvalue of complex equations, and a margin. */
    private static final int BLOCK = 6;

    /** Of a pair, relative to its eigenvalue of the inverse. */
    private static final double RESIDUAL = 1e-9;

    private final UnaryOperator<double[]> operator;
    private final int n;
    private final double shift;
    private final Run run;

    /** Orthonormal vectors, and the operator's columns in that basis. */
    private final List<double[]> basis = new ArrayList<>();

    private final List<double[]> columns = new ArrayList<>();

    /** Takes what solves with K + shift M. */
    Arnoldi(UnaryOperator<double[]> inverse, Csr mass, double shift, Run run) {
        operator = x -> inverse.apply(mass.times(x, run));
        n = mass.columns();
        this.shift = shift;
        this.run = run;
    }

    /** So many pairs, nearest first. */
    List<Eigenpairs.Pair> nearest(int count) {
        int most = Math.min(n - BLOCK, 8 * count + 60 * BLOCK);
        Memory.require(8.0 * n * (most + 2 * count), "the eigenfunctions", "Ask for fewer, or use fewer nodes.");
        SplittableRandom random = new SplittableRandom(1);
        for (int k = 0; k < BLOCK; k++) {
            append(operator.apply(random.doubles(n, -1, 1).toArray()));
        }
        for (int next = Math.min(most, 3 * count + 6 * BLOCK); columns.size() < most; ) {
            run.checkpoint("iterating on eigenfunctions", Double.NaN);
            columns.add(append(operator.apply(basis.get(columns.size()))));
            if (columns.size() == next) {
                Optional<List<Eigenpairs.Pair>> pairs = converged(count);
                if (pairs.isPresent()) {
                    return pairs.get();
                }
                next = Math.min(most, next + BLOCK + next / 4);
            }
        }
        throw new NotSolvedException(
                NotSolvedException.Shortage.NODES,
                "the eigenvalues did not settle",
                "Ask for fewer, or use more nodes.");
    }

    /** Adds what is new in a vector to the basis, and returns its coordinates. */
    private double[] append(double[] x) {
        double[] coordinates = new double[basis.size() + 1];
        for (int k = 0; k < 2 * basis.size(); k++) {
            int j = k % basis.size();
            double share = Vectors.dot(basis.get(j), x);
            Vectors.add(-share, basis.get(j), x);
            coordinates[j] += share;
        }
        coordinates[basis.size()] = Vectors.norm(x);
        basis.add(Vectors.times(1 / Vectors.norm(x), x));
        return coordinates;
    }

    private Optional<List<Eigenpairs.Pair>> converged(int count) {
        int m = columns.size();
        double scale = Vectors.norm(columns.get(0));
        double[][] rows = new double[basis.size()][m];
        for (int j = 0; j < m; j++) {
            for (int i = 0; i < columns.get(j).length; i++) {
                rows[i][j] = columns.get(j)[i] / scale;
            }
        }
        Eigenvalue<Double> small = Eigenvalue.R064.make(m, false);
        small.decompose(RawStore.wrap(Arrays.copyOf(rows, m)));
        List<Eigenvalue.Eigenpair> ritz = small.getEigenpairs().stream()
                .sorted(Comparator.comparingDouble(pair -> -pair.value.norm()))
                .limit(count)
                .toList();
        List<Eigenpairs.Pair> pairs = new ArrayList<>();
        for (Eigenvalue.Eigenpair pair : ritz) {
            double[] re = IntStream.range(0, m)
                    .mapToDouble(i -> pair.vector.get(i).getReal())
                    .toArray();
            double[] im =
                    IntStream.range(0, m).mapToDouble(i -> pair.vector.get(i).i).toArray();
            double allowed = RESIDUAL * pair.value.norm() * Math.hypot(Vectors.norm(re), Vectors.norm(im));
            if (!IntStream.range(m, rows.length)
                    .allMatch(i -> Math.hypot(Vectors.dot(rows[i], re), Vectors.dot(rows[i], im)) <= allowed)) {
                return Optional.empty();
            }
            double square = scale * pair.value.norm() * pair.value.norm();
            pairs.add(new Eigenpairs.Pair(
                    new Complex(pair.value.getReal() / square - shift, -pair.value.i / square),
                    combined(re),
                    combined(im)));
        }
        return Optional.of(pairs);
    }

    private double[] combined(double[] coordinates) {
        double[] x = new double[n];
        IntStream.range(0, coordinates.length).forEach(i -> Vectors.add(coordinates[i], basis.get(i), x));
        return x;
    }
}
