package org.gridless.numerics.sparse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.gridless.numerics.linalg.Vectors;

/**
 * Conjugate gradients for many right-hand sides of one matrix. Each solve is deflated by the search directions of the
 * earlier ones (Erhel and Guyomarc'h, 2000), so a combination of earlier loads needs almost no step, and another load
 * fewer than the first. Belongs to one thread at a time.
 */
final class DeflatedCg implements CheckedSolver.Inner {
    /** The most directions that are kept. A pass over them then costs about as much as a product with a 3D matrix. */
    static final int MAX_KEPT = 200;

    /** The last places are left to one vector for each solve: what the directions miss of its solution. */
    private static final int MAX_DIRECTIONS = 160;

    /** A direction is dropped if orthogonalization leaves less than this share of its energy. */
    private static final double INDEPENDENT = 1e-6;

    private final UnaryOperator<double[]> operator;
    private final UnaryOperator<double[]> inverse;
    private final int limit;

    /** Orthonormal in the matrix's inner product. */
    private final List<Direction> kept = new ArrayList<>();

    /** A vector, and the matrix times it. */
    private record Direction(double[] vector, double[] image) {}

    DeflatedCg(UnaryOperator<double[]> operator, UnaryOperator<double[]> inverse, int limit) {
        this.operator = operator;
        this.inverse = inverse;
        this.limit = limit;
    }

    @Override
    public int solve(double[] b, double[] x, double tolerance) {
        double[] residual = b.clone();
        for (Direction own : kept) {
            double weight = Vectors.dot(own.vector, residual);
            Vectors.add(weight, own.vector, x);
            Vectors.add(-weight, own.image, residual);
        }
        List<Direction> found = new ArrayList<>();
        UnaryOperator<double[]> recording = vector -> {
            double[] image = operator.apply(vector);
            if (kept.size() + found.size() < MAX_DIRECTIONS) {
                found.add(new Direction(vector.clone(), image.clone()));
            }
            return image;
        };
        double goal = tolerance * Vectors.norm(b);
        double[] rest = new double[x.length];
        int steps = Krylov.conjugate(
                recording, this::deflated, residual, rest, (left, gain) -> !(Vectors.norm(left) > goal), limit);
        Vectors.add(1, rest, x);
        found.forEach(this::keep);
        if (steps > 0 && kept.size() < MAX_KEPT) {
            // What the directions miss of the solution may be tiny, so its image is taken after the cancellation.
            kept.forEach(own -> Vectors.add(-Vectors.dot(own.image, rest), own.vector, rest));
            keep(new Direction(rest, operator.apply(rest)));
        }
        return steps;
    }

    /** The preconditioner outside the kept directions, and the exact inverse within them, where rounding leaves a residual. */
    private double[] deflated(double[] residual) {
        double[] z = inverse.apply(residual);
        for (Direction own : kept) {
            Vectors.add(Vectors.dot(own.vector, residual) - Vectors.dot(own.image, z), own.vector, z);
        }
        return z;
    }

    private void keep(Direction next) {
        double before = Vectors.dot(next.vector, next.image);
        for (Direction own : kept) {
            double weight = Vectors.dot(own.image, next.vector);
            Vectors.add(-weight, own.vector, next.vector);
            Vectors.add(-weight, own.image, next.image);
        }
        double energy = Vectors.dot(next.vector, next.image);
        if (before > 0 && energy > INDEPENDENT * before) {
            double scale = 1 / Math.sqrt(energy);
            kept.add(new Direction(Vectors.times(scale, next.vector), Vectors.times(scale, next.image)));
        }
    }
}
