package org.gridless.meshless.internal.elasticity;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.field.Field;
import org.gridless.numerics.report.Forwarding;
import org.gridless.numerics.report.NodalField;

/**
 * A body solved on one set of nodes.
 *
 * @param peak the largest displacement, at any time
 * @param stepError the change when the time step was last halved
 * @param imbalance of the static forces, over their size
 */
record Deformed(
        Field field,
        Field stress,
        Field vonMises,
        double compliance,
        List<List<Double>> reactions,
        List<Mode> modes,
        List<Snapshot> history,
        Nodes nodes,
        int linearIterations,
        int steps,
        double peak,
        double stepError,
        double imbalance,
        OptionalDouble errorEstimate,
        List<String> warnings)
        implements ElasticSolution, Forwarding {
    /** The same as the final answer, given the change in the last refinement if there was one. */
    Deformed finished(OptionalDouble change, Run run) {
        warnings.forEach(run::warn);
        return new Deformed(
                new NodalField(field, nodes),
                new NodalField(stress, nodes),
                new NodalField(vonMises, nodes),
                compliance,
                reactions,
                modes.stream()
                        .map(mode -> new Mode(mode.frequency(), new NodalField(mode.shape(), nodes)))
                        .toList(),
                history,
                nodes,
                linearIterations,
                steps,
                peak,
                stepError,
                imbalance,
                change.stream().map(amount -> Math.max(amount, stepError)).findFirst(),
                run.warnings());
    }

    @Override
    public int unknowns() {
        return nodes.count() * nodes.dimension();
    }
}
