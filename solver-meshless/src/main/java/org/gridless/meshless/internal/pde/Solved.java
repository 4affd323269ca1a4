package org.gridless.meshless.internal.pde;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Points;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.report.NodalField;

/** A problem solved on one set of nodes. */
record Solved(
        Field field,
        double integral,
        Nodes nodes,
        int unknowns,
        int iterations,
        int linearIterations,
        int steps,
        OptionalDouble errorEstimate,
        List<Snapshot> history,
        List<String> warnings)
        implements PdeSolution {
    /** The same as the final answer. */
    Solved finished(OptionalDouble estimate, Run run) {
        return new Solved(
                new NodalField(field, nodes),
                integral,
                nodes,
                unknowns,
                iterations,
                linearIterations,
                steps,
                estimate,
                history,
                run.warnings());
    }

    @Override
    public int dimension() {
        return field.dimension();
    }

    @Override
    public int order() {
        return field.order();
    }

    @Override
    public double[] knots() {
        return field.knots();
    }

    @Override
    public Optional<Field> roughness() {
        return field.roughness();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        field.evaluate(x, order, out);
    }
}
