package org.gridless.numerics.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.KrylovSpace;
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

    /** Takes what solves with K + shift M. */
    Arnoldi(UnaryOperator<double[]> inverse, Csr mass, double shift, Run run) {
        operator = x -> {
            run.checkpoint("iterating on eigenfunctions", Double.NaN);
            return inverse.apply(mass.times(x, run));
        };
        n = mass.columns();
        this.shift = shift;
    }

    /** So many pairs, nearest first. */
    List<Eigenpairs.Pair> nearest(int count) {
        int most = Math.min(n - BLOCK, 8 * count + 60 * BLOCK);
        Memory.require(8.0 * n * (most + 2 * count), "the eigenfunctions", "Ask for fewer, or use fewer nodes.");
        // Starting from images leaves out the null space of a singular M.
        KrylovSpace space = new KrylovSpace(
                vectors -> Arrays.stream(vectors).map(operator).toArray(double[][]::new),
                n,
                BLOCK,
                operator,
                Optional.empty());
        for (int size = Math.min(most, 3 * count + 6 * BLOCK); ; size = Math.min(most, size + BLOCK + size / 4)) {
            space.grow(size);
            Optional<List<Eigenpairs.Pair>> pairs = converged(space, size, count);
            if (pairs.isPresent()) {
                return pairs.get();
            }
            if (size == most) {
                throw new NotSolvedException(
                        NotSolvedException.Shortage.NODES,
                        "the eigenvalues did not settle",
                        "Ask for fewer, or use more nodes.");
            }
        }
    }

    private Optional<List<Eigenpairs.Pair>> converged(KrylovSpace space, int m, int count) {
        double[][] vectors = space.basis();
        double scale = Vectors.norm(space.column(0));
        double[][] rows = new double[vectors.length][m];
        for (int j = 0; j < m; j++) {
            for (int i = 0; i < space.column(j).length; i++) {
                rows[i][j] = space.column(j)[i] / scale;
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
                    Vectors.combination(re, vectors),
                    Vectors.combination(im, vectors)));
        }
        return Optional.of(pairs);
    }
}
