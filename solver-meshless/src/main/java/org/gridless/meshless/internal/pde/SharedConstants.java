package org.gridless.meshless.internal.pde;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.numerics.form.Form;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.NodalEquations;
import org.gridless.numerics.sparse.Csr;

/**
 * Finds fields whose linear reactions only exchange among them, so that they leave one constant free together. Then a
 * combination of their constants is a null vector of the matrix, or of its transpose if their sum is conserved.
 */
final class SharedConstants {
    /** What is left of a sum that cancels, relative to the moduli of its terms. */
    private static final double ROUNDING = 1e-12;

    /** A constant whose own effect is smaller than this, relative to its terms, has no reaction to cancel. */
    private static final double FELT = 1e-9;

    private SharedConstants() {}

    /** The first component of each such group. */
    static IntStream of(NodalEquations equations) {
        Form form = equations.form();
        int m = form.components;
        int[] candidates = IntStream.range(0, m)
                .filter(c ->
                        equations.layout().boundary().facets().stream().noneMatch(wall -> form.holds(wall.label(), c)))
                .toArray();
        if (candidates.length < 2 || !form.reacts() || !equations.isLinear()) {
            return IntStream.empty();
        }
        Csr matrix = equations.jacobian(0, new double[m * equations.positions().count()]);
        List<Integer> found = dependent(matrix, candidates, equations);
        if (found.isEmpty() && matrix.rows() == matrix.columns()) {
            found = dependent(matrix.transposed(), candidates, equations);
        }
        return found.stream().mapToInt(Integer::intValue).filter(form::reactsTo);
    }

    /** Gram-Schmidt on the images of the constants, from the last component to the first. */
    private static List<Integer> dependent(Csr unscaled, int[] candidates, NodalEquations equations) {
        Csr matrix = unscaled.scaled(Arrays.stream(unscaled.rowSizes())
                .map(size -> size > 0 ? 1 / size : 1)
                .toArray());
        List<double[]> independent = new ArrayList<>();
        List<Integer> found = new ArrayList<>();
        for (int k = candidates.length - 1; k >= 0; k--) {
            int component = candidates[k];
            double[] constant = equations.constant(component);
            if (cancels(matrix, constant, FELT)) {
                continue;
            }
            for (double[] other : independent) {
                double[] image = matrix.times(other);
                Vectors.add(-Vectors.dot(image, matrix.times(constant)) / Vectors.dot(image, image), other, constant);
            }
            if (cancels(matrix, constant, ROUNDING)) {
                found.add(component);
            } else {
                independent.add(constant);
            }
        }
        return found;
    }

    private static boolean cancels(Csr matrix, double[] x, double share) {
        return Vectors.norm(matrix.times(x)) <= share * Vectors.norm(matrix.timesModuli(x));
    }
}
