package org.gridless.quantum.internal;

import java.util.Arrays;
import org.gridless.numerics.linalg.ComplexMatrix;
import org.gridless.numerics.linalg.Vectors;

/**
 * The density matrix floor·I + V diag(weights) V*, with orthonormal columns V. The equation moves V alone.
 *
 * @param weights falling
 */
record Factored(double floor, double[] weights, Columns frame) {
    /** Eigenvalues that are closer than this count as equal. */
    static final double EQUAL = 1e-13;

    int rank() {
        return weights.length;
    }

    Factored with(Columns moved) {
        return new Factored(floor, weights, moved);
    }

    /** Whether it has at most two different eigenvalues. */
    boolean isTwoLevel() {
        return rank() == 0 || weights[0] - weights[rank() - 1] <= EQUAL;
    }

    double purity() {
        return frame.length() * floor * floor
                + Arrays.stream(weights).map(w -> w * (2 * floor + w)).sum();
    }

    /** Tr ρA for a traceless A, from the means of A in the columns. */
    double mean(double[] byColumn) {
        return Vectors.dot(weights, byColumn);
    }

    /** The weights that the columns really give, rising: they differ as far as the columns are not orthonormal. */
    double[] measuredWeights(SpinRun workers) {
        if (rank() == 0) {
            return weights;
        }
        ComplexMatrix gram = frame.hermitianInner(frame, workers);
        for (int c = 0; c < rank(); c++) {
            for (int j = 0; j < rank(); j++) {
                gram.set(j, c, gram.get(j, c).times(Math.sqrt(weights[j] * weights[c])));
            }
        }
        return workers.eigen(gram).values();
    }
}
