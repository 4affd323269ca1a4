package org.gridless.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Collections;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.api.domain.Ball;
import org.gridless.api.domain.Domain;
import org.gridless.api.scattering.Incident;
import org.gridless.api.scattering.RadialScattering;
import org.gridless.api.scattering.ScatteredField;
import org.gridless.numerics.special.Bessel;
import org.gridless.runtime.Report;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Values;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RadialScatteringTest {
    private static final String DISK =
            "domain: {ball: {center: [0.5, -1], radius: 1}}; evaluate: {at: [[0.5, -1], [0.501, -1], [0.8, -0.4], [1.5, -1], [3, 2]]}; ";

    private static Report solve(String lines) {
        return Problems.solve("radial-scattering", lines);
    }

    private static double distance(String first, String second) {
        return Problems.distance(
                Problems.values(solve(DISK + first), "values"), Problems.values(solve(DISK + second), "values"));
    }

    /** Inside a uniform disk of index 3/2 the modes are Bessel functions. */
    @ParameterizedTest
    @CsvSource({"adiabatic, 0.01", "adiabatic, 7", "adiabatic, 300", "kummer, 40"})
    void aUniformDiskMeetsItsSeries(String method, double k) {
        ScatteredField field = Problems.GRIDLESS.solve(
                RadialScattering.on(Domain.disk(0, 0, 1.3))
                        .wavenumber(k)
                        .potential(r -> r < 1 ? 1.25 : 0)
                        .breakpoints(1)
                        .build(),
                method);

        int modes = (int) (k + 12 * Math.cbrt(k) + 10);
        for (double r : new double[] {0, 0.2, 0.99}) {
            Complex sum = Complex.ZERO;
            for (int n = 0; n <= modes; n++) {
                Complex wronskian = slope(n, k)
                        .times(Bessel.j(n, 1.5 * k))
                        .minus(hankel(n, k).times(1.5 * slope(n, 1.5 * k).re()));
                sum = sum.plus(Complex.cis(Math.PI / 2 * ((n + 1) % 4))
                        .times((n == 0 ? 2 : 4) / (Math.PI * k) * Bessel.j(n, 1.5 * k * r) * Math.cos(n))
                        .over(wronskian));
            }
            assertThat(field.at(r * Math.cos(1), r * Math.sin(1)).minus(sum).abs())
                    .isLessThan(1e-12 * (1 + k));
        }
    }

    /** At the center of a uniform ball of index m, u = exp(-ik)/(cos mk - i sin(mk)/m). */
    @Test
    void theCenterOfAnAbsorbingBallMeetsItsClosedForm() {
        Report report = solve(
                "domain: {ball: {center: [0, 0, 0], radius: 1}}; parameters: {k: 9, m: 1.4 + 0.1*i}; wavenumber: k; potential: m^2 - 1; exact: exp(-i*k)/(cos(m*k) - i*sin(m*k)/m)");

        assertThat(Problems.number(report, "error_max")).isLessThan(1e-13);
    }

    /** Without absorption the cross section follows from the forward amplitude. */
    @ParameterizedTest
    @CsvSource({
        "2, exp(-5*r^2)",
        "3, exp(-5*r^2)",
        "2, -3*(1 - r)",
        "3, exp(-r)/r",
        "2, -0.01/r^2",
        "2, 40*exp(-(300*(r - 0.6))^2)"
    })
    void theOpticalTheoremHolds(int dimension, String potential) {
        double k = 20;
        ScatteredField field =
                Problems.GRIDLESS.solve(RadialScattering.on(new Ball(Collections.nCopies(dimension, 0.0), 1))
                        .wavenumber(k)
                        .potential(potential)
                        .build());

        Complex forward = field.farField(0);
        double extinction = dimension == 3
                ? 4 * Math.PI / k * forward.im()
                : 2 * Math.sqrt(Math.PI / k) * (forward.im() - forward.re());
        assertThat(field.crossSection()).isGreaterThan(0.01).isCloseTo(extinction, within(1e-11));
        assertThat(field.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        {plane: 1}              | exp(30*i*(x*cos(1) + y*sin(1)))
        {sources: [[1.7, -1]]}  | hankel1(0, 30*sqrt((x - 1.7)^2 + (y + 1)^2))
        """)
    void aFormulaGivesWhatItsClosedFormDoes(String known, String formula) {
        String medium = "wavenumber: 30; potential: 1 - r^2; incident: ";

        assertThat(distance(medium + known, medium + formula)).isLessThan(1e-12);
    }

    @Test
    void theScatteredWaveIsTheTotalLessTheIncident() {
        String medium = DISK + "wavenumber: 12; potential: exp(-r^2); incident: cos(12*x); ";
        Values total = Problems.values(solve(medium), "values");
        Report scattered = solve(medium + "wave: scattered");

        double[] x = Problems.values(scattered, "points").re(0);
        double[] expected = IntStream.range(0, x.length)
                .mapToDouble(p -> total.re(0)[p] - Math.cos(12 * x[p]))
                .toArray();
        assertThat(Problems.distance(Problems.values(scattered, "values"), Values.of(expected, total.im(0))))
                .isLessThan(1e-14);
    }

    @Test
    void theFarFieldIsTheLimitOfTheScatteredWave() {
        ScatteredField field = Problems.GRIDLESS.solve(RadialScattering.on(Domain.disk(0, 0, 1))
                .wavenumber(5)
                .potential("1 + i*r")
                .incident(Incident.source(0, 2))
                .build());

        double r = 1e7;
        Complex limit = field.scattered()
                .at(r * Math.cos(2), r * Math.sin(2))
                .times(Complex.cis(-5 * r))
                .times(Math.sqrt(r));
        assertThat(limit.minus(field.farField(2)).abs()).isLessThan(1e-6);
    }

    @Test
    void anotherIncidentFieldReusesTheModesAndThreadsChangeNothing() {
        AtomicLong calls = new AtomicLong();
        RadialScattering problem = RadialScattering.on(Domain.disk(0, 0, 1))
                .wavenumber(25)
                .potential(r -> calls.incrementAndGet() > 0 ? 1 - r : 0)
                .build();
        ScatteredField first = Problems.GRIDLESS.solve(problem);
        long before = calls.get();

        assertThat(first.withIncident(Incident.plane(1))
                        .farField(1.5)
                        .minus(first.farField(0.5))
                        .abs())
                .isLessThan(1e-13);
        assertThat(calls.get()).isEqualTo(before);
        Incident near = Incident.source(1.1, 0);
        assertThat(first.withIncident(near)
                        .at(0, 1.2)
                        .minus(Problems.GRIDLESS
                                .solve(problem.withIncident(near))
                                .at(0, 1.2))
                        .abs())
                .isLessThan(1e-14);
        assertThat(Problems.GRIDLESS.withExecutor(Runnable::run).solve(problem).at(0.3, 0.2))
                .isEqualTo(first.at(0.3, 0.2));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        max-mode | wavenumber: 20; potential: 1; method: {max-mode: 5}
        weak     | wavenumber: 20; potential: 1e-12
        weak     | wavenumber: 1e-6; potential: 1
        """)
    void warns(String word, String problem) {
        assertThat(solve(DISK + problem).warnings()).anyMatch(warning -> warning.contains(word));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        2 | wavenumber   | wavenumber: 0; potential: 1
        2 | wavenumber   | wavenumber: 1e9; potential: 1
        2 | outside      | wavenumber: 5; potential: 1; incident: {sources: [[1.5, -1]]}
        2 | Helmholtz    | wavenumber: 5; potential: 1; incident: cos(5.001*x)
        2 | Helmholtz    | wavenumber: 5; potential: 1; incident: hankel1(0, 5*sqrt((x - 0.6)^2 + (y + 1)^2))
        2 | Helmholtz    | wavenumber: 5; potential: 1; incident: abs(x)
        2 | not finite   | wavenumber: 5; potential: 1; incident: {sources: [[3, 2]]}
        2 | real         | wavenumber: 5; potential: i; method: kummer
        2 | scattered    | wavenumber: 5; potential: 1; wave: scatered
        3 | r = 0.5      | wavenumber: 5; potential: 1/(r - 0.5)
        3 | too singular | wavenumber: 5; potential: 1/r^2
        """)
    void refuses(int exit, String reason, String problem) {
        assertThatThrownBy(() -> solve(DISK + problem))
                .isInstanceOf(exit == 2 ? InputException.class : NotSolvedException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void aWaveTooFineForThePixelsIsDrawnByItsSize() {
        Figure.Raster raster = (Figure.Raster) solve(
                        "domain: {ball: {center: [0, 0], radius: 1}}; wavenumber: 1e4; potential: where(r < 1e-3, 1e-3, 0)")
                .figure()
                .get()
                .orElseThrow();

        assertThat(raster.label()).contains("rms");
        assertThat(Stream.of(raster.values())
                        .flatMapToDouble(Arrays::stream)
                        .map(size -> Math.abs(size - 1))
                        .max()
                        .orElseThrow())
                .isLessThan(0.02);
    }

    /** The two methods have other errors, so their difference shows the error. */
    @ParameterizedTest
    @CsvSource({"3, 1e-11", "200, 1e-9"})
    void theEstimateCoversTheErrorAndIsSmall(double k, double bound) {
        String problem = "wavenumber: " + k + "; potential: exp(-3*r^2)";
        double estimate = Problems.number(solve(DISK + problem), "error_estimate");

        assertThat(distance(problem, problem + "; method: kummer"))
                .isLessThan(estimate + Problems.number(solve(DISK + problem + "; method: kummer"), "error_estimate"));
        assertThat(estimate).isLessThan(bound);
    }

    private static Complex hankel(int n, double x) {
        return new Complex(Bessel.j(n, x), Bessel.y(n, x));
    }

    /** The derivative of the Hankel function; its real part is that of J. */
    private static Complex slope(int n, double x) {
        return hankel(n, x).times(n / x).minus(hankel(n + 1, x));
    }
}
