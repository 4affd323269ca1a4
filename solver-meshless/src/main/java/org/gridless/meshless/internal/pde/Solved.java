package org.gridless.meshless.internal.pde;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.field.Field;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.dense.Vectors;
import org.gridless.numerics.report.Forwarding;
import org.gridless.numerics.report.NodalField;
import org.gridless.numerics.time.StepTolerance;
import org.gridless.numerics.time.TimeIntegrator;

/**
 * A problem solved on one set of nodes.
 *
 * @param peak the largest unknown at any time
 * @param residence as in {@link Steady.Result}
 */
record Solved(
        Field field,
        double integral,
        Nodes nodes,
        int unknowns,
        int iterations,
        int linearIterations,
        int steps,
        double peak,
        double residence,
        OptionalDouble errorEstimate,
        List<Snapshot> history,
        List<String> warnings)
        implements StepTolerance.Marched, PdeSolution, Forwarding {
    /** Of a steady problem. */
    static Solved of(Scheme scheme, Steady.Result result, int linearIterations) {
        double[] u = result.u();
        return new Solved(
                scheme.layout().toUser(scheme.field(u)),
                Vectors.dot(scheme.weights(), u),
                scheme.layout().userNodes(),
                u.length,
                result.iterations(),
                linearIterations,
                0,
                Vectors.largest(u),
                result.residence(),
                OptionalDouble.empty(),
                List.of(),
                List.of());
    }

    /** Of a problem in time. */
    static Solved of(Scheme scheme, TimeIntegrator.Result result, int linearIterations, Course course) {
        double[] u = result.state();
        return new Solved(
                scheme.layout().toUser(scheme.field(u)),
                Vectors.dot(scheme.weights(), u),
                scheme.layout().userNodes(),
                u.length,
                0,
                linearIterations,
                result.steps(),
                course.peak(),
                0,
                OptionalDouble.empty(),
                List.copyOf(course.history()),
                List.of());
    }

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
                peak,
                residence,
                estimate,
                history,
                run.warnings());
    }
}
