package org.gridless.meshless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Methods, steppers and bases in combinations that take paths of their own, on problems with closed solutions. */
class UncommonChoicesTest {
    /** The lowest axial mode of a bar with the amplitude 0.01, to one part in 300. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "time: {to: 0.5}, method: {name: hp-galerkin, stepper: sdirk4}",
                "time: {to: 0.5, step: 0.1}, nodes: {count: 60}, method: {name: direct-galerkin, stepper: suzuki4}",
                "time: {to: 0.2, step: 0.002}, nodes: {count: 60}, method: {name: direct-galerkin, stepper: rk4}",
                "time: {to: 0.5}, nodes: {grid: [11, 6]}, tolerance: 1e-2, method: dmlpg5"
            })
    void aBarVibrates(String method) {
        assertThat(ElasticFiles.error(
                        "domain: {box: [[0, 1], [0, 0.5]]}, plane: stress, material: {young: 1, poisson: 0, density: 1},"
                                + " boundary: [{side: xmin, displacement: [0, 0]}], initial: {displacement: [sin(pi*x/2)/100, 0]},"
                                + " exact: [sin(pi*x/2)*cos(pi*t/2)/100, 0], " + method))
                .isLessThan(3e-5);
    }

    /** The energy of that mode is the strain energy at the start, π²/16 times the height and the square of the amplitude. */
    @Test
    void cellsKeepTheEnergyOfAVibration() {
        ElasticSolution u = ElasticFiles.solve(
                "domain: {box: [[0, 1], [0, 0.5]]}, plane: stress, material: {young: 1, poisson: 0, density: 1},"
                        + " boundary: [{side: xmin, displacement: [0, 0]}], initial: {displacement: [sin(pi*x/2)/100, 0]}, time: {to: 0.5}, history: 3, method: hp-galerkin");

        assertThat(u.history())
                .hasSize(3)
                .allSatisfy(then -> assertThat(1e4 * then.energy()).isCloseTo(Math.PI * Math.PI / 32, within(1e-3)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            interval: [0, pi] | fields: [a, b], inertia: [1, 1], boundary: [{value: [0, 0]}], initial: [{value: sin(x)}, {velocity: sin(x)}], time: {to: 1} | [sin(x)*cos(t), sin(x)*sin(t)] | 1e-4
            interval: [0, pi] | diffusion: 0.01, reaction: u*(1 - u), initial: 0.5, time: {to: 1}, nodes: {count: 20}, method: {name: direct-galerkin, stepper: dormand-prince-8} | 1/(1 + exp(-t)) | 1e-6
            interval: [0, 1] | source: pi^2*sin(pi*x), boundary: [{value: 0}], method: dmlpg5 | sin(pi*x) | 1e-4
            box: [[0, 1], [0, 1]] | source: x - 0.5, mean: 0, nodes: {grid: [11, 11]}, method: rbf-fd | x^2/4 - x^3/6 - 1/24 | 1e-10
            """)
    void aPdeMeetsItsTolerance(String domain, String keys, String exact, double bound) {
        assertThat(PdeFiles.number(
                        PdeFiles.solve("domain: {" + domain + "}, " + keys + ", exact: " + exact), "error_max"))
                .isLessThan(bound);
    }

    @Test
    void unevenNodesFromAFileReproduceAPolynomial(@TempDir Path folder) throws IOException {
        Path nodes = Files.write(
                folder.resolve("nodes.csv"),
                IntStream.range(0, 64)
                        .mapToObj(k -> Math.pow((k % 8) / 7.0, 1.2) + "," + (k >> 3) / 7.0)
                        .toList());

        assertThat(PdeFiles.error(
                        PdeFiles.SQUARE + "define: {f: x*y}, boundary: [{value: f}], nodes: {file: '" + nodes + "'}"))
                .isLessThan(1e-8);
    }

    @Test
    void aSpectrumWithNoBottomIsRefused() {
        assertThatThrownBy(() -> PdeFiles.solve(
                        "domain: {interval: [0, 1]}, boundary: [{flux: 1e30*u}], eigenvalues: 1, nodes: {count: 20}"))
                .isInstanceOf(NotSolvedException.class)
                .hasMessageContaining("no lower bound");
    }

    /** Polynomials that a fit reproduces; and a pole under a ripple, to about a hundredth of its value 14. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x - 2*y | 60 | smoothing: 0.1 | 1e-12
            x - 2*y | 60 | method: {name: pu, weight: cubic-spline} | 1e-12
            tan(4*x + y) + 0.01*sin(40*y) | 500 | method: adaptive-pu | 0.1
            """)
    void aFitFindsItsFunction(String function, int count, String keys, double bound) {
        assertThat(PdeFiles.number(
                        ElasticFiles.report(
                                "interpolation",
                                PdeFiles.SQUARE + "define: {f: " + function + "}, function: f, exact: f,"
                                        + " evaluate: {at: [[0.25, 0.5], [0.3, 0.4]]}, nodes: {count: " + count + "}, "
                                        + keys),
                        "error_max"))
                .isLessThan(bound);
    }

    /** With six points to a wavelength, splines are good among the data, and would swing far out in the hole. */
    @Test
    void aWideGapInAWaveIsKriged() {
        Interpolant fit = Fits.GRIDLESS.solve(Interpolation.from(
                        Domain.difference(Fits.SQUARE, Domain.disk(0.5, 0.5, 0.3)),
                        NodeSet.count(400),
                        Formula.of("sin(20*x)*cos(20*y)"))
                .build());

        assertThat(fit.value(0.1, 0.1)).isCloseTo(Math.sin(2) * Math.cos(2), within(0.02));
        assertThat(IntStream.rangeClosed(3, 7)
                        .mapToDouble(k -> Math.abs(fit.value(0.1 * k, 0.5)))
                        .max()
                        .orElseThrow())
                .isLessThan(1.5);
    }

    @Test
    void anisotropyAppliesToPointsOnATiltedPlane(@TempDir Path folder) throws IOException {
        Points sites = Fits.random(2, 80, 2);
        Path data = Files.write(
                folder.resolve("data.csv"),
                IntStream.range(0, 80)
                        .mapToObj(sites::point)
                        .map(p -> p[0] + "," + p[1] + "," + (p[0] + p[1]) + "," + (Math.sin(3 * p[0]) + p[1]))
                        .toList());

        assertThat(PdeFiles.number(
                        ElasticFiles.report(
                                "interpolation",
                                "data: '" + data
                                        + "', anisotropy: {azimuth: 30, ratio: 0.5}, exact: sin(3*x) + y, evaluate: {at: [[0.4, 0.5, 0.9]]}"),
                        "error_max"))
                .isLessThan(1e-3);
    }
}
