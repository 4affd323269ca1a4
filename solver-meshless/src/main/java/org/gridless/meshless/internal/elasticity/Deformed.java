package org.gridless.meshless.internal.elasticity;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Maximum;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Field;
import org.gridless.api.internal.Summary;
import org.gridless.numerics.report.Forwarding;
import org.gridless.numerics.report.NodalField;
import org.gridless.numerics.report.Replay;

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
        Reactions exerted,
        List<Mode> modes,
        List<Snapshot> history,
        Nodes nodes,
        int unknowns,
        int linearIterations,
        int steps,
        double peak,
        double stepError,
        double imbalance,
        OptionalDouble errorEstimate,
        Optional<Errors> errors,
        Optional<Maximum.Found> maximum,
        List<Buckling> buckling,
        List<String> warnings)
        implements ElasticSolution, Forwarding, Replay.Subject {
    /** The same as the final answer, given the change in the last refinement if there was one. */
    Deformed finished(OptionalDouble change, Run run) {
        warnings.forEach(run::warn);
        List<Mode> shapes = modes.stream()
                .map(mode -> new Mode(mode.frequency(), new NodalField(mode.shape(), nodes)))
                .toList();
        return withFields(
                        new NodalField(field, nodes),
                        new NodalField(stress, nodes),
                        new NodalField(vonMises, nodes),
                        shapes,
                        run.warnings())
                .withFindings(
                        change.stream()
                                .map(amount -> Math.max(amount, stepError))
                                .findFirst(),
                        errors,
                        maximum,
                        buckling);
    }

    @Override
    public Solution replayable(Problem<?> problem, Replay.Solver solver) {
        if (!(problem instanceof Elasticity body) || body.time().isEmpty()) {
            return this;
        }
        Replay replay = new Replay(
                body.time().get(),
                body.nodes().isEmpty(),
                span -> body.toBuilder()
                        .time(span)
                        .watchThroughout(Replay.watched(nodes))
                        .build(),
                whole -> ((ElasticSolution) whole)
                        .history().stream().map(Snapshot::time).toList(),
                solver);
        return withFields(
                replay.ending(field, whole -> past(whole, Snapshot::displacement)),
                replay.ending(stress, whole -> past(whole, Snapshot::stress)),
                vonMises,
                modes,
                warnings);
    }

    private List<Field> past(Solution whole, Function<Snapshot, Field> part) {
        return ((ElasticSolution) whole)
                .history().stream()
                        .map(state -> (Field) new NodalField(part.apply(state), nodes))
                        .toList();
    }

    @Override
    public Optional<Replay> replay() {
        return Replay.of(field);
    }

    @Override
    public List<String> warnings() {
        return replay().map(replay -> replay.warnings(warnings)).orElse(warnings);
    }

    Deformed estimatedAt(double error) {
        return withFindings(OptionalDouble.of(error), errors, maximum, buckling);
    }

    Deformed with(Errors known) {
        return withFindings(errorEstimate, Optional.of(known), maximum, buckling);
    }

    Deformed with(Maximum.Found found) {
        return withFindings(errorEstimate, errors, Optional.of(found), buckling);
    }

    Deformed with(List<Buckling> shapes) {
        return withFindings(errorEstimate, errors, maximum, shapes);
    }

    @Override
    public List<List<Double>> reactions() {
        return exerted.forces();
    }

    @Override
    public List<List<Double>> reactionMoments() {
        return exerted.moments();
    }

    private Deformed withFields(Field field, Field stress, Field vonMises, List<Mode> modes, List<String> warnings) {
        return new Deformed(
                field,
                stress,
                vonMises,
                compliance,
                exerted,
                modes,
                history,
                nodes,
                unknowns,
                linearIterations,
                steps,
                peak,
                stepError,
                imbalance,
                errorEstimate,
                errors,
                maximum,
                buckling,
                warnings);
    }

    private Deformed withFindings(
            OptionalDouble errorEstimate,
            Optional<Errors> errors,
            Optional<Maximum.Found> maximum,
            List<Buckling> buckling) {
        return new Deformed(
                field,
                stress,
                vonMises,
                compliance,
                exerted,
                modes,
                history,
                nodes,
                unknowns,
                linearIterations,
                steps,
                peak,
                stepError,
                imbalance,
                errorEstimate,
                errors,
                maximum,
                buckling,
                warnings);
    }

    @Override
    public String toString() {
        return Summary.ofSolution(
                ElasticSolution.class,
                this,
                "unknowns",
                unknowns(),
                "compliance",
                compliance(),
                "frequencies",
                modes.stream().map(Mode::frequency).toList());
    }
}
