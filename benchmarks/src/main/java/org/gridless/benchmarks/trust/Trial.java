package org.gridless.benchmarks.trust;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.gridless.api.Solution;
import org.gridless.runtime.Gridless;
import org.gridless.runtime.ProblemFile;
import org.gridless.runtime.Report;

/**
 * A problem with a known answer.
 *
 * @param statement enough to repeat it by hand; best of all, the text of its file
 * @param solve solves it, and compares
 */
public record Trial(String statement, Function<Gridless, Outcome> solve) {
    /**
     * How far a solution is from the truth. All three sizes are absolute, in the units of the answer.
     *
     * @param allowed the tolerance, times the size to which the kind's page says that it is relative
     * @param estimate the solution's own estimate; 0 if it has none
     */
    public record Outcome(double error, double allowed, double estimate, List<String> warnings) {
        /** Takes the estimate and the warnings from a solution. */
        public static Outcome of(Solution solution, double error, double allowed) {
            return new Outcome(error, allowed, solution.errorEstimate().orElse(0), solution.warnings());
        }

        /** The error over the larger of what was asked for and what was claimed. */
        public double excess() {
            return error == 0 ? 0 : error / Math.max(allowed, estimate);
        }
    }

    /** A problem file, and how to judge its report. */
    public static Trial ofFile(String text, Function<Report, Outcome> judge) {
        return new Trial(text, gridless -> judge.apply(gridless.solve(ProblemFile.parse(text, Path.of("trial.yaml")))));
    }
}
