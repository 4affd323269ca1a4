package org.gridless.examples;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.Solution;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Formula;

/**
 * The problem of a new kind: the means of f(x) exp(-2πi k x / L) over one period of length L, for some harmonics k.
 *
 * @param function a formula of x
 */
public record FourierSeries(Interval period, Formula function, List<Integer> harmonics)
        implements Problem<FourierSeries.Coefficients> {
    public FourierSeries {
        harmonics = List.copyOf(harmonics);
        if (!period.isFinite() || !(period.from() < period.to())) {
            throw new InputException("domain", "the period must be finite and increasing");
        }
        if (harmonics.isEmpty()) {
            throw new InputException("harmonics", "there is none");
        }
    }

    /**
     * The solution.
     *
     * @param values one for each harmonic
     * @param errorEstimate the largest of their absolute errors
     */
    public record Coefficients(List<Complex> values, OptionalDouble errorEstimate, List<String> warnings)
            implements Solution {}
}
