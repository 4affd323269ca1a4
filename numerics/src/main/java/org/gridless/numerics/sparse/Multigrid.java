package org.gridless.numerics.sparse;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.field.Points;
import org.gridless.numerics.linalg.Vectors;

/**
 * One V-cycle, as a preconditioner. Its own coarsening is smoothed aggregation (Vaněk, Mandel and Brezina, 1996) of near
 * nodes, and not along the matrix's pattern, which for a meshless method is far too wide.
 */
public final class Multigrid implements UnaryOperator<double[]> {
    private static final int COARSEST = 600;

    private final GaussSeidel smoother;
    private final Optional<Correction> correction;
    private final Run run;

    /**
     * The way to a coarser level and back.
     *
     * @param restriction the transpose of the prolongation
     * @param coarse solves on that level, roughly
     */
    public record Correction(Csr prolongation, Csr restriction, UnaryOperator<double[]> coarse) {}

    /** A cycle with any coarser level; without one, it only smooths. It reorders the entries within the matrix's rows. */
    public Multigrid(Csr matrix, Optional<Correction> correction, Run run) {
        this.correction = correction;
        this.run = run;
        smoother = new GaussSeidel(matrix, matrix.diagonal(), run);
    }

    /** The coarser levels of a matrix, by aggregation. */
    static Correction correction(Csr matrix, Coarsening level, boolean symmetric, Run run) {
        double[] diagonal = matrix.diagonal();
        if (!Arrays.stream(diagonal).allMatch(entry -> Math.abs(entry) > 0)) {
            throw new NotSolvedException(
                    "multigrid needs a matrix with no zero on its diagonal", "Use the solver direct.");
        }
        Coarsening.Aggregates aggregates = level.aggregates(run);
        Csr prolongation = RigidMotions.suits(level.nodes.dimension(), matrix.rows() / level.nodes.count())
                ? RigidMotions.prolongation(level.nodes, aggregates, diagonal, run)
                : smoothedConstants(matrix, diagonal, aggregates, run);
        Csr restriction = prolongation.transposed();
        UnaryOperator<double[]> coarse =
                of(restriction.times(matrix, prolongation, run), aggregates.centers(), symmetric, run);
        return new Correction(prolongation, restriction, coarse);
    }

    /** A cycle, or for a small matrix its factors. */
    public static UnaryOperator<double[]> of(Csr matrix, Points positions, boolean symmetric, Run run) {
        return of(matrix, new Coarsening(positions), symmetric, run);
    }

    static UnaryOperator<double[]> of(Csr matrix, Coarsening level, boolean symmetric, Run run) {
        return matrix.rows() <= COARSEST
                ? Multifrontal.of(matrix, Dissection.tree(matrix, level.nodes, run), symmetric, run)::solve
                : new Multigrid(matrix, Optional.of(correction(matrix, level, symmetric, run)), run);
    }

    /** A Gauss-Seidel sweep forward, the coarse correction, and a sweep backward: symmetric if the matrix is. */
    @Override
    public double[] apply(double[] b) {
        double[] x = smoother.forward(b);
        correction.ifPresent(level -> Vectors.add(
                1,
                level.prolongation.times(level.coarse.apply(level.restriction.times(smoother.residual(x), run)), run),
                x));
        smoother.backward(b, x);
        return x;
    }

    /** A constant for each aggregate and each unknown of a node, after one step of damped Jacobi. */
    private static Csr smoothedConstants(Csr matrix, double[] diagonal, Coarsening.Aggregates aggregates, Run run) {
        int[] aggregate = aggregates.owners();
        int count = aggregates.centers().nodes.count();
        int width = matrix.rows() / aggregate.length;
        int[] targets = new int[matrix.rows()];
        Arrays.setAll(targets, i -> aggregate[i / width] * width + i % width);
        double damping = 4 / (3 * spectralRadius(matrix, diagonal, run));
        return Csr.build(
                matrix.rows(),
                count * width,
                () -> (row, out) -> {
                    out.add(targets[row], 1);
                    double factor = -damping / diagonal[row];
                    for (int e = matrix.start(row); e < matrix.start(row + 1); e++) {
                        out.add(targets[matrix.column(e)], factor * matrix.re(e));
                    }
                },
                run);
    }

    /** Of the matrix over its diagonal, by the power method. */
    private static double spectralRadius(Csr matrix, double[] diagonal, Run run) {
        double[] x = new SplittableRandom(1).doubles(diagonal.length, -1, 1).toArray();
        double radius = 1;
        for (int step = 0; step < 6; step++) {
            double[] y = matrix.times(Vectors.times(1 / Vectors.norm(x), x), run);
            Arrays.setAll(x, i -> y[i] / diagonal[i]);
            radius = Vectors.norm(x);
        }
        // A few steps fall short of it.
        return 1.1 * radius;
    }
}
