package org.gridless.meshless.internal.pde;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.field.Field;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.report.Forwarding;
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
        implements PdeSolution, Forwarding {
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
}
