package org.gridless.integral.internal.engine;

import java.util.List;
import java.util.Locale;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.numerics.formula.Rounding;

/**
 * The accuracy asked for, relative to max |u|.
 *
 * @param strict whether the user asked for it; a default that is missed is only worth a warning, within limits
 */
public record Accuracy(double tolerance, boolean strict) {
    private static final double WORST_BY_DEFAULT = 1e-4;

    /** The problem's tolerance, or else a default. */
    public static Accuracy of(IntegralEquation problem, double byDefault) {
        return new Accuracy(
                problem.tolerance().orElse(byDefault), problem.tolerance().isPresent());
    }

    /** The largest relative error that is not refused. */
    public double acceptable() {
        return strict ? tolerance : Math.max(WORST_BY_DEFAULT, 10 * tolerance);
    }

    /** A number with two digits, for a message. */
    public static String show(double value) {
        return String.format(Locale.ROOT, "%.1e", value);
    }

    /** Judges eigenvalues, the largest first, by their relative change in the last refinement. */
    public IntegralSolution judgeEigenvalues(List<Complex> values, int unknowns, double change, String cause, Run run) {
        double largest = values.get(0).abs();
        return judge(
                IntegralSolution.ofEigenvalues(values, unknowns),
                Math.max(change, 16 * Rounding.UNIT) * largest,
                largest,
                cause,
                run);
    }

    /**
     * Returns the solution if its error is acceptable.
     *
     * @param cause what limits the accuracy
     * @throws NotSolvedException otherwise
     */
    public IntegralSolution judge(
            IntegralSolution.Builder solution, double error, double scale, String cause, Run run) {
        solution.errorEstimate(error);
        double relative = error == 0 ? 0 : error / scale;
        String missed = "the estimated error is " + show(relative) + " of the solution's size, above the tolerance "
                + show(tolerance) + ": " + cause;
        if (!(relative <= acceptable())) {
            throw new NotSolvedException(
                    missed,
                    relative < 0.01
                            ? "Ask for a tolerance of " + show(2 * relative) + " or more."
                            : "The equation may have no bounded solution.",
                    relative < 0.01 ? solution.build(run.warnings()) : null);
        }
        if (relative > 100 * tolerance) {
            run.warn(missed);
        }
        return solution.build(run.warnings());
    }
}
