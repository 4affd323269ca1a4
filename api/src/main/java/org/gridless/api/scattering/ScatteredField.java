package org.gridless.api.scattering;

import java.util.List;
import java.util.OptionalDouble;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Solution;
import org.gridless.api.field.Field;

/**
 * The solution of a {@link RadialScattering} problem; as a field, the total wave, which for Maxwell's equations is the electric field. It keeps a few numbers a mode, which give
 * all that lies outside the scatterer. A batch with points inside solves the modes again, unless it is the batch that the
 * problem announced: evaluate many points at once.
 */
public interface ScatteredField extends Solution, Field {
    /** The total wave less the incident one. */
    Field scattered();

    /**
     * F in scattered ~ F exp(ikr) / r^((d-1)/2), with r measured from the center of the ball.
     *
     * @param angle the polar angle; in three dimensions, the angle from the incident direction
     */
    Complex farField(double angle);

    /**
     * F for each polarization. For Maxwell's equations these are i S1/k and i S2/k of Bohren and Huffman: perpendicular to
     * the plane of scattering, which is also {@link #farField}, and parallel to it.
     */
    default List<Complex> farFields(double angle) {
        return List.of(farField(angle));
    }

    /** The cross section of scattering and absorption together; empty unless the incident wave is plane. */
    default OptionalDouble extinction() {
        return OptionalDouble.empty();
    }

    /**
     * Computes the δ of sin(kr - lπ/2 + δ) for l from 0, within ±π/2; in two dimensions, of cos(kr - lπ/2 - π/4 + δ). They
     * are complex if the potential absorbs.
     *
     * @throws InputException unless the Helmholtz equation was solved by separating variables
     */
    default List<Complex> phaseShifts(int count) {
        throw new InputException(
                "phase-shifts",
                "need the Helmholtz equation, and a potential of r alone that is solved by separating variables");
    }

    /** The integral of |F|² over all directions. */
    double crossSection();

    /** The highest order of a mode. */
    int maxMode();

    /** The solution for another incident field. Only modes beyond {@link #maxMode()} are solved anew. */
    ScatteredField withIncident(Incident incident);
}
