package org.gridless.integral.internal.line;

import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.integral.internal.engine.Accuracy;
import org.gridless.integral.internal.engine.SolutionField;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.parallel.OutOfTime;

/** The default method on an interval. */
public final class LineMethod {
    private static final double DEFAULT_TOLERANCE = 1e-13;

    /** The default tolerance rises to the roughness of a table, up to this. */
    private static final double ROUGHEST = 1e-3;

    /** The derivatives that every solution offers, by differentiating its polynomials. */
    private static final int LEAST_ORDER = 2;

    private LineMethod() {}

    /** Solves a model on an interval, without time. */
    public static IntegralSolution solve(Model model, Run run) {
        Accuracy accuracy =
                Accuracy.of(model.problem(), Math.max(DEFAULT_TOLERANCE, Math.min(ROUGHEST, Features.wiggle(model))));
        LineEquations equations = new LineEquations(model);
        if (model.problem().eigenvalues() > 0) {
            return new Refinement(equations, run).eigenvalues(model.problem().eigenvalues(), accuracy);
        }
        double tolerance = accuracy.tolerance();
        MeshSolution outcome =
                equations.isCausal() ? march(equations, tolerance, run) : refine(equations, tolerance, run);
        return accuracy.judge(
                described(equations, outcome, tolerance), outcome.error(), outcome.scale(), outcome.cause(), run);
    }

    private static MeshSolution refine(LineEquations equations, double tolerance, Run run) {
        Refinement refinement = new Refinement(equations, run);
        try {
            return refinement.solve(tolerance);
        } catch (OutOfTime stop) {
            throw stop.offering(() -> refinement
                    .latest()
                    .map(last -> described(equations, last, tolerance)
                            .errorEstimate(last.error())
                            .build(run.warnings())));
        }
    }

    private static IntegralSolution.Builder described(LineEquations equations, MeshSolution outcome, double tolerance) {
        Model model = equations.model();
        Layout layout = model.layout();
        Mesh mesh = outcome.solution().mesh();
        LineSolution sampler = new LineSolution(equations, outcome, tolerance);
        int order = Math.max(
                LEAST_ORDER,
                IntStream.range(0, layout.fields()).map(layout::order).max().orElse(0));
        IntegralSolution.Builder solution = IntegralSolution.of(
                        new SolutionField(layout, order, 0, sampler),
                        PanelSpace.whole(layout, mesh).unknowns())
                .conditionNumber(outcome.condition())
                .iterations(model.isLinear() ? 1 : outcome.steps())
                .integrals(sampler.integrals())
                .nodes(Nodes.of(equations.interval(), mesh.nodes(0)));
        return equations.manufactured().addTo(solution);
    }

    /** A march that misses, because errors grew or the solution's size was not yet known, is repeated more finely. */
    private static MeshSolution march(LineEquations equations, double tolerance, Run run) {
        MeshSolution first = new Marching(equations, tolerance / 4, Double.POSITIVE_INFINITY, run).solve();
        double excess = first.error() / (tolerance * first.scale());
        boolean atRounding = first.panels().stream().allMatch(panel -> panel.error <= 1e-13 * first.scale());
        if (!(excess > 1) || atRounding) {
            return first;
        }
        MeshSolution second =
                new Marching(equations, Math.max(1e-15, tolerance / 40 / excess), first.scale(), run).solve();
        return second.error() < first.error() ? second : first;
    }
}
