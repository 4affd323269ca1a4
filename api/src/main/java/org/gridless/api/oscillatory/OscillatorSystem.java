package org.gridless.api.oscillatory;

import java.util.List;
import java.util.function.UnaryOperator;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;

/**
 * Oscillators w that satisfy w' = A w, and the amplitudes they are multiplied by: the integrand is the sum of
 * amplitude_j w_j.
 *
 * @param matrix A, by rows
 * @param values the formulas of w; empty if {@code initial} is given
 * @param initial w at the first end of the interval; empty if {@code values} is given
 */
public record OscillatorSystem(
        List<Formula> amplitudes, List<List<Formula>> matrix, List<Formula> values, List<Complex> initial) {
    /** The most oscillators: a panel costs the cube of their number. */
    public static final int MAX_SIZE = 32;

    /** Copies the lists, and checks their sizes. */
    public OscillatorSystem {
        amplitudes = List.copyOf(amplitudes);
        matrix = matrix.stream().map(List::copyOf).toList();
        values = List.copyOf(values);
        initial = List.copyOf(initial);
        int n = matrix.size();
        if (n == 0 || n > MAX_SIZE || matrix.stream().anyMatch(row -> row.size() != n)) {
            throw new InputException("oscillator.matrix", "must be square, with 1 to " + MAX_SIZE + " rows");
        }
        if (values.isEmpty() == initial.isEmpty()) {
            throw new InputException("oscillator", "a matrix needs either values or initial, and not both");
        }
        requireSize(values.isEmpty() ? "oscillator.initial" : "oscillator.values", values.size() + initial.size(), n);
        requireSize("amplitude", amplitudes.size(), n);
    }

    /** A system whose solution is known. */
    public static OscillatorSystem of(List<Formula> amplitudes, List<List<Formula>> matrix, List<Formula> values) {
        return new OscillatorSystem(amplitudes, matrix, values, List.of());
    }

    /** The number of oscillators. */
    public int size() {
        return matrix.size();
    }

    OscillatorSystem in(Scope scope) {
        UnaryOperator<List<Formula>> all =
                list -> list.stream().map(f -> f.in(scope)).toList();
        return new OscillatorSystem(
                all.apply(amplitudes), matrix.stream().map(all).toList(), all.apply(values), initial);
    }

    private static void requireSize(String key, int size, int rows) {
        if (size != rows) {
            throw new InputException(key, "needs one entry for each of the matrix's " + rows + " rows, not " + size);
        }
    }
}
