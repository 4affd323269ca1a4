package org.gridless.api.scattering;

import java.util.List;
import org.gridless.api.InputException;
import org.gridless.api.field.Formula;

/** An incident field: a solution of Δu + k²u = 0 throughout the scatterer. */
public sealed interface Incident {
    /** A plane wave in two dimensions, which travels at this polar angle. */
    static Incident plane(double angle) {
        return new Plane(List.of(Math.cos(angle), Math.sin(angle)));
    }

    /** A plane wave in three dimensions, which travels along this vector. */
    static Incident plane(double x, double y, double z) {
        return new Plane(List.of(x, y, z));
    }

    /** A point source in two dimensions. */
    static Incident source(double x, double y) {
        return new Sources(List.of(List.of(x, y)));
    }

    /** Any solution of the Helmholtz equation in two dimensions: a formula of x and y, or a field. */
    static Incident of(Formula wave) {
        return new Given(wave);
    }

    /** exp(i k d·x), where d is the direction scaled to length 1. */
    record Plane(List<Double> direction) implements Incident {
        /** Copies the direction. */
        public Plane {
            direction = List.copyOf(direction);
            if (!direction.stream().allMatch(Double::isFinite)
                    || direction.stream().allMatch(d -> d == 0)) {
                throw new InputException("incident.plane", "the direction must be finite, and not zero");
            }
        }
    }

    /** The sum of hankel1(0, k |x - source|) over points outside the scatterer, in two dimensions. */
    record Sources(List<List<Double>> points) implements Incident {
        /** Copies the lists. */
        public Sources {
            points = points.stream().<List<Double>>map(List::copyOf).toList();
            if (points.isEmpty()
                    || !points.stream()
                            .allMatch(p -> p.size() == 2 && p.stream().allMatch(Double::isFinite))) {
                throw new InputException(
                        "incident.sources", "needs one or more points, of two finite coordinates each");
            }
        }
    }

    /** Any formula of {@code x} and {@code y}, in two dimensions. */
    record Given(Formula formula) implements Incident {}
}
