package org.gridless.spherical.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import org.gridless.api.Run;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.surface.SampledProblem;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.report.Change;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceData;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.numerics.surface.SurfaceNodes;
import org.gridless.numerics.surface.SurfaceSurvey;
import org.gridless.spherical.internal.pde.Refinement;

/** The function of a {@link SampledProblem} at nodes: its data, or its formulas at fixed or ever more nodes. */
final class Operand {
    private static final int MOST = 512_000;

    private final SampledProblem problem;
    private final Manifold surface;
    private final Run run;
    private final SurfaceFormulas formulas;
    private final List<Expr> function;

    /** What is computed from the values at some nodes; a vector has three Cartesian components. */
    interface Use<R> {
        R of(SurfaceNodes nodes, double[][] columns, Run run);
    }

    Operand(SampledProblem problem, Manifold surface, Run run) {
        this.problem = problem;
        this.run = run;
        formulas = new SurfaceFormulas(problem.scope(), List.of(), false);
        function = formulas.parse(problem.function(), "function");
        this.surface = surface;
    }

    List<Expr> function() {
        return function;
    }

    SampledProblem problem() {
        return problem;
    }

    /** The data, if there are any, on the surface. */
    Optional<SurfaceData> data() {
        return problem.data().map(samples -> SurfaceData.of(samples, samples.components() > 1, surface, "data", run));
    }

    Manifold surface() {
        return surface;
    }

    <R> R sampled(SurfaceNodes nodes, Use<R> use, Run trial) {
        double[][] columns = at(nodes.sites());
        return use.of(nodes, columns.length > 1 ? nodes.sites().cartesian(columns) : columns, trial);
    }

    /** The formulas at some points. */
    double[][] at(Oriented points) {
        return function.isEmpty()
                ? new double[0][]
                : formulas.at(function, points, "function").finite(0);
    }

    SurfaceSurvey survey(double negligible) {
        return new SurfaceSurvey(formulas, function, 0, surface, negligible);
    }

    /** A refinement of some points that starts late enough to see the narrow features of the formulas. */
    Refinement refinement(int most, IntFunction<Oriented> points) {
        return seeing(Refinement.stencils(problem, 0, Math.min(most, MOST)), points);
    }

    /** The same for any sizes. */
    Refinement seeing(Refinement sizes, IntFunction<Oriented> points) {
        return sizes.seeing(formulas, function, 0, surface, points, run);
    }

    <R> Refinement.Refined<R> solve(int most, Use<R> use, BiFunction<R, R, Change> compare) {
        Optional<R> once = data().map(data -> use.of(data.nodes(), data.columns(), run))
                .or(() -> Refinement.fixed(problem, surface, run).map(nodes -> sampled(nodes, use, run)));
        return once.map(result -> new Refinement.Refined<>(result, OptionalDouble.empty()))
                .orElseGet(() -> refinement(most, size -> surface.generate(size, run))
                        .refine(
                                (size, coarser, trial) ->
                                        sampled(surface.nodes(NodeSet.count(size), trial), use, trial),
                                compare,
                                problem.tolerance(),
                                run));
    }
}
