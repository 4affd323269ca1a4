package org.gridless.meshless.internal.elasticity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.dense.Spectrum;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.sparse.Memory;

/** The lowest vibrations, by the band Lanczos method (Ruhe, 1979) on (K + shift M)⁻¹M, with full orthogonalization. */
final class Modes {
    /** Above the usual multiplicities, so that no copy of a repeated frequency is missed. */
    private static final int BLOCK = 6;

    private static final double RESIDUAL = 1e-7;

    private final Csr mass;
    private final ElasticScheme.Shifted shifted;
    private final Run run;

    /** Orthonormal under M; their products with M; and the operator's columns in that basis. */
    private final List<double[]> basis = new ArrayList<>();

    private final List<double[]> weighted = new ArrayList<>();
    private final List<double[]> columns = new ArrayList<>();

    /** The square of an angular frequency, and its unknowns, of unit mass. */
    record Pair(double square, double[] shape) {}

    Modes(ElasticScheme scheme, Run run) {
        mass = scheme.mass();
        shifted = scheme.shifted();
        this.run = run;
    }

    /** The lowest ones, of which the first few are known to be rigid. */
    List<Pair> lowest(int count, int rigid) {
        int n = mass.rows();
        int block = BLOCK + rigid;
        if (8 * count + 2 * block > n) {
            throw new NotSolvedException(
                    n + " unknowns cannot resolve " + count + " modes", NodeLayout.MORE_NODES + ", or ask for fewer.");
        }
        Memory.require(16.0 * n * (4 * count + 12 * block), "the modes", "Ask for fewer, or use fewer nodes.");
        SplittableRandom random = new SplittableRandom(1);
        for (int k = 0; k < block; k++) {
            append(shifted.inverse().apply(mass.times(random.doubles(n, -1, 1).toArray())));
        }
        for (int next = 2 * count + 2 * block; basis.size() < Math.min(n, 20 * count + 100 * block); ) {
            run.checkpoint("finding modes", Double.NaN);
            columns.add(append(shifted.inverse().apply(weighted.get(columns.size()))));
            if (columns.size() == next) {
                Optional<List<Pair>> pairs = converged(count, rigid);
                if (pairs.isPresent()) {
                    return pairs.get();
                }
                next += block + next / 8;
            }
        }
        throw new NotSolvedException("the modes did not converge", NodeLayout.MORE_NODES + ", or ask for fewer.");
    }

    /** Adds what is new in a vector to the basis, and returns its coordinates. */
    private double[] append(double[] x) {
        double[] coordinates = new double[basis.size() + 1];
        for (int k = 0; k < 2 * basis.size(); k++) {
            int j = k % basis.size();
            double share = Vectors.dot(weighted.get(j), x);
            Vectors.add(-share, basis.get(j), x);
            coordinates[j] += share;
        }
        double scale = Vectors.largest(x);
        double[] unit = Vectors.times(1 / scale, x);
        double[] image = mass.times(unit, run);
        double length = Math.sqrt(Vectors.dot(unit, image));
        coordinates[basis.size()] = scale * length;
        basis.add(Vectors.times(1 / length, unit));
        weighted.add(Vectors.times(1 / length, image));
        return coordinates;
    }

    private Optional<List<Pair>> converged(int count, int rigid) {
        int m = columns.size();
        double scale = columns.get(0)[0];
        double[][] rows = new double[basis.size()][m];
        for (int j = 0; j < m; j++) {
            for (int i = j; i < columns.get(j).length; i++) {
                rows[i][j] = columns.get(j)[i] / scale;
            }
        }
        // The unit vectors turn into the eigenvectors, and the rows beyond the square into the residuals.
        double[][] vectors = new double[basis.size()][];
        Arrays.setAll(
                vectors,
                i -> i < m
                        ? IntStream.range(0, m).mapToDouble(j -> j == i ? 1 : 0).toArray()
                        : rows[i]);
        double[] values = Spectrum.of(rows, m, vectors, share -> run.checkpoint("finding modes", Double.NaN));
        int[] order = IntStream.range(0, m)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -values[k]))
                .limit(count)
                .mapToInt(Integer::intValue)
                .toArray();
        for (int k : order) {
            if (!IntStream.range(m, vectors.length).allMatch(i -> Math.abs(vectors[i][k]) <= RESIDUAL * values[k])) {
                return Optional.empty();
            }
        }
        List<Pair> pairs = new ArrayList<>();
        for (int k : order) {
            double[] shape = new double[mass.rows()];
            IntStream.range(0, m).forEach(i -> Vectors.add(vectors[i][k], basis.get(i), shape));
            double square = 1 / (scale * values[k]) - shifted.shift();
            if (pairs.size() >= rigid && !(square > 0)) {
                throw new NotSolvedException(
                        "the body is too slender, or too weakly held, for its lowest frequency to rise above rounding",
                        "Check its supports.");
            }
            double top = Arrays.stream(shape).max().orElseThrow();
            pairs.add(new Pair(
                    pairs.size() < rigid ? 0 : square,
                    top < Vectors.largest(shape) ? Vectors.times(-1, shape) : shape));
        }
        return Optional.of(pairs);
    }
}
