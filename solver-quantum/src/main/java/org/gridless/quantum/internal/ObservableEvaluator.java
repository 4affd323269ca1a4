package org.gridless.quantum.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.quantum.SpinObservable;
import org.gridless.numerics.linalg.ComplexMatrix;

/** Checks a problem's observables, and measures them. Belongs to one solve. */
final class ObservableEvaluator {
    private static final int MAX_DENSITY_SITES = 10;
    private static final int MAX_ENTROPY_SIZE = 4096;

    private final int spins;
    private final Hamiltonian hamiltonian;
    private final SpinRun workers;
    private final Reductions reductions;
    private final Map<String, ToDoubleFunction<Factored>> numbers = new LinkedHashMap<>();
    private final Map<String, List<Integer>> densities = new LinkedHashMap<>();

    ObservableEvaluator(int spins, Hamiltonian hamiltonian, SpinRun workers) {
        this.spins = spins;
        this.hamiltonian = hamiltonian;
        this.workers = workers;
        reductions = new Reductions(spins, workers);
    }

    /** Adds an observable, for states of this rank. */
    void observe(String name, SpinObservable observable, int rank) {
        String key = "observe." + name;
        if (observable instanceof SpinObservable.Pauli pauli) {
            PauliSum string = new PauliSum(spins, Map.of(PauliString.parse(pauli.string(), spins, key), 1.0));
            numbers.put(name, state -> state.mean(string.apply(state.frame(), null, workers)));
        } else if (observable instanceof SpinObservable.Concurrence pair) {
            List<Integer> sites = checked(List.of(pair.first(), pair.second()), key);
            numbers.put(name, state -> reductions.concurrence(reductions.density(state, sites)));
        } else if (observable instanceof SpinObservable.Negativity pair) {
            List<Integer> sites = checked(List.of(pair.first(), pair.second()), key);
            numbers.put(name, state -> reductions.negativity(reductions.density(state, sites)));
        } else if (observable instanceof SpinObservable.Entropy entropy) {
            List<Integer> sites = checked(entropy.sites(), key);
            if (reductions.entropySize(sites.size(), rank) > MAX_ENTROPY_SIZE) {
                throw new InputException(
                        key,
                        "this entropy needs a matrix of more than " + MAX_ENTROPY_SIZE + " rows; take fewer sites");
            }
            numbers.put(name, state -> reductions.entropy(state, sites));
        } else if (observable instanceof SpinObservable.Reduced reduced) {
            if (checked(reduced.sites(), key).size() > MAX_DENSITY_SITES) {
                throw new InputException(
                        key, "a reduced state is reported for at most " + MAX_DENSITY_SITES + " sites");
            }
            densities.put(name, reduced.sites());
        } else {
            Factored pure = new States(spins, 1, workers)
                    .factor(((SpinObservable.Overlap) observable).pure(), key + ".overlap");
            if (pure.rank() != 1 || pure.weights()[0] < 1 - 1e-9) {
                throw new InputException(key + ".overlap", "needs a pure state");
            }
            numbers.put(name, state -> overlap(state, pure.frame()));
        }
    }

    private List<Integer> checked(List<Integer> sites, String key) {
        if (sites.isEmpty()) {
            throw new InputException(key, "needs at least one site");
        }
        PauliString.requireSites(sites, spins, key, sites.toString());
        return sites;
    }

    private double overlap(Factored state, Columns pure) {
        if (state.rank() == 0) {
            return state.floor();
        }
        ComplexMatrix along = state.frame().inner(pure, workers);
        return state.floor()
                + state.mean(IntStream.range(0, state.rank())
                        .mapToDouble(c -> Math.pow(along.get(c, 0).abs(), 2))
                        .toArray());
    }

    /** About the bytes of one reading, with its copy in the results. */
    double bytes() {
        return 600
                + 150.0 * spins
                + 100.0 * numbers.size()
                + densities.values().stream()
                        .mapToDouble(sites -> Math.scalb(48.0, 2 * sites.size()))
                        .sum();
    }

    Reading read(double time, Factored state) {
        Map<String, Double> values = new LinkedHashMap<>();
        numbers.forEach((name, measure) -> values.put(name, measure.applyAsDouble(state)));
        Map<String, List<List<Complex>>> matrices = new LinkedHashMap<>();
        densities.forEach((name, sites) -> {
            ComplexMatrix density = reductions.density(state, sites);
            matrices.put(
                    name,
                    IntStream.range(0, density.rows())
                            .mapToObj(i -> IntStream.range(0, density.rows())
                                    .mapToObj(j -> density.get(i, j))
                                    .toList())
                            .toList());
        });
        double energy = state.mean(hamiltonian.at(time).apply(state.frame(), null, workers));
        return new Reading(time, energy, state.purity(), reductions.spins(state), values, matrices);
    }
}
