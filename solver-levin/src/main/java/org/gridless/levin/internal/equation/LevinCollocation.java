package org.gridless.levin.internal.equation;

import java.util.List;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.levin.internal.adaptive.Moments;
import org.gridless.numerics.formula.Expr;
import org.gridless.spi.Part;

/** The default for a linear Fredholm equation with a phase. */
@Part(
        name = "levin-collocation",
        doc = "For a linear Fredholm equation with a phase: fits Chebyshev series times the waves that the integral"
                + " radiates, with adaptive Levin integrals, at a cost that does not grow with the frequency. Where that"
                + " fails, as when a stationary point moves with x, it resolves every wave by Nyström's method.")
public record LevinCollocation() implements Method<IntegralEquation, IntegralSolution> {
    private static final int MAX_TERMS = 128;
    private static final int MAX_UNKNOWNS = 400;

    @Override
    public IntegralSolution solve(IntegralEquation problem, Run run) {
        Equation equation = Equation.of(problem, "levin-collocation");
        double tolerance = problem.tolerance().orElse(1e-12);
        double rounding = equation.rounding();
        if (rounding > 1e-4) {
            throw new NotSolvedException(
                    "the phase is too large for double precision: its rounding changes the leading digits",
                    "Lower the frequency.");
        }
        List<Expr> phases = RadiatedPhases.of(equation);
        Moments moments = new Moments(equation.interval(), problem.breakpoints(), Math.min(tolerance / 10, 1e-12), run);
        double earlier = Double.POSITIVE_INFINITY;
        for (int terms = 8; terms <= MAX_TERMS && terms * phases.size() <= MAX_UNKNOWNS; terms *= 2) {
            ModulatedFit fit = new ModulatedFit(equation, phases, terms, moments, run);
            double least = fit.leastSingularValue();
            if (least < Math.max(1e-10, 100 * rounding)) {
                throw notUnique();
            }
            if (fit.residual() <= Math.max(tolerance, 10 * Math.max(rounding, 1e-15)) * fit.size()) {
                double error = (4 * fit.residual() + 4 * (rounding + 1e-15) * fit.size()) / Math.min(1, least);
                if (error > 100 * tolerance * fit.size()) {
                    run.warn((least < 0.01 ? "the equation is nearly singular, which" : "rounding of the phase")
                            + " keeps the error above the tolerance; the error estimate includes it");
                }
                return IntegralSolution.of(new IntervalField(fit.field(), equation.interval()), fit.unknowns())
                        .errorEstimate(error)
                        .nodes(fit.nodes())
                        .build(run.warnings());
            }
            if (terms >= 32 && fit.residual() > earlier / 10) {
                break;
            }
            earlier = fit.residual();
        }
        return Nystrom.solve(equation, problem.breakpoints(), tolerance, run);
    }

    static NotSolvedException notUnique() {
        return new NotSolvedException(
                "the equation has no unique solution: 1 is an eigenvalue of its integral operator, to working precision",
                "Change the kernel's factor, or ask for eigenvalues.");
    }
}
