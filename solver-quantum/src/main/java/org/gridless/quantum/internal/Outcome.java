package org.gridless.quantum.internal;

import java.util.List;
import org.gridless.api.internal.Summary;
import org.gridless.api.quantum.SpinSolution;

/** The solution that every method returns. */
record Outcome(
        SpinSolution.Snapshot end,
        List<SpinSolution.Snapshot> history,
        int rank,
        double spectrumDrift,
        double minEigenvalue,
        int steps,
        long products,
        List<String> warnings)
        implements SpinSolution {
    Outcome withWarnings(List<String> all) {
        return new Outcome(end, history, rank, spectrumDrift, minEigenvalue, steps, products, all);
    }

    @Override
    public String toString() {
        return Summary.ofSolution(SpinSolution.class, this, "steps", steps(), "rank", rank());
    }
}
