package org.gridless.quantum.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.offset;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.quantum.Lattice;
import org.gridless.api.quantum.QuantumLlg;
import org.gridless.api.quantum.SpinSolution;
import org.gridless.api.quantum.SpinState;
import org.gridless.numerics.parallel.Detached;
import org.gridless.numerics.time.Dop853;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reference is the eigenframe's stepper, which shares no code with the Lanczos process. */
class FoldingTest {
    private static QuantumLlg.Builder ring(double damping, double time) {
        return QuantumLlg.on(Lattice.chain(8).periodic())
                .exchange(1)
                .dmi(0, 0, 0.4)
                .field(0.3, 0, 0.1)
                .damping(damping)
                .initial("ud")
                .time(TimeSpan.of(0, time));
    }

    private static Outcome within(int room, QuantumLlg problem) {
        Model model = Model.of(problem, new Detached());
        Factored initial = model.initial(1);
        return new Exponential(model, initial, model.log(initial.rank()), room).solve();
    }

    private static double[] spins(SpinSolution.Snapshot snapshot) {
        return snapshot.spins().stream()
                .flatMap(List::stream)
                .mapToDouble(s -> s)
                .toArray();
    }

    @Test
    void halfTheRoomCostsNoMoreProducts() {
        QuantumLlg problem = ring(0.5, 1).build();
        Outcome roomy = within(31, problem);

        Outcome folded = within((int) roomy.products() / 2 + 5, problem);

        assertThat(folded.steps()).isEqualTo(1);
        assertThat(folded.products()).isEqualTo(roomy.products());
    }

    @ParameterizedTest
    @CsvSource({"9, 0, 3, 1e-6", "9, 0.5, 2, 1e-9", "13, 0, 6, 1e-10", "13, 2, 8, 1e-8", "17, 0.1, 10, 1e-12"})
    void foldedStepsKeepTheTolerance(int room, double damping, double time, double tolerance) {
        for (SpinState state : List.of(
                SpinState.of("ud"),
                SpinState.mixture(
                        SpinState.of("ud").times(0.5), SpinState.of("uuddduud").times(0.5)))) {
            QuantumLlg.Builder ring = ring(damping, time).initial(state);
            ring.time(new TimeSpan(0, time, OptionalDouble.empty(), List.of(0.01 * time, 0.7 * time, time), false));
            SpinSolution reference = new FactoredMethods.InEigenframe(new Dop853())
                    .solve(ring.tolerance(1e-13).build(), new Detached());

            Outcome folded = within(room, ring.tolerance(tolerance).build());

            for (int k = 0; k < 3; k++) {
                assertThat(spins(folded.history().get(k)))
                        .containsExactly(spins(reference.history().get(k)), offset(tolerance));
            }
        }
    }
}
