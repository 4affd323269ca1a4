package org.gridless.integral.internal.engine;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.linalg.Kernels;
import org.gridless.numerics.linalg.Vectors;

/** The eigenvalues of largest modulus of the discrete terms: the μ with terms(u) = μ left(u). */
public final class Eigenvalues {
    private static final int LARGEST_DIRECT = 128;

    /** Krylov spaces start from this many vectors, and from more if an eigenvalue is found that often. */
    private static final int FIRST_BLOCK = 4;

    /** Eigenvalues this close, relative to their size, are as hard for a Krylov space to part as equal ones. */
    private static final double MULTIPLE = 1e-5;

    /** Rounding moves the eigenvalues of a normal matrix by about this share of the largest. */
    private static final double ROUNDING = 1e-14;

    /** Ritz values that have stopped converging at less than this share of the largest have reached their rounding. */
    private static final double NONNORMAL_ROUNDING = 1e-8;

    /** The terms come as a difference from the left side, and keep their digits in it only if they are the larger. */
    private static final double MAGNIFIED = 0x1p300;

    /** Half the problem's tolerance, in units of that of a Krylov space. */
    private static final double CONFIRMED = 10;

    private final int count;
    private final double tolerance;
    private final Run run;
    private int block;
    private int dimension;
    private List<Complex> last = List.of();

    /** A search for {@code count} eigenvalues in one discretization after another. Belongs to one thread. */
    public Eigenvalues(int count, double tolerance, Run run) {
        this.count = count;
        this.tolerance = Math.max(ROUNDING, tolerance / 20);
        this.run = run;
        block = Math.min(count, FIRST_BLOCK);
        dimension = 2 * count + 24;
    }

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
    public List<Complex> of(ResidualSystem system) {
        int n = system.space().unknowns();
        Layout layout = system.model().layout();
        int stride = layout.parts() == 2 ? n / layout.fields() : 0;
        UnaryOperator<double[][]> operator = operator(system, stride);
        int whole = n / layout.parts();
        while (true) {
            last = settled(new RitzValues(operator, n, stride, block), whole);
            if (block >= count || whole <= Math.max(dimension, LARGEST_DIRECT) || highestMultiplicity() < block) {
                return last;
            }
            block = Math.min(count, 4 * block);
        }
    }

    private List<Complex> settled(RitzValues space, int whole) {
        List<Complex> earlier = last;
        double before = Double.POSITIVE_INFINITY;
        int first = dimension;
        for (int size = first; ; size += Math.max(2 * block, size / 4)) {
            size = whole <= LARGEST_DIRECT ? whole : Math.min(whole, size);
            List<Complex> values = space.of(size, share -> run.checkpoint("finding eigenvalues", share)).stream()
                    .limit(count)
                    .toList();
            double change = distance(values, earlier);
            // Values that agree with those of another discretization have settled, and their change enters the
            // estimate.
            double enough = size == first ? CONFIRMED * tolerance : tolerance;
            if (size == whole || change <= enough || (change < NONNORMAL_ROUNDING && change > before / 3)) {
                return values;
            }
            if (size > 300 + 8 * count) {
                throw new NotSolvedException(
                        "the eigenvalues do not settle", "They may be defective or clustered; ask for fewer.");
            }
            before = size == dimension ? before : change;
            dimension = Math.max(dimension, size);
            earlier = values;
        }
    }

    private long highestMultiplicity() {
        return last.stream()
                .filter(value -> value.abs() > ROUNDING * last.get(0).abs())
                .mapToLong(value -> last.stream()
                        .filter(other -> other.minus(value).abs() <= MULTIPLE * value.abs())
                        .count())
                .max()
                .orElse(0);
    }

    /** The discrete left⁻¹ terms, on blocks of vectors. A complex one is determined by the columns of the real parts. */
    private UnaryOperator<double[][]> operator(ResidualSystem system, int stride) {
        int n = system.space().unknowns();
        double[][] zero = system.space().expand(new double[n]);
        double[][] mass = system.jacobian(zero, 0, run);
        double[][] terms = system.jacobian(zero, MAGNIFIED, run);
        int rows = mass.length;
        int[] kept = IntStream.range(0, n)
                .filter(k -> stride == 0 || k / stride % 2 == 0)
                .toArray();
        double[][] columns = new double[kept.length][Kernels.padded(rows)];
        boolean diagonal = rows == n;
        for (int i = 0; i < rows; i++) {
            diagonal = diagonal && Vectors.sumAbs(mass[i], 0, n) == Math.abs(mass[i][i]);
            for (int k = 0; k < kept.length; k++) {
                columns[k][i] = (mass[i][kept[k]] - terms[i][kept[k]]) / MAGNIFIED;
            }
        }
        UnaryOperator<double[]> divide = diagonal ? divider(mass) : new Inverse(mass, run)::solve;
        int parts = stride > 0 ? 2 : 1;
        int rowStride = rows / system.model().layout().fields();
        return vectors -> {
            run.checkpoint("finding eigenvalues", Double.NaN);
            double[][] coefficients = new double[parts * vectors.length][kept.length];
            for (int c = 0; c < coefficients.length; c++) {
                for (int k = 0; k < kept.length; k++) {
                    coefficients[c][k] = vectors[c / parts][kept[k] + c % parts * stride];
                }
            }
            double[][] sums = RitzValues.combine(coefficients, columns, kept.length, rows);
            double[][] images = new double[vectors.length][];
            for (int c = 0; c < images.length; c++) {
                if (parts == 2) {
                    Vectors.add(1, RitzValues.timesI(sums[2 * c + 1], rows, rowStride), sums[2 * c]);
                }
                images[c] = Arrays.copyOf(divide.apply(Arrays.copyOf(sums[parts * c], rows)), n);
            }
            return images;
        };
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
}
