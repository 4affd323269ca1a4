package org.gridless.numerics.sparse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.GramSchmidt;
import org.gridless.numerics.linalg.Spectrum;
import org.gridless.numerics.linalg.Vectors;

/**
 * The lowest eigenpairs of K x = λ M x, both symmetric, by Lanczos's method on (K + σM)⁻¹M with full reorthogonalization.
 * One run finds one copy of a multiple eigenvalue, so runs are repeated beside what was found until one adds nothing.
 * Belongs to one thread.
 */
public final class LowestModes {
    /** The residual of a pair that is kept, relative to its eigenvalue of the inverse; λ then errs by about its square. */
    private static final double KEPT = 1e-7;

    /** The same for a pair that only shows that no lower one is left. */
    private static final double BEYOND = 1e-2;

    /** A missed copy needs some steps to stand out of a random start. */
    private static final int FEWEST_STEPS = 8;

    private final UnaryOperator<double[]> inverse;
    private final Csr mass;
    private final double shift;
    private final Run run;
    private final List<Mode> found = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(1);

    /** An eigenpair, whose shape x has xᵀM x = 1; and M x. */
    public record Mode(double eigenvalue, double[] shape, double[] weighted) {}

    /** Takes what solves with K + shift M, which must be definite. */
    public LowestModes(UnaryOperator<double[]> inverse, Csr mass, double shift, Run run) {
        this.inverse = inverse;
        this.mass = mass;
        this.shift = shift;
        this.run = run;
    }

    /** Adds a null vector of K, orthogonal to the others. */
    public void addNullVector(double[] shape) {
        found.add(normalized(0, shape));
    }

    /** The lowest so many, of which there must be that many. */
    public List<Mode> lowest(int count) {
        Memory.require(48.0 * mass.rows() * (count + 10), "the eigenfunctions", "Ask for fewer, or use fewer nodes.");
        for (boolean more = found.size() < count; more; ) {
            more = lanczos(count);
            found.sort(Comparator.comparingDouble(Mode::eigenvalue));
        }
        if (found.size() < count) {
            throw unsettled();
        }
        return List.copyOf(found.subList(0, count));
    }

    /** The same, or as many of them as settle. */
    public List<Mode> upTo(int count) {
        int wanted = count;
        while (wanted > 0) {
            try {
                return lowest(wanted);
            } catch (NotSolvedException e) {
                if (e.shortage() != NotSolvedException.Shortage.NONE) {
                    throw e;
                }
                wanted = wanted > 1 ? 1 : 0;
            }
        }
        return List.of();
    }

    /** One run; whether it found any of the wanted modes. */
    private boolean lanczos(int count) {
        List<Mode> basis = new ArrayList<>();
        List<double[]> rows = new ArrayList<>();
        double[] next =
                inverse.apply(mass.times(random.doubles(mass.rows(), -1, 1).toArray(), run));
        double before = norm(next);
        orthogonalize(next, basis);
        if (!(norm(next) > 1e-9 * before)) {
            return false;
        }
        double beside = 0;
        for (int check = FEWEST_STEPS; basis.size() < 100 + 6 * count; ) {
            run.checkpoint("iterating on eigenfunctions", Double.NaN);
            Mode vector = normalized(0, next);
            basis.add(vector);
            next = inverse.apply(vector.weighted());
            double diagonal = Vectors.dot(next, vector.weighted());
            rows.add(new double[] {beside, diagonal});
            orthogonalize(next, basis);
            beside = norm(next);
            boolean exhausted = !(beside > 1e-10 * diagonal);
            if (exhausted || basis.size() >= check) {
                check = basis.size() + 1 + basis.size() / 10;
                int kept = keep(basis, rows, exhausted ? 0 : beside, count);
                if (kept >= 0) {
                    return kept > 0;
                }
            }
        }
        throw unsettled();
    }

    /** Keeps the Ritz pairs that are among the lowest and returns their number; -1 if one of them has yet to converge. */
    private int keep(List<Mode> basis, List<double[]> rows, double beside, int count) {
        int size = basis.size();
        double[][] lower = new double[size][size];
        double[][] turned = new double[size][size];
        for (int k = 0; k < size; k++) {
            lower[k][Math.max(0, k - 1)] = rows.get(k)[0];
            lower[k][k] = rows.get(k)[1];
            turned[k][k] = 1;
        }
        double[] ritz = Spectrum.of(lower, size, turned, share -> run.checkpoint("finding eigenvalues", share));
        List<Integer> wanted = new ArrayList<>();
        for (int k : IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -ritz[j]))
                .toList()) {
            double residual = Math.abs(beside * turned[size - 1][k]);
            // A further copy of the last wanted eigenvalue is not needed.
            double least = (1 + KEPT) / (ritz[k] + residual) - shift;
            long below = wanted.size()
                    + found.stream().filter(mode -> mode.eigenvalue() <= least).count();
            if (below >= count && (!wanted.isEmpty() || residual <= BEYOND * ritz[k])) {
                break;
            }
            if (residual > KEPT * ritz[k]) {
                return -1;
            }
            wanted.add(k);
        }
        double[][] coordinates = Vectors.transposed(turned);
        double[][] vectors = basis.stream().map(Mode::shape).toArray(double[][]::new);
        for (int k : wanted) {
            run.checkpoint("forming eigenfunctions", Double.NaN);
            double[] shape = Vectors.combination(coordinates[k], vectors);
            found.add(normalized(1 / ritz[k] - shift, shape));
        }
        return wanted.size();
    }

    /** Against the last two vectors, which hold nearly all that is to go, and then against every one. */
    private void orthogonalize(double[] x, List<Mode> basis) {
        List<Mode> first = basis.isEmpty() ? found : basis.subList(Math.max(0, basis.size() - 2), basis.size());
        for (List<Mode> others : List.of(first, found, basis)) {
            GramSchmidt.subtract(
                    others.stream().map(Mode::shape).toList(),
                    others.stream().map(Mode::weighted).toList(),
                    x);
        }
    }

    private double norm(double[] x) {
        return Math.sqrt(Vectors.dot(x, mass.times(x, run)));
    }

    private Mode normalized(double eigenvalue, double[] x) {
        double[] weighted = mass.times(x, run);
        double scale = 1 / Math.sqrt(Vectors.dot(x, weighted));
        return new Mode(eigenvalue, Vectors.times(scale, x), Vectors.times(scale, weighted));
    }

    private static NotSolvedException unsettled() {
        return new NotSolvedException("the eigenvalues did not settle", "Ask for fewer, or use more nodes.");
    }
}
