package org.gridless.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.ode.Spectrum;
import org.gridless.api.ode.SturmLiouville;
import org.gridless.numerics.formula.Graph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Clusters, decaying weights, Bloch levels and coupled channels, against closed forms. */
class SpectraTest {
    private static final String LINE = "domain: {interval: [-inf, inf]}; ";

    private static Spectrum solve(String lines) {
        return (Spectrum) Problems.solve("sturm-liouville", lines).solution();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "-1 -1 | " + LINE + "q: -2/cosh(x)^2 - 2/cosh(x - 100)^2",
                "-1 -1 | domain: {interval: [-20, 70]}; q: -2/cosh(x)^2 - 2/cosh(x - 50)^2",
                "0 3 8 | " + LINE + "w: 1/(1 + x^2)^2",
                "pi^2 4*pi^2 | domain: {interval: [1, inf]}; p: 1/x^2; q: -2/x^4; w: 1/x^6",
                "pi^2 4*pi^2 | domain: {interval: [0, 1]}; p: x^4; q: -2*x^2; w: x^4; boundary: [{side: xmin, regular: true}]",
                "0 1 1 4 4 | domain: {interval: [0, 2*pi]}; boundary: {periodic: true}",
                "1 1 9 9 | domain: {interval: [0, pi]}; boundary: {periodic: true, phase: pi}",
                "1 (2*pi-1)^2 | domain: {interval: [0, 1]}; p: 1/(0.5 + (x > 0.5)); w: 0.5 + (x > 0.5); boundary: {periodic: true, phase: 1}",
                "0.5 1 2.5 | " + LINE + "q: [[x^2, 0], [0, (x - 300)^2 - 0.5]]",
                "-1.25 1 2.75 | " + LINE + "q: [[x^2, 0], [0, 9*exp(600 - 2*x) - 18*exp(300 - x) + 5]]",
                "0 2 2 4 | " + LINE + "q: [[x^2, 1], [1, x^2]]",
                "-1/4 -1/16 -1/16 | domain: {interval: [0, inf]}; q: [[1/x^2 - 1/x, 1/x^2], [1/x^2, 1/x^2 - 1/x]]; boundary: [{regular: true}]",
                "-2501 -2501 -2499 | domain: {interval: [0, 1]}; q: [[0, 1], [1, 0]]; boundary: [{flux: 50*u}]"
            })
    void isRightWithinItsEstimate(String values, String lines) {
        double[] exact = Stream.of(values.split(" ", -1))
                .mapToDouble(value -> Graph.valueOf(Formula.of(value), "").re())
                .toArray();

        Spectrum spectrum = solve(lines + "; eigenvalues: " + exact.length);

        double estimate = spectrum.errorEstimate().orElseThrow();
        assertThat(spectrum.eigenvalues().stream().mapToDouble(value -> value).toArray())
                .containsExactly(exact, within(estimate));
        assertThat(estimate).isLessThan(1e-12 * (1 + Math.abs(exact[exact.length - 1])));
    }

    @Test
    void aWeakWellIsSeenUnderItsWideEigenfunction() {
        // To first order the level is minus the square of half the integral of q.
        assertThat(solve(LINE + "q: -1e-6/(1 + x^2)^2").eigenvalues().get(0))
                .isCloseTo(-1e-12 * Math.PI * Math.PI / 16, within(1e-17));
    }

    @Test
    void anEigenfunctionThatDoesNotDecayIsKnownEverywhere() {
        Field mode = solve(LINE + "w: 1/cosh(x)^2; eigenvalues: 2").eigenfunction(1);

        for (double x : new double[] {-1e6, 0.3, 1e30}) {
            assertThat(mode.value(x)).isCloseTo(-Math.sqrt(1.5) * Math.tanh(x), within(1e-11));
        }
    }

    @Test
    void aBlochWaveIsComplex() {
        Spectrum.Eigenfunction wave = Problems.GRIDLESS
                .solve(SturmLiouville.on(Domain.interval(0, 1)).periodic(0.7).build())
                .eigenfunction(0);

        assertThat(wave.at(0.4).minus(Complex.cis(0.28)).abs())
                .isLessThan(wave.relativeError() + 1e-15)
                .isLessThan(1e-11);
    }

    @Test
    void theModesOfADoubleLevelAreOrthonormal() {
        Spectrum ring =
                solve("domain: {interval: [0, 2*pi]}; boundary: {periodic: true}; eigenvalues: {indices: [1, 2]}");

        assertThat(Math.hypot(
                        ring.eigenfunction(0).value(1), ring.eigenfunction(1).value(1)))
                .isCloseTo(1 / Math.sqrt(Math.PI), within(1e-11));
    }

    @Test
    void coupledChannelsHaveOneComponentEach() {
        Field ground = Problems.GRIDLESS
                .solve(SturmLiouville.on(Domain.interval(0, Math.PI))
                        .matrix(new String[] {"0", "1"}, new String[] {"1", "0"})
                        .build())
                .eigenfunction(0);

        assertThat(ground.component(0).value(1)).isCloseTo(Math.sin(1) / Math.sqrt(Math.PI), within(1e-11));
        assertThat(ground.component(1).value(1)).isCloseTo(-Math.sin(1) / Math.sqrt(Math.PI), within(1e-11));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "symmetric | domain: {interval: [0, 1]}; q: [[1, x], [2*x, 1]]",
                "square | domain: {interval: [0, 1]}; q: [[1, x], [x]]",
                "unbounded below | domain: {interval: [0, inf]}; q: [[x^2, 0], [0, 20 - x]]",
                "finite interval | " + LINE + "boundary: {periodic: true}",
                "both ends alone | domain: {interval: [0, 1]}; boundary: [{periodic: true}, {value: 0}]",
                "use spectral-elements | domain: {interval: [0, 1]}; boundary: {periodic: true}; method: pruefer",
                "elements allowed | domain: {interval: [0, 1]}; boundary: {periodic: true}; eigenvalues: {indices: [1000000]}",
                "continuous spectrum starts near 0.25 | domain: {interval: [1, inf]}; p: x^2",
                "continuous spectrum starts near 1.0 | " + LINE + "q: [[1 - 1/cosh(x)^2, 0], [0, 3]]; eigenvalues: 2"
            })
    void refusesWithTheCause(String cause, String lines) {
        assertThatThrownBy(() -> solve(lines)).hasMessageContaining(cause);
    }

    /** With q = (ν² − 1/4)/x² + x², the lowest level is 2 + 2ν. Without x², on a unit interval, it is the square of the first zero of J_ν. */
    @ParameterizedTest
    @CsvSource({"0, inf, -0.1875/x^2 + x^2, 2.5", "1, 2, -5/36/(x - 1)^2, 8.42500692949919"})
    void spectralElementsTakeAnAttractiveInverseSquare(String from, String to, String q, double lowest) {
        Spectrum spectrum = (Spectrum) Problems.solve(
                        "sturm-liouville",
                        "domain: {interval: [" + from + ", " + to + "]}; method: spectral-elements; q: " + q)
                .solution();

        assertThat(spectrum.eigenvalues().get(0)).isCloseTo(lowest, within(1e-7));
    }

    /** Nine channels, whose offsets grow tenfold from 5e-9: no group of their levels stands apart from the rest. */
    @Test
    void levelsThatCrowdAtEveryScaleAreRefused() {
        String[][] q = new String[9][9];
        for (int e = 0; e < 81; e++) {
            q[e / 9][e % 9] = e > 0 && e % 10 == 0 ? "5e-" + (10 - e / 10) : "0";
        }

        assertThatThrownBy(() -> Problems.GRIDLESS.solve(SturmLiouville.on(Domain.interval(0, Math.PI))
                        .matrix(q)
                        .eigenvalues(3)
                        .build()))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("too many scales");
    }
}
