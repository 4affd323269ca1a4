package org.gridless.api.surface;

import java.util.List;
import java.util.Map;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Field;

/** The solution of a {@link SurfacePde} at the final time, with one component a field. */
public interface SurfaceSolution extends SurfaceField {
    /** The size of the discrete problem. */
    int unknowns();

    /** The area of the surface. */
    double area();

    /** The integral of a field over the surface. */
    double integral(int field);

    /** The steps of Newton's method: in all if steady, else the most in one stage. */
    int iterations();

    /** The most iterations in one linear solve. */
    int linearIterations();

    /** The time steps; 0 if steady. */
    int steps();

    /** The change of a field's mean from the start to the end, in size; 0 if steady. */
    double drift(int field);

    /** The states at the times that the {@link TimeSpan} keeps. */
    List<Snapshot> history();

    /** What only some problems and methods give: {@code source_mean}, {@code stability}, {@code spectral_radius}. */
    Map<String, Double> diagnostics();

    /** The state at one time, and the integral of each field. */
    record Snapshot(double time, Field field, List<Double> integrals) {}
}
