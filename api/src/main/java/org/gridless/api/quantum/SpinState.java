package org.gridless.api.quantum;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.gridless.api.Complex;

/** A state of all the spins. It is checked when a problem is solved, since only then is their number known. */
public sealed interface SpinState {
    /** A word of {@code u} and {@code d}, repeated and cut to the number of spins; or {@code ghz}, {@code w}, {@code identity}. */
    static SpinState of(String name) {
        return new Named(name);
    }

    /** A superposition of words of {@code u} and {@code d}; it need not be normalized. */
    static SpinState amplitudes(Map<String, Complex> byWord) {
        return new Amplitudes(byWord);
    }

    /** The product of (I + r·σ)/2, from one vector r for all sites or one for each. */
    static SpinState bloch(double[]... vectors) {
        return new Bloch(
                Stream.of(vectors).map(r -> Arrays.stream(r).boxed().toList()).toList());
    }

    /** A density matrix, by rows. */
    static SpinState matrix(List<List<Complex>> rows) {
        return new Density(rows);
    }

    /** A mixture of states, which need not be orthogonal. */
    static SpinState mixture(Weighted... parts) {
        return new Mixture(List.of(parts));
    }

    /** This state as a part of a mixture. */
    default Weighted times(double weight) {
        return new Weighted(weight, this);
    }

    /** A part of a mixture. The weights of all parts add up to 1. */
    record Weighted(double weight, SpinState state) {}

    /** See {@link #of}. */
    record Named(String name) implements SpinState {}

    /** See {@link #amplitudes}. */
    record Amplitudes(Map<String, Complex> byWord) implements SpinState {
        /** Copies the amplitudes, sorted by their words. */
        public Amplitudes {
            byWord = Collections.unmodifiableMap(new TreeMap<>(byWord));
        }
    }

    /** See {@link #bloch}. */
    record Bloch(List<List<Double>> vectors) implements SpinState {
        /** Copies the vectors. */
        public Bloch {
            vectors = vectors.stream().map(List::copyOf).toList();
        }
    }

    /** See {@link #matrix}. */
    record Density(List<List<Complex>> rows) implements SpinState {
        /** Copies the rows. */
        public Density {
            rows = rows.stream().map(List::copyOf).toList();
        }
    }

    /** See {@link #mixture}. */
    record Mixture(List<Weighted> parts) implements SpinState {
        /** Copies the parts. */
        public Mixture {
            parts = List.copyOf(parts);
        }
    }
}
