package org.gridless.meshless.internal.elasticity;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Maximum;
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
        Nodes nodes, int unknowns, int linearIterations,
        int steps,
        double peak,
        double stepError,
        double imbalance,
        OptionalDouble errorEstimate,
        Optional<Errors> errors, Optional<Maximum.Found> maximum, List<String> warnings) implements ElasticSolution, Forwarding {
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
                history, nodes, unknowns, linearIterations,
                steps,
                peak,
                stepError,
                imbalance,
                change.stream().map(amount -> Math.max(amount, stepError)).findFirst(), errors, maximum, run.warnings());
    }

    Deformed with(Errors known) {
        return with(Optional.of(known), maximum);
    }

    Deformed with(Maximum.Found found) {
        return with(errors, Optional.of(found));
    }

    private Deformed with(Optional<Errors> known, Optional<Maximum.Found> found) {
        return new Deformed(field, stress, vonMises, compliance, reactions, modes, history, nodes, unknowns, linearIterations, steps, peak, stepError, imbalance, errorEstimate, known, found, warnings);
    }
}
