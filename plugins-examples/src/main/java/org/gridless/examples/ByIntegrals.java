package org.gridless.examples;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.Complex;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.api.oscillatory.Integral;
import org.gridless.api.oscillatory.OscillatoryIntegral;
import org.gridless.spi.Formulas;
import org.gridless.spi.Part;

/** The method of the new kind. It hands its integrals to whichever plugin solves them, and imports none. */
@Part(name = "by-integrals", doc = "One oscillatory integral for each harmonic, at a cost that does not grow with it.")
public record ByIntegrals(Formulas formulas) implements Method<FourierSeries, FourierSeries.Coefficients> {
    @Override
    public FourierSeries.Coefficients solve(FourierSeries problem, Run run) {
        // Parsed here, a mistake in the formula is reported under its own key.
        formulas.field(problem.function(), "function", 0, "x");
        double length = problem.period().to() - problem.period().from();
        List<Complex> values = new ArrayList<>();
        double error = 0;
        for (int k : problem.harmonics()) {
            run.checkpoint(
                    "integrating", (double) values.size() / problem.harmonics().size());
            Integral integral = run.solve(OscillatoryIntegral.over(problem.period())
                    .amplitude(problem.function())
                    .phase(Formula.of("-2*pi*k*x/length")
                            .in(Scope.EMPTY.with("k", k).with("length", length)))
                    .build());
            values.add(integral.value().times(1 / length));
            error = Math.max(error, integral.errorEstimate().orElseThrow() / length);
        }
        return new FourierSeries.Coefficients(List.copyOf(values), OptionalDouble.of(error), run.warnings());
    }
}
