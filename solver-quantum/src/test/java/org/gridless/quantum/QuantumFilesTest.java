package org.gridless.quantum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.runtime.Report;
import org.gridless.spi.output.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantumFilesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "spins: 2, initial: u, terms: {X1 Z1: 1} | twice",
                "spins: 2, initial: u, terms: {X3: 1} | outside 1 to 2",
                "spins: 2, initial: u, terms: {Q1: 1} | not a Pauli string",
                "spins: 2, initial: u, terms: {X1: i*t} | must be real",
                "spins: 2, initial: u, bonds: [[1, 1]] | bonds.0",
                "spins: 2, initial: gzh | unknown state",
                "spins: 2, initial: {amplitudes: {ud: 0}} | not all zero",
                "spins: 2, initial: {bloch: [1, 1, 0]} | at most 1",
                "spins: 2, initial: {matrix: [[1, 0], [0, 0]]} | wrong size",
                "spins: 1, initial: {matrix: [[1, 0], [0, 1]]} | trace",
                "spins: 1, initial: {matrix: [[0.5, i], [i, 0.5]]} | Hermitian",
                "spins: 1, initial: {matrix: [[0.5, 1], [1, 0.5]]} | negative eigenvalue",
                "spins: 1, initial: {mixture: [{weight: 0.5, state: u}]} | add up to 1",
                "spins: 2, initial: u, observe: {energy: Z1} | already",
                "spins: 2, initial: u, observe: {c: {concurrence: [2, 2]}} | twice",
                "spins: 2, initial: u, observe: {c: {overlap: identity}} | pure state",
                "spins: 2, initial: u, field: [t, 0, 0], method: exact | depend on time",
                "spins: 2, initial: {bloch: [0.5, 0, 0]}, method: exact | two distinct",
                "spins: 2, initial: u, method: runge-kutta | time.step",
                "spins: 2, initial: u, method: {name: runge-kutta, order: 5} | from 1 to 4",
                "lattice: {square: [2, 3], periodic: true}, initial: u | at least 3",
                "lattice: {square: [100000, 100000]}, initial: u | memory",
                "spins: 36, initial: u | memory",
                "spins: 20, initial: {bloch: [0.5, 0, 0]} | memory"
            })
    void refusesBadInput(String keys, String cause) {
        assertThatThrownBy(() -> Spins.file("damping: 1, time: {to: 1}, " + keys))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("spins.yaml:1")
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time: {to: 1e12}, method: eigenframe | collapses",
                "time: {to: 1e12} | collapses",
                "time: {to: 5000, step: 50}, method: runge-kutta | unstable"
            })
    void refusesStepsThatCannotWork(String keys, String cause) {
        assertThatThrownBy(() -> Spins.file(
                        "lattice: {chain: 6}, exchange: 1, field: [1, 0, 0.3], dmi: [1, 2, 3], initial: ud, damping: 0, "
                                + keys))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining(cause);
    }

    /** Half of up and half of right has the eigenvalues (1 ± 1/√2)/2, and so the purity 3/4. */
    @Test
    void reportsAHistoryAsATableAndAFigure() {
        Report report = Spins.file(
                "spins: 1, field: [0, 0, 1], damping: 1, time: {to: 1, step: 0.25}, history: steps, observe: {z: Z1, rho: {density: [1]}},"
                        + " initial: {mixture: [{weight: 0.5, state: u}, {weight: 0.5, state: {bloch: [1, 0, 0]}}]}");

        assertThat((double) report.results().entries().get("purity")).isCloseTo(0.75, within(1e-15));
        assertThat(report.results().entries()).containsEntry("rank", 1L);
        assertThat(report.tables().get().get(0).rows()).isEqualTo(5);
        assertThat(report.tables().get().get(0).columns())
                .extracting(Table.Column::name)
                .contains("time", "energy", "z", "spins.0", "rho.1");
        assertThat(report.figure().get()).isPresent();
    }
}
