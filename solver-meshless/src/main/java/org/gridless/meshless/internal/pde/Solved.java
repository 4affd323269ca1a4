package org.gridless.meshless.internal.pde;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Maximum;
import org.gridless.api.field.Field;
import org.gridless.api.internal.Summary;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.numerics.report.ComplexField;
import org.gridless.numerics.report.Forwarding;
import org.gridless.numerics.report.NodalField;
import org.gridless.numerics.report.Replay;

/** A level as its user sees it. Immutable. */
final class Solved implements PdeSolution, Forwarding, Replay.Subject {
    private final Level level;
    private final boolean complex;
    private final Field field;
    private final List<Field> modes;
    private final List<Snapshot> history;
    private final OptionalDouble estimate;
    private final List<String> warnings;

    Solved(Level level, boolean complex, OptionalDouble estimate, Run run) {
        this.level = level;
        this.complex = complex;
        this.estimate = estimate;
        field = joined(new NodalField(level.last().field(), level.nodes()));
        modes = level.spectrum().modes().stream()
                .map(mode -> joined(new NodalField(mode, level.nodes())))
                .toList();
        history = level.history().stream()
                .map(state -> new Snapshot(state.time(), joined(state.field()), state.integrals()[0]))
                .toList();
        level.checks().warnings().forEach(run::warn);
        warnings = run.warnings();
    }

    private Solved(Solved other, Field field) {
        this.field = field;
        level = other.level;
        complex = other.complex;
        modes = other.modes;
        history = other.history;
        estimate = other.estimate;
        warnings = other.warnings;
    }

    @Override
    public Solution replayable(Problem<?> problem, Replay.Solver solver) {
        if (!(problem instanceof Pde pde) || pde.time().isEmpty()) {
            return this;
        }
        Replay replay = new Replay(
                pde.time().get(),
                pde.nodes().isEmpty(),
                span -> pde.toBuilder()
                        .time(span)
                        .watchThroughout(Replay.watched(nodes()))
                        .build(),
                whole -> ((PdeSolution) whole)
                        .history().stream().map(Snapshot::time).toList(),
                solver);
        return new Solved(
                this,
                replay.ending(
                        field,
                        whole -> ((PdeSolution) whole)
                                .history().stream()
                                        .map(state -> (Field) new NodalField(state.field(), nodes()))
                                        .toList()));
    }

    @Override
    public Optional<Replay> replay() {
        return Replay.of(field);
    }

    private Field joined(Field parts) {
        return complex ? ComplexField.of(parts) : parts;
    }

    private List<Complex> joined(IntToDoubleFunction components) {
        return IntStream.range(0, components())
                .mapToObj(f -> complex
                        ? new Complex(components.applyAsDouble(2 * f), components.applyAsDouble(2 * f + 1))
                        : Complex.of(components.applyAsDouble(f)))
                .toList();
    }

    private List<Complex> integrals(Level.State state) {
        return joined(c -> state.integrals()[c]);
    }

    @Override
    public List<Complex> integrals() {
        return integrals(level.last());
    }

    @Override
    public Field field() {
        return field;
    }

    @Override
    public double integral() {
        return level.last().integrals()[0];
    }

    @Override
    public List<List<Complex>> historyIntegrals() {
        return level.history().stream().map(this::integrals).toList();
    }

    @Override
    public List<List<Complex>> flows() {
        return level.flows().stream()
                .flatMap(sums ->
                        IntStream.range(0, sums.labels() - 1).mapToObj(label -> joined(c -> sums.total(label, c))))
                .toList();
    }

    @Override
    public List<Complex> eigenvalues() {
        return level.spectrum().values();
    }

    @Override
    public List<Field> modes() {
        return modes;
    }

    @Override
    public Nodes nodes() {
        return level.nodes();
    }

    @Override
    public int unknowns() {
        return level.effort().unknowns().length;
    }

    @Override
    public int iterations() {
        return level.effort().iterations();
    }

    @Override
    public int linearIterations() {
        return level.effort().linearIterations();
    }

    @Override
    public int steps() {
        return level.steps();
    }

    @Override
    public OptionalDouble errorEstimate() {
        return estimate;
    }

    @Override
    public List<Snapshot> history() {
        return history;
    }

    @Override
    public List<String> warnings() {
        return replay().map(replay -> replay.warnings(warnings)).orElse(warnings);
    }

    @Override
    public String toString() {
        return Summary.ofSolution(
                PdeSolution.class,
                this,
                "unknowns",
                unknowns(),
                "integrals",
                integrals(),
                "eigenvalues",
                eigenvalues());
    }

    @Override
    public Optional<Errors> errors() {
        return level.errors();
    }

    @Override
    public Optional<Maximum.Found> maximum() {
        return level.maximum();
    }
}
