package org.gridless.quantum.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.quantum.QuantumLlg;
import org.gridless.api.quantum.SpinObservable;
import org.gridless.api.quantum.SpinSolution;
import org.gridless.numerics.time.TimeKeys;
import org.gridless.spi.Entry;
import org.gridless.spi.Kind;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;

/** The kind {@code quantum-llg}. */
@Part(
        name = QuantumKind.NAME,
        doc = "The quantum Landau-Lifshitz-Gilbert equation: damped dynamics of the density matrix of spins 1/2.")
public record QuantumKind() implements Kind<QuantumLlg, SpinSolution> {
    public static final String NAME = "quantum-llg";

    private static final List<Key> RESULTS = List.of(
            Key.of("energy", "Tr(H rho)."),
            Key.of("magnetization", "The mean of the spins: three numbers, each at most 1/2."),
            Key.of("spins", "The three components of <s> for each site."),
            Key.of("purity", "Tr(rho^2)."),
            Key.of(
                    "history",
                    "time, the four results above and each name of observe, at the times of the key history."),
            Key.of("rank", "The number of eigenvalues of the state above its least."),
            Key.of("spectrum_drift", "The largest change of an eigenvalue of the computed state."),
            Key.of("min_eigenvalue", "The least eigenvalue of the final state."),
            Key.of("steps", "The time steps."),
            Key.of("products", "The products of H with a vector in those steps."));

    /** Whether an observable of this name would hide a result. */
    static boolean isTaken(String name) {
        return name.equals("time")
                || RESULTS.stream().anyMatch(key -> key.name().equals(name));
    }

    @Override
    public Class<QuantumLlg> problemType() {
        return QuantumLlg.class;
    }

    @Override
    public List<Key> keys() {
        return List.of(
                new Key("units", "natural, mev (meV, ps, tesla), or {hbar, bohr-magneton, g}.", "natural"),
                Key.of("lattice", "{chain: n}, {square: [a, b]} or {triangular: [a, b]}, with periodic."),
                Key.of("spins", "Their number, in place of lattice."),
                Key.of(
                        "bonds",
                        "Further bonds: a list of [j, k] or {sites: [j, k], exchange, dmi}. Sites count from 1."),
                new Key(
                        "exchange",
                        "J or [Jx, Jy, Jz], for s = sigma/2 and each bond once; positive is antiferromagnetic.",
                        "0"),
                Key.of(
                        "dmi",
                        "The Dzyaloshinskii-Moriya vector [Dx, Dy, Dz]; on a lattice also {perpendicular: D} or {parallel: D}."),
                Key.of("field", "[Bx, By, Bz], formulas of t."),
                Key.of("terms", "Pauli strings with real coefficients, formulas of t: {X1 Y2: 0.25, Z1: cos(t)}."),
                Key.of("damping", "kappa, at least 0. Required."),
                new Key("equation", "llg, or ll for the quantum Landau-Lifshitz equation.", "llg"),
                Key.of(
                        "initial",
                        "A word of u and d, ghz, w, identity, {amplitudes}, {bloch}, {matrix} or {mixture: [{weight, state}, ...]}."),
                TimeKeys.TIME,
                TimeKeys.HISTORY,
                new Key("tolerance", "The error allowed in the final state.", "1e-9"),
                Key.of(
                        "observe",
                        "Names, each with a Pauli string, {concurrence: [j, k]}, {negativity: [j, k]}, {entropy: sites}, {density: sites} or {overlap: state}."));
    }

    @Override
    public List<Key> results() {
        return RESULTS;
    }

    @Override
    public String template() {
        return """
                # An antiferromagnetic ring relaxes from the Neel state, and its neighbors become entangled.
                problem: quantum-llg
                lattice: {chain: 8, periodic: true}   # or {square: [a, b]}, {triangular: [a, b]}
                exchange: 1                           # J s.s for each bond
                dmi: [0, 0, 0.4]
                field: [0.3, 0, 0]                    # may depend on t
                damping: 0.5
                initial: ud                           # up, down, up, ...
                time: {to: 5}
                history: 11
                observe: {c12: {concurrence: [1, 2]}, zz: Z1 Z2}
                """;
    }

    @Override
    public String defaultMethod(QuantumLlg problem) {
        return "auto";
    }

    @Override
    public QuantumLlg read(Entry file) {
        return QuantumReader.read(file);
    }

    @Override
    public Results report(QuantumLlg problem, SpinSolution solution, Entry file) {
        Map<String, Function<SpinSolution.Snapshot, Object>> measures = new LinkedHashMap<>();
        measures.put("energy", SpinSolution.Snapshot::energy);
        measures.put("magnetization", SpinSolution.Snapshot::magnetization);
        measures.put("purity", SpinSolution.Snapshot::purity);
        problem.observables()
                .forEach((name, observable) -> measures.put(
                        name, at -> observable instanceof SpinObservable.Reduced ? at.density(name) : at.value(name)));
        measures.put("spins", SpinSolution.Snapshot::spins);
        Results results = Results.EMPTY;
        Results history = Results.EMPTY.with(
                "time",
                solution.history().stream().map(SpinSolution.Snapshot::time).toList());
        for (Map.Entry<String, Function<SpinSolution.Snapshot, Object>> measure : measures.entrySet()) {
            Object last = measure.getValue().apply(solution.end());
            results = last instanceof List<?> list
                    ? results.with(measure.getKey(), list)
                    : results.with(measure.getKey(), (double) last);
            history = history.with(
                    measure.getKey(),
                    solution.history().stream().map(measure.getValue()).toList());
        }
        results = results.with("rank", solution.rank())
                .with("spectrum_drift", solution.spectrumDrift())
                .with("min_eigenvalue", solution.minEigenvalue())
                .with("steps", solution.steps())
                .with("products", solution.products());
        return solution.history().isEmpty() ? results : results.with("history", history);
    }

    /** The history on one scale, or without one the final spins along the sites. */
    @Override
    public Optional<Figure> figure(QuantumLlg problem, SpinSolution solution, Entry file, Results results) {
        List<Figure.Series> series = new ArrayList<>();
        List<SpinSolution.Snapshot> history = solution.history();
        if (history.size() < 2) {
            double[] sites =
                    IntStream.rangeClosed(1, problem.spins()).asDoubleStream().toArray();
            for (int a = 0; a < 3; a++) {
                int axis = a;
                double[] spins = solution.end().spins().stream()
                        .mapToDouble(s -> s.get(axis))
                        .toArray();
                series.add(new Figure.Series("s_" + "xyz".charAt(a), sites, spins, spins, Figure.Style.LINE_AND_DOTS));
            }
            return Optional.of(new Figure.Curves(Figure.Axis.of("site"), Figure.Axis.of("spin"), series));
        }
        double[] times =
                history.stream().mapToDouble(SpinSolution.Snapshot::time).toArray();
        BiConsumer<String, ToDoubleFunction<SpinSolution.Snapshot>> draw =
                (name, measure) -> series.add(Figure.Series.line(
                        name, times, history.stream().mapToDouble(measure).toArray()));
        draw.accept("energy per spin", at -> at.energy() / problem.spins());
        IntStream.range(0, 3)
                .forEach(a -> draw.accept(
                        "m_" + "xyz".charAt(a), at -> at.magnetization().get(a)));
        problem.observables().forEach((name, observable) -> {
            if (!(observable instanceof SpinObservable.Reduced)) {
                draw.accept(name, at -> at.value(name));
            }
        });
        return Optional.of(new Figure.Curves(Figure.Axis.of("time"), Figure.Axis.of("value"), series));
    }
}
