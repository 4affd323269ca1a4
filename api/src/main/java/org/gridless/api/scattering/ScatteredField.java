package org.gridless.api.scattering;

import org.gridless.api.Complex;
import org.gridless.api.Solution;
import org.gridless.api.field.Field;

/**
 * The solution of a {@link RadialScattering} problem; as a field, the total wave. It keeps a few numbers a mode, which give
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

    /** The integral of |F|² over all directions. */
    double crossSection();

    /** The highest order of a mode. */
    int maxMode();

    /** The solution for another incident field. Only modes beyond {@link #maxMode()} are solved anew. */
    ScatteredField withIncident(Incident incident);
}
