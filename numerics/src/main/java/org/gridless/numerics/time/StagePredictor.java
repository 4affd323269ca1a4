package org.gridless.numerics.time;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gridless.numerics.linalg.Vectors;

/** Predicts the change over a stage from its backward differences in earlier steps of the same length. Belongs to one solve. */
final class StagePredictor {
    private static final int DIFFERENCES = 4;

    private final List<double[]> table = new ArrayList<>();
    private double length;

    /** The state plus the differences, as far as they fall quickly; empty where they show no smooth course. */
    Optional<double[]> predict(double[] state, double newLength) {
        if (Math.abs(newLength - length) > 1e-6 * newLength) {
            table.clear();
        }
        length = newLength;
        int usable = 1;
        while (usable < table.size() && Vectors.norm(table.get(usable)) < 0.5 * Vectors.norm(table.get(usable - 1))) {
            usable++;
        }
        if (usable == 1) {
            return Optional.empty();
        }
        double[] guess = state.clone();
        table.subList(0, usable).forEach(difference -> Vectors.add(1, difference, guess));
        return Optional.of(guess);
    }

    /** Takes the change that came. */
    void record(double[] before, double[] after) {
        double[] next = minus(after, before);
        for (int k = 0; k < table.size(); k++) {
            next = minus(next, table.set(k, next));
        }
        if (table.size() < DIFFERENCES) {
            table.add(next);
        }
    }

    private static double[] minus(double[] a, double[] b) {
        double[] difference = a.clone();
        Vectors.add(-1, b, difference);
        return difference;
    }
}
