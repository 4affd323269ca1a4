package org.gridless.integral.internal;

import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.NotSolvedException;
import org.gridless.api.Run;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.integral.internal.cells.CellMethod;
import org.gridless.integral.internal.curve.CurveMethod;
import org.gridless.integral.internal.engine.Eigenvalues;
import org.gridless.integral.internal.engine.FieldUnits;
import org.gridless.integral.internal.line.LineMethod;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.formula.Bands;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.Part;

/** The default method. */
@Part(
        name = "adaptive",
        doc = "Piecewise polynomial collocation with product integration, refined until the tolerance is met. It finds"
                + " singularities, kinks and peaks itself, marches Volterra equations, and estimates its error.")
public record Adaptive() implements Method<IntegralEquation, IntegralSolution> {
    @Override
    public IntegralSolution solve(IntegralEquation problem, Run run) {
        Model model = Model.of(problem);
        if (problem.eigenvalues() > 0) {
            Eigenvalues.requireLinear(model);
        }
        if (problem.isRegularized()) {
            InputException.require(
                    model.isIllPosed(),
                    "regularization",
                    "is for a Fredholm equation of the first kind, with left: 0 and no moving limit");
            return Regularized.solve(model, run);
        }
        if (CurveMethod.takes(model, run)) {
            return CurveMethod.solve(model, run);
        }
        model.requireWellPosed();
        if (problem.equations().stream()
                .flatMap(equation -> equation.terms().stream())
                .anyMatch(term -> term.phase().isPresent())) {
            run.warn("adaptive resolves every wave of exp(i*phase), so its cost grows with the frequency");
        }
        boolean line = problem.domain() instanceof Interval && problem.time().isEmpty();
        IntegralSolution solution = FieldUnits.solve(model, line ? Adaptive::onInterval : CellMethod::solve, run);
        if (!model.isLinear() && !solution.complex() && problem.time().isEmpty()) {
            requireNoSkippedBand(model, solution);
        }
        return solution;
    }

    /** Plain panels cannot follow an unbounded start of Abel's equation away from 0; panels with a weight can. */
    private static IntegralSolution onInterval(Model model, Run run) {
        try {
            return LineMethod.solve(model, run);
        } catch (NotSolvedException e) {
            return CurveMethod.solveAbel(model, run).orElseThrow(() -> e);
        }
    }

    private static void requireNoSkippedBand(Model model, IntegralSolution solution) {
        Layout layout = model.layout();
        Points nodes = solution.nodes().orElseThrow().points();
        for (int field = 0; field < layout.fields(); field++) {
            Bands bands = new Bands(
                    model.formulas(),
                    model.graph().variable(layout.unknown(layout.state(field, 0))),
                    nodes.point(nodes.count() / 2));
            if (!bands.isEmpty()) {
                bands.see(FieldReport.sample(solution, nodes).re(field));
            }
            bands.skipped().ifPresent(reason -> {
                throw new NotSolvedException(reason, "Widen the spike.");
            });
        }
    }
}
