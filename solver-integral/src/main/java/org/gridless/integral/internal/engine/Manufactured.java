package org.gridless.integral.internal.engine;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.gridless.api.Run;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.KernelIntegral;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.PostSolveRun;

/** The source that makes a given function the solution: the balances at that function. Immutable. */
public final class Manufactured {
    private final Model model;
    private final Batch exact;
    private final List<Quadrature> integrals;

    /** An accurate integral of a known function, for each of some points. */
    public interface Quadrature {
        double[] at(Points points, Run run);
    }

    /** Prepares the source; it is empty if the model has no manufactured solution. */
    public Manufactured(Model model, Function<KernelIntegral, Quadrature> accurate) {
        this.model = model;
        exact = new Batch(model.graph(), model.exact());
        integrals = model.exact().isEmpty()
                ? List.of()
                : model.terms().stream()
                        .map(term -> accurate.apply(term.integral().withKernel(model.product(term, model.exact()))))
                        .toList();
    }

    /** The source of each real equation at some points; no rows if there is none. */
    public double[][] at(Points points, Run run) {
        if (model.exact().isEmpty()) {
            return new double[0][];
        }
        Layout layout = model.layout();
        double[][] inputs = Batch.inputs(layout);
        System.arraycopy(points.axes(), 0, inputs, 0, layout.axes());
        System.arraycopy(exact.at(points), 0, inputs, layout.unknown(0), layout.states());
        Arrays.setAll(inputs, v -> v >= layout.unknown(layout.states()) ? new double[points.count()] : inputs[v]);
        for (int t = 0; t < integrals.size(); t++) {
            int slot = layout.unknown(layout.states() + model.terms().get(t).slot());
            Vectors.add(1, integrals.get(t).at(points, run), inputs[slot]);
        }
        return model.balances().stream()
                .map(balance -> balance.value().at(inputs, points.count())[0])
                .toArray(double[][]::new);
    }

    /** Adds the source, if there is one, to a solution. */
    public IntegralSolution.Builder addTo(IntegralSolution.Builder solution) {
        double time = model.problem().time().map(Interval::to).orElse(0.0);
        return model.exact().isEmpty()
                ? solution
                : solution.source(
                        new SolutionField(model.layout(), 0, time, (points, order) -> at(points, PostSolveRun.SERIAL)));
    }
}
