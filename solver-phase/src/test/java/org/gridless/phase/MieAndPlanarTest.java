package org.gridless.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.scattering.ScatteredField;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Maxwell's equations, phase shifts, and potentials that are not radial. Mie's series are summed by SciPy. */
class MieAndPlanarTest {
    private static final String BALL = "domain: {ball: {center: [0, 0, 0], radius: 1}}; ";
    private static final String DISK = "domain: {ball: {center: [0.1, 0], radius: 2}}; ";

    private static ScatteredField solve(String lines) {
        return (ScatteredField) Problems.solve("radial-scattering", lines).solution();
    }

    private static void assertNear(Complex found, double re, double im) {
        assertThat(found.minus(new Complex(re, im)).abs()).isLessThan(1e-11);
    }

    @ParameterizedTest
    @CsvSource({
        "1.5 + i, 100, 4.032853219746205, 6.589496106304137",
        "1.5, 1e-4, 7.247041881908578e-17, 7.247041881908578e-17"
    })
    void crossSectionsAreThoseOfMie(String index, double size, double scattering, double extinction) {
        ScatteredField light =
                solve(BALL + "equation: maxwell; wavenumber: " + size + "; potential: (" + index + ")^2 - 1");

        assertThat(light.crossSection()).isCloseTo(scattering, within(1e-11 * scattering));
        assertThat(light.extinction().orElseThrow()).isCloseTo(extinction, within(1e-11 * extinction));
    }

    @Test
    void theElectricFieldIsThatOfMie() {
        ScatteredField light = solve(BALL + "equation: maxwell; wavenumber: 1; potential: (1.33 + 1e-5*i)^2 - 1");

        assertNear(light.component(0).at(0, 0, 0), 0.9480833766050857, 0.11819298856625116);
        assertNear(light.component(2).at(0.3, 0.2, -0.5), -0.0174565043924, -0.0454844682129);
        assertNear(light.component(1).at(1, 1, 0.4), 0.1193287062716, 0.0439003989639);
        assertNear(light.farFields(2).get(0), 0.1658390976142793, 0.022742193749552577);
        assertNear(light.farFields(2).get(1), -0.0636742358052347, -0.0092386658357421);
    }

    @Test
    void theFirstPhaseShiftOfASquareWellHasItsClosedForm() {
        assertNear(
                solve(BALL + "wavenumber: 1; potential: 3").phaseShifts(30).get(0),
                Math.atan(Math.tan(2) / 2) - 1 + Math.PI,
                0);
    }

    @Test
    void aGridAgreesWithSeparatedVariables() {
        String rest = DISK + "wavenumber: 4; incident: {plane: 0.4}; potential: (1 + 0.2*i)*exp(-9*";
        ScatteredField radial = solve(rest + "r^2)");

        ScatteredField planar = solve(rest + "((x - 0.1)^2 + y^2))");

        double estimate = planar.errorEstimate().orElseThrow();
        assertThat(estimate).isLessThan(1e-10);
        for (double x : new double[] {0.3, 1.8, 5}) {
            assertThat(planar.at(x, 0.7).minus(radial.at(x, 0.7)).abs())
                    .isLessThan(estimate + radial.errorEstimate().orElseThrow());
        }
        assertNear(
                planar.farField(2), radial.farField(2).re(), radial.farField(2).im());
        assertThat(planar.crossSection()).isCloseTo(radial.crossSection(), within(1e-10));
        assertThat(planar.extinction().orElseThrow())
                .isCloseTo(radial.extinction().orElseThrow(), within(1e-10))
                .isGreaterThan(planar.crossSection());
    }

    @Test
    void aJumpConvergesFasterThanFirstOrderWithinTheEstimate() {
        String rest = DISK + "wavenumber: 2; potential: r < 1.5";
        ScatteredField exact = solve(rest);
        double[] errors = new double[2];
        for (int level = 0; level < 2; level++) {
            ScatteredField planar =
                    solve(rest + "; method: {name: lippmann-schwinger, max-points: " + (level == 0 ? 48 : 192) + "}");
            errors[level] = IntStream.range(0, 50)
                    .mapToDouble(p -> planar.at(0.03 * p, 0.2)
                            .minus(exact.at(0.03 * p, 0.2))
                            .abs())
                    .max()
                    .orElseThrow();
            assertThat(errors[level]).isLessThan(planar.errorEstimate().orElseThrow());
            assertThat(planar.warnings()).singleElement().asString().contains("jump");
        }
        assertThat(errors[1]).isLessThan(errors[0] / 6);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "three dimensions | " + DISK + "wavenumber: 1; potential: 1; equation: maxwell",
                "did you mean | " + BALL + "wavenumber: 1; potential: 1; equation: maxwel",
                "Helmholtz equation | " + BALL + "wavenumber: 1; potential: 1; equation: maxwell; phase-shifts: 2",
                "must be 1 to | " + BALL + "wavenumber: 1; potential: 1; phase-shifts: 0",
                "use lippmann-schwinger | " + DISK + "wavenumber: 1; potential: x; method: adiabatic",
                "wavelengths across | " + DISK + "wavenumber: 1000; potential: x"
            })
    void refusesWithTheCause(String cause, String lines) {
        assertThatThrownBy(() -> solve(lines)).hasMessageContaining(cause);
    }
}
