package org.gridless.api.quantum;

import java.util.Arrays;
import java.util.List;

/** Something to measure at each reported time. */
public sealed interface SpinObservable {
    /** The expectation of a Pauli string such as {@code X1 Z3}. */
    static SpinObservable pauli(String string) {
        return new Pauli(string);
    }

    /** Wootters' concurrence of two sites. */
    static SpinObservable concurrence(int first, int second) {
        return new Concurrence(first, second);
    }

    /** Minus the sum of the negative eigenvalues of the partial transpose of two sites; ½ for a Bell pair. */
    static SpinObservable negativity(int first, int second) {
        return new Negativity(first, second);
    }

    /** -Tr ρ ln ρ of the reduced state of some sites. */
    static SpinObservable entropy(int... sites) {
        return new Entropy(Arrays.stream(sites).boxed().toList());
    }

    /** The reduced state of some sites, of which the first is the highest bit. */
    static SpinObservable density(int... sites) {
        return new Reduced(Arrays.stream(sites).boxed().toList());
    }

    /** ⟨ψ|ρ|ψ⟩ for a pure state ψ. */
    static SpinObservable overlap(SpinState pure) {
        return new Overlap(pure);
    }

    /** See {@link #pauli}. */
    record Pauli(String string) implements SpinObservable {}

    /** See {@link #concurrence}. */
    record Concurrence(int first, int second) implements SpinObservable {}

    /** See {@link #negativity}. */
    record Negativity(int first, int second) implements SpinObservable {}

    /** See {@link #entropy}. */
    record Entropy(List<Integer> sites) implements SpinObservable {
        /** Copies the sites. */
        public Entropy {
            sites = List.copyOf(sites);
        }
    }

    /** See {@link #density}. */
    record Reduced(List<Integer> sites) implements SpinObservable {
        /** Copies the sites. */
        public Reduced {
            sites = List.copyOf(sites);
        }
    }

    /** See {@link #overlap}. */
    record Overlap(SpinState pure) implements SpinObservable {}
}
