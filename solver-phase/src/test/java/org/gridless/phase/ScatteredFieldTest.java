package org.gridless.phase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.gridless.api.Complex;
import org.gridless.api.domain.Domain;
import org.gridless.api.scattering.Incident;
import org.gridless.api.scattering.RadialScattering;
import org.gridless.api.scattering.ScatteredField;
import org.junit.jupiter.api.Test;

/** What a program can ask of a scattered field after the solve. */
class ScatteredFieldTest {
    /** The potential is centered, so turning the incident wave turns the field. */
    @Test
    void aFieldOnAGridTakesAnotherIncidentWave() {
        ScatteredField alongX = Problems.GRIDLESS.solve(
                RadialScattering.on(Domain.disk(0, 0, 1))
                        .wavenumber(2)
                        .potential("exp(-20*r^2)")
                        .tolerance(1e-5)
                        .build(),
                "lippmann-schwinger");
        ScatteredField alongY = alongX.withIncident(Incident.plane(Math.PI / 2));

        assertThat(alongY.at(-0.2, 0.5).minus(alongX.at(0.5, 0.2)).abs()).isLessThan(1e-6);
        assertThat(alongX.at(0.5, 0.2)
                        .minus(alongX.scattered().at(0.5, 0.2))
                        .minus(Complex.cis(1))
                        .abs())
                .isLessThan(1e-12);
        assertThat(alongY.toString()).contains("dimension=2");
    }

    /** Rayleigh's far field is k² (m² − 1)/(m² + 2) for the radius 1, to the order k². */
    @Test
    void aSmallBallScattersLightAsADipoleFromAnyDirection() {
        ScatteredField alongZ = Problems.GRIDLESS.solve(RadialScattering.on(Domain.ball(0, 0, 0, 1))
                .equation(RadialScattering.Equation.MAXWELL)
                .wavenumber(0.01)
                .potential("1")
                .build());
        ScatteredField alongX = alongZ.withIncident(Incident.plane(1, 0, 0));

        assertThat(alongX.farField(1).abs()).isCloseTo(2.5e-5, within(1e-8));
        // Inside, the field is 3/(m² + 2) of the incident one.
        assertThat(alongZ.scattered().component(0).at(0, 0, 0).re()).isCloseTo(-0.25, within(1e-3));
        assertThat(alongX.toString()).contains("dimension=3");
    }
}
