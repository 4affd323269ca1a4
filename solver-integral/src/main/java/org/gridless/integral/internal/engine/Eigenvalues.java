package org.gridless.integral.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.formula.Expr;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.RawStore;

/** The eigenvalues of largest modulus of the discrete terms: the μ with terms(u) = μ left(u). */
public final class Eigenvalues {
    private static final int LARGEST_DIRECT = 128;

    private Eigenvalues() {}

    /** Refuses a model that is no linear eigenvalue problem. */
    public static void requireLinear(Model model) {
        Layout layout = model.layout();
        Map<Expr, Expr> zeros = new HashMap<>();
        IntStream.range(layout.unknown(0), layout.variables())
                .forEach(v -> zeros.put(model.graph().variable(v), model.graph().constant(0)));
        boolean homogeneous = Stream.concat(
                        model.balances().stream(), model.terms().stream().map(RealTerm::integrand))
                .allMatch(formula ->
                        model.graph().substitute(formula.formula(), zeros).is(0));
        if (!model.isLinear() || !homogeneous || !model.canIterate()) {
            throw new InputException(
                    "eigenvalues", "these need terms that are linear in u, u on the left, and no source or derivative");
        }
    }

    /** Up to {@code count} eigenvalues, by decreasing modulus. */
    public static List<Complex> of(ResidualSystem system, int count, Run run) {
        int n = system.space().unknowns();
        double[][] zero = system.space().expand(new double[n]);
        double[][] mass = system.jacobian(zero, 0, run);
        double[][] terms = system.jacobian(zero, 1, run);
        boolean diagonal = mass.length == n;
        for (int i = 0; i < mass.length; i++) {
            Vectors.add(-1, mass[i], terms[i]);
            diagonal = diagonal && Vectors.sumAbs(mass[i], 0, n) == Math.abs(mass[i][i]);
        }
        UnaryOperator<double[]> divide = diagonal ? divider(mass) : new Inverse(mass, run)::solve;
        UnaryOperator<double[]> operator = v -> {
            run.checkpoint("finding eigenvalues", Double.NaN);
            return divide.apply(Arrays.stream(terms)
                    .mapToDouble(row -> -Vectors.dot(row, v))
                    .toArray());
        };
        Layout layout = system.model().layout();
        return blockKrylov(operator, n, count, layout.parts() == 2 ? n / layout.fields() : 0);
    }

    private static UnaryOperator<double[]> divider(double[][] mass) {
        double[] diagonal =
                IntStream.range(0, mass.length).mapToDouble(i -> mass[i][i]).toArray();
        return v -> IntStream.range(0, v.length)
                .mapToDouble(i -> v[i] / diagonal[i])
                .toArray();
    }

    /** The largest distance from one of the first values to the nearest of the second, relative to the largest. */
    public static double distance(List<Complex> first, List<Complex> second) {
        double largest = 0;
        for (int k = 0; k < first.size(); k++) {
            Complex value = first.get(k);
            double nearest = second.stream()
                    .mapToDouble(other -> other.minus(value).abs())
                    .min()
                    .orElse(Double.POSITIVE_INFINITY);
            // The last of the list may be one of a pair of equal modulus, the other of which the second list has.
            double inModulus =
                    k < second.size() ? Math.abs(value.abs() - second.get(k).abs()) : Double.POSITIVE_INFINITY;
            boolean tied = value.abs() <= first.get(first.size() - 1).abs() * (1 + 1e-6);
            largest = Math.max(largest, tied ? inModulus : Math.max(nearest, inModulus));
        }
        return largest == 0 ? 0 : largest / first.get(0).abs();
    }

    /**
     * Ritz values on a growing block Krylov space; a block of {@code count} vectors finds every multiplicity.
     *
     * @param stride for a complex operator, the distance from a real part to its imaginary part; else 0
     */
    private static List<Complex> blockKrylov(UnaryOperator<double[]> operator, int n, int count, int stride) {
        List<double[]> basis = new ArrayList<>();
        List<double[]> images = new ArrayList<>();
        SplittableRandom random = new SplittableRandom(1);
        int parts = stride > 0 ? 2 : 1;
        List<Complex> last = List.of();
        int size = n <= LARGEST_DIRECT ? n : Math.min(n, parts * (4 * count + 16));
        while (true) {
            while (basis.size() < size) {
                int parent = basis.size() - parts * count;
                double[] v = parent < 0
                        ? random.doubles(n, -1, 1).toArray()
                        : images.get(parent).clone();
                while (!orthonormalize(v, basis)) {
                    v = random.doubles(n, -1, 1).toArray();
                }
                for (int part = 0; part < parts; part++) {
                    basis.add(part == 0 ? v : timesI(v, stride));
                    images.add(operator.apply(basis.get(basis.size() - 1)));
                }
            }
            List<Complex> values =
                    ritz(basis, images, parts).stream().limit(count).toList();
            if (basis.size() >= n || distance(values, last) < 1e-14) {
                return values;
            }
            if (basis.size() > parts * (300 + 6 * count)) {
                throw new NotSolvedException(
                        "the eigenvalues do not settle", "They may be defective or clustered; ask for fewer.");
            }
            last = values;
            size = Math.min(n, size + parts * Math.max(2 * count, size / 3));
        }
    }

    private static double[] timesI(double[] v, int stride) {
        return IntStream.range(0, v.length)
                .mapToDouble(k -> k / stride % 2 == 0 ? -v[k + stride] : v[k - stride])
                .toArray();
    }

    private static boolean orthonormalize(double[] v, List<double[]> basis) {
        double kept = 0;
        for (int pass = 0; pass < 3; pass++) {
            basis.forEach(q -> Vectors.add(-Vectors.dot(q, v), q, v));
            kept = Vectors.norm(v);
            double scale = kept > 1e-290 ? 1 / kept : 0;
            Arrays.setAll(v, k -> v[k] * scale);
        }
        return kept > 0.5;
    }

    /** A complex operator in real form has each μ and its conjugate; a shift along the imaginary axis parts them. */
    private static List<Complex> ritz(List<double[]> basis, List<double[]> images, int parts) {
        int m = basis.size();
        double[][] projected = new double[m][m];
        double norm = 0;
        for (int i = 0; i < m; i++) {
            double[] q = basis.get(i);
            Arrays.setAll(projected[i], j -> Vectors.dot(q, images.get(j)));
            norm = Math.hypot(norm, Vectors.norm(projected[i]));
        }
        if (!Double.isFinite(norm)) {
            throw new NotSolvedException("the operator is not finite", "The left side must not vanish.");
        }
        double shift = parts == 2 ? norm : 0;
        for (int i = 0; parts == 2 && i < m; i += 2) {
            projected[i + 1][i] += shift;
            projected[i][i + 1] -= shift;
        }
        Eigenvalue<Double> eigen = Eigenvalue.R064.make(m, false);
        eigen.computeValuesOnly(RawStore.wrap(projected));
        double rounding = 1e-14 * norm;
        return eigen.getEigenvalues().stream()
                .filter(value -> parts == 1 || value.i >= 0)
                .map(value ->
                        new Complex(value.doubleValue(), Math.abs(value.i - shift) <= rounding ? 0 : value.i - shift))
                .sorted(Comparator.comparingDouble(Complex::abs)
                        .thenComparingDouble(Complex::im)
                        .reversed())
                .toList();
    }
}
