package org.gridless.quantum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.gridless.api.Choice;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.quantum.Lattice;
import org.gridless.api.quantum.QuantumLlg;
import org.gridless.api.quantum.SpinObservable;
import org.gridless.api.quantum.SpinSolution;
import org.gridless.api.quantum.SpinState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DynamicsTest {
    private static final SpinState UNEQUAL = SpinState.mixture(
            SpinState.of("ud").times(0.6),
            SpinState.of("w").times(0.3),
            SpinState.of("identity").times(0.1));

    @ParameterizedTest
    @CsvSource({
        "exact, 1, 0.5",
        "exact, 0.6, 0.5",
        "exact, 1, 0",
        "eigenframe, 1, 0.5",
        "eigenframe, 0.6, 50",
        "eigenframe, 0, 1"
    })
    void oneSpinFollowsGilbertsClosedForm(String method, double r, double kappa) {
        SpinSolution solution = Spins.solve(
                QuantumLlg.on(Lattice.sites(1))
                        .field(0, 0, 1)
                        .damping(kappa)
                        .initial(SpinState.bloch(new double[] {r, 0, 0}))
                        .time(TimeSpan.of(0, 30).keeping(0, 1, 3, 30))
                        .tolerance(1e-11),
                Choice.of(method));

        assertThat(solution.history()).hasSize(4).allSatisfy(at -> {
            double angle = at.time() / (1 + kappa * r * kappa * r);
            assertThat(at.magnetization().get(1))
                    .isCloseTo(r / 2 * Math.sin(angle) / Math.cosh(kappa * r * angle), within(1e-11));
            assertThat(at.magnetization().get(2)).isCloseTo(-r / 2 * Math.tanh(kappa * r * angle), within(1e-11));
        });
    }

    /** Free spins stay a product. Twelve of them reach the passes between tiles as well as those within one. */
    @Test
    void freeSpinsRelaxAlikeOnEverySite() {
        SpinSolution solution = Spins.solve(QuantumLlg.on(Lattice.sites(12))
                .field(0, 1, 0)
                .damping(0.5)
                .landauLifshitz()
                .initial("u")
                .time(TimeSpan.of(0, 2)));

        assertThat(solution.end().spins()).allSatisfy(s -> {
            assertThat(s.get(0)).isCloseTo(Math.sin(2) / Math.cosh(1) / 2, within(1e-9));
            assertThat(s.get(1)).isCloseTo(-Math.tanh(1) / 2, within(1e-9));
        });
    }

    @Test
    void aPauliStringAcrossTilesHasItsProductMean() {
        double[][] r = new double[11][];
        Arrays.setAll(r, k -> new double[] {0.6 * Math.cos(k + 1), 0.6 * Math.sin(k + 1), 0.8});
        SpinSolution solution = Spins.solve(QuantumLlg.on(Lattice.sites(11))
                .damping(1)
                .initial(SpinState.bloch(r))
                .time(TimeSpan.of(0, 1))
                .observe("p", SpinObservable.pauli("Y1 Z2 Y5 X7 Y11")));

        assertThat(solution.end().value("p")).isCloseTo(r[0][1] * 0.8 * r[4][1] * r[6][0] * r[10][1], within(1e-14));
    }

    /** The ground-state energy of the Heisenberg ring of 6 sites is -1 - √13/2. */
    @Test
    void aLongRunEndsInTheGroundState() {
        SpinSolution solution = Spins.solve(QuantumLlg.on(Lattice.chain(6).periodic())
                .exchange(1)
                .damping(1)
                .initial("ud")
                .time(TimeSpan.of(0, 1e6)));

        assertThat(solution.end().energy()).isCloseTo(-1 - Math.sqrt(13) / 2, within(1e-10));
        assertThat(solution.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1e-4, 0", "1e-7, 0.3", "1e-10, 0.3", "1e-9, 0"})
    void exactAndEigenframeAgreeWithinTheTolerance(double tolerance, double kappa) {
        QuantumLlg.Builder problem = QuantumLlg.on(Lattice.chain(6))
                .exchange(1, 0.5, -0.3)
                .dmiInPlane(0.4, 0.2)
                .field(0.1, 0.2, 0.3)
                .damping(kappa)
                .initial(SpinState.mixture(
                        SpinState.of("ud").times(0.5), SpinState.of("w").times(0.5)))
                .time(TimeSpan.of(0, 40))
                .observe("rho", SpinObservable.density(2, 5, 1));
        SpinSolution reference = Spins.solve(problem.tolerance(1e-13), Choice.of("exact"));

        for (String method : List.of("exact", "eigenframe")) {
            SpinSolution solution = Spins.solve(problem.tolerance(tolerance), Choice.of(method));
            assertThat(Spins.distance(solution, reference)).isLessThan(tolerance);
            assertThat(solution.spectrumDrift()).isLessThan(1e-14);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "conservative-runge-kutta, 1, 9.3e-3",
        "conservative-runge-kutta, 2, 1.1e-4",
        "conservative-runge-kutta, 3, 1.9e-6",
        "conservative-runge-kutta, 4, 2.1e-8",
        "runge-kutta, 1, 3.3e-2",
        "runge-kutta, 2, 2.3e-4",
        "runge-kutta, 3, 9.3e-6",
        "runge-kutta, 4, 5.8e-8"
    })
    void thePublishedMethodsHaveTheirOrdersAndErrors(String name, int order, double error) {
        SpinSolution exact = Spins.solve(Spins.dimer().tolerance(1e-13));
        Choice method = Choice.of(name).with("order", order);
        SpinSolution coarse = Spins.solve(Spins.dimer().time(TimeSpan.of(0, 1).withStep(0.01)), method);
        SpinSolution fine = Spins.solve(Spins.dimer().time(TimeSpan.of(0, 1).withStep(0.005)), method);

        assertThat(Spins.distance(coarse, exact)).isCloseTo(error, withinPercentage(5));
        assertThat(Math.log(Spins.distance(coarse, exact) / Spins.distance(fine, exact)) / Math.log(2))
                .isCloseTo(order, within(0.2));
        assertThat(coarse.spectrumDrift() < 1e-14).isEqualTo(name.startsWith("conservative"));
        assertThat(coarse.warnings()).hasSize(name.startsWith("conservative") ? 0 : 1);
    }

    @ParameterizedTest
    @CsvSource({"dormand-prince-8, 8, 0.05", "crank-nicolson, 2, 0.01"})
    void fixedStepsInTheEigenframeHaveTheSteppersOrder(String stepper, int order, double step) {
        SpinSolution exact = Spins.solve(Spins.dimer().tolerance(1e-14));
        Choice method = Choice.of("eigenframe").with("stepper", stepper);
        double coarse =
                Spins.distance(Spins.solve(Spins.dimer().time(TimeSpan.of(0, 1).withStep(step)), method), exact);
        double fine =
                Spins.distance(Spins.solve(Spins.dimer().time(TimeSpan.of(0, 1).withStep(step / 2)), method), exact);

        assertThat(Math.log(coarse / fine) / Math.log(2)).isCloseTo(order, within(0.1 * order));
    }

    @Test
    void theEigenframeAgreesWithTheWholeMatrixUnderADrive() {
        QuantumLlg.Builder problem = QuantumLlg.on(Lattice.chain(3))
                .exchange(1)
                .field("cos(t)", "0", "1")
                .term("X1 Y3", t -> t / 2)
                .damping(0.7)
                .initial(UNEQUAL)
                .time(TimeSpan.of(0, 2))
                .observe("rho", SpinObservable.density(1, 2, 3));
        SpinSolution factored = Spins.solve(problem);

        assertThat(Spins.distance(
                        factored,
                        Spins.solve(problem.time(TimeSpan.of(0, 2).withStep(0.004)), Choice.of("runge-kutta"))))
                .isLessThan(1e-9);
    }

    /** Each pulse, or train of them, turns the spin by one radian. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "where(t > 37.3 and t < 37.301, 1000, 0)",
                "exp(-((t - 61.7)/1e-3)^2)/(1e-3*sqrt(pi))",
                "exp(-((t - 3.3)/1e-6)^2)/(1e-6*sqrt(pi))",
                "where(t - floor(t) < 1e-3, 10, 0)",
                "(t/1e-3)^30*exp(-t/1e-3)/(1e-3*gamma(31))"
            })
    void aShortPulseIsNotSteppedOver(String pulse) {
        SpinSolution solution = Spins.solve(QuantumLlg.on(Lattice.sites(1))
                .field(pulse, "0", "0")
                .damping(0)
                .initial("u")
                .time(TimeSpan.of(0, 100)));

        assertThat(solution.end().magnetization().get(2)).isCloseTo(Math.cos(1) / 2, within(1e-9));
    }

    /** A spin that starts 1e-7 from the unstable pole, where tan(θ/2) grows as exp(t/2). */
    @ParameterizedTest
    @ValueSource(strings = {"auto", "exact"})
    void aSmallComponentGrowsAtItsTrueRate(String method) {
        SpinSolution solution = Spins.solve(
                QuantumLlg.on(Lattice.sites(1))
                        .field(0, 0, 1)
                        .damping(1)
                        .initial(SpinState.amplitudes(Map.of("u", Complex.ONE, "d", Complex.of(1e-7))))
                        .time(TimeSpan.of(0, 32)),
                Choice.of(method));

        assertThat(solution.end().magnetization().get(2))
                .isCloseTo(Math.cos(2 * Math.atan(1e-7 * Math.exp(16))) / 2, within(1e-8));
    }

    @Test
    void theWStateOfTheClusterHoldsIsDoubtedAndIsThenRefused() {
        SpinSolution early = Spins.solve(Spins.cluster().initial("w").time(TimeSpan.of(0, 0.3)));

        assertThat(early.end().energy()).isCloseTo(27.406, within(1e-9));
        assertThat(early.warnings()).isEmpty();
        assertThat(Spins.solve(Spins.cluster().initial("w").time(TimeSpan.of(0, 0.9)))
                        .warnings())
                .singleElement()
                .asString()
                .contains("sensitive to rounding");
        assertThatThrownBy(() -> Spins.solve(Spins.cluster().initial("w").time(TimeSpan.of(0, 2))))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("sensitive to rounding");
    }

    @Test
    void resultsDoNotDependOnTheThreads() {
        QuantumLlg problem = QuantumLlg.on(Lattice.chain(14))
                .exchange(1)
                .field(0.3, 0, 0)
                .damping(0.5)
                .initial(UNEQUAL)
                .time(TimeSpan.of(0, 0.1))
                .build();

        assertThat(Spins.GRIDLESS.withExecutor(Runnable::run).solve(problem).end())
                .isEqualTo(Spins.GRIDLESS.solve(problem).end());
    }

    /** A Werner state with the Bell weight p has the concurrence (3p - 1)/2 and half that negativity. */
    @Test
    void measuresOfAWernerState() {
        SpinSolution solution = Spins.solve(QuantumLlg.on(Lattice.sites(2))
                .damping(1)
                .time(TimeSpan.of(0, 1))
                .initial(SpinState.mixture(
                        SpinState.of("identity").times(0.2), SpinState.of("ghz").times(0.8)))
                .observe("c", SpinObservable.concurrence(1, 2))
                .observe("n", SpinObservable.negativity(2, 1))
                .observe("one", SpinObservable.entropy(2))
                .observe("both", SpinObservable.entropy(1, 2))
                .observe("f", SpinObservable.overlap(SpinState.of("u"))));

        assertThat(solution.end().value("c")).isCloseTo(0.7, within(1e-14));
        assertThat(solution.end().value("n")).isCloseTo(0.35, within(1e-14));
        assertThat(solution.end().value("one")).isCloseTo(Math.log(2), within(1e-14));
        assertThat(solution.end().value("both"))
                .isCloseTo(-0.85 * Math.log(0.85) - 0.15 * Math.log(0.05), within(1e-14));
        assertThat(solution.end().value("f")).isCloseTo(0.45, within(1e-14));
        assertThat(solution.minEigenvalue()).isCloseTo(0.05, within(1e-15));
    }
}
