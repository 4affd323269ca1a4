package org.gridless.numerics.linalg;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A growing Krylov space of several random vectors, and an operator's matrix on it: the band Arnoldi process (Ruhe, 1979).
 * A complex operator is taken in real form, and the basis then holds i times each vector after that vector. Belongs to
 * one thread.
 */
public final class KrylovSpace {
    /** A unit vector that keeps this length in a projection is orthogonal to rounding (Kahan's test). */
    private static final double KEPT = 0.5;

    /** One that keeps less than this after two projections, or underflows, holds nothing new. */
    private static final double SPENT = 1e-8;

    private static final double UNDERFLOW = 1e-290;

    private final UnaryOperator<double[][]> operator;
    private final int length;
    private final int block;
    private final Optional<UnaryOperator<double[]>> timesI;
    private final SplittableRandom random = new SplittableRandom(1);
    private final List<double[]> basis = new ArrayList<>();
    private final List<double[]> columns = new ArrayList<>();

    /**
     * The space of the starting vectors alone.
     *
     * @param operator maps some vectors to their images, which are new arrays
     * @param block the number of starting vectors, which is the highest multiplicity that is sure to be found
     * @param start from a random vector to a starting one
     * @param timesI for a complex operator, the product with i
     */
    public KrylovSpace(
            UnaryOperator<double[][]> operator,
            int length,
            int block,
            UnaryOperator<double[]> start,
            Optional<UnaryOperator<double[]>> timesI) {
        this.operator = operator;
        this.length = length;
        this.block = block;
        this.timesI = timesI;
        for (int k = 0; k < block; k++) {
            append(start.apply(randomVector()));
        }
    }

    /** Applies the operator until it has so many columns; there can be no more than it has unknowns. */
    public void grow(int size) {
        int parts = timesI.isPresent() ? 2 : 1;
        while (columns.size() < size) {
            double[][] next = IntStream.range(columns.size(), Math.min(size, columns.size() + block))
                    .mapToObj(k -> basis.get(parts * k))
                    .toArray(double[][]::new);
            for (double[] image : operator.apply(next)) {
                columns.add(append(image));
            }
        }
    }

    /** The orthonormal vectors. They reach a block beyond the columns, unless they span everything. */
    public double[][] basis() {
        return basis.toArray(double[][]::new);
    }

    /** The coordinates of the image of a vector, as far as they are not 0; complex ones as pairs. Not to be changed. */
    public double[] column(int index) {
        return columns.get(index);
    }

    /** Adds what is new in a vector to the basis, or else a random direction, and returns the vector's coordinates. */
    private double[] append(double[] x) {
        if (basis.size() == length) {
            return GramSchmidt.subtractTwice(basis, basis, x);
        }
        double[] coordinates = new double[basis.size() + (timesI.isPresent() ? 2 : 1)];
        double[] rest = x;
        double factor = 1;
        boolean orthogonal = false;
        for (int pass = 0; pass < 2 || !orthogonal; pass++) {
            Vectors.add(factor, GramSchmidt.subtract(basis, rest), coordinates);
            double norm = Vectors.norm(rest);
            orthogonal = norm > KEPT;
            boolean spent = !(norm > (pass < 2 ? UNDERFLOW : SPENT) && norm < Double.POSITIVE_INFINITY);
            factor *= spent ? 0 : norm;
            rest = spent ? randomVector() : rest;
            rest = Vectors.times(1 / Vectors.norm(rest), rest);
        }
        coordinates[basis.size()] = factor;
        basis.add(rest);
        timesI.ifPresent(product -> basis.add(product.apply(basis.get(basis.size() - 1))));
        return coordinates;
    }

    private double[] randomVector() {
        return random.doubles(length, -1, 1).toArray();
    }
}
