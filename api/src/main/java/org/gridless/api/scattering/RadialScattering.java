package org.gridless.api.scattering;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.domain.Ball;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;

/**
 * Δu + k²(1 + q(r)) u = 0 in two or three dimensions, where u is an incident field plus an outgoing one, and the
 * potential q is zero outside a ball. A positive imaginary part of q absorbs. In two dimensions q may depend on x and y too.
 *
 * <pre>{@code
 * RadialScattering.on(Domain.disk(0, 0, 4)).wavenumber(256).potential("exp(-5*r^2)").incident(Incident.plane(0)).build()
 * }</pre>
 */
public final class RadialScattering implements Problem<ScatteredField> {
    private final Ball domain;
    private final double wavenumber;
    private final Formula potential;
    private final Incident incident;
    private final List<Double> breakpoints;
    private final double[][] points;
    private final Equation equation;
    private final OptionalDouble tolerance;
    private final Builder origin;

    /** What the wave obeys. */
    public enum Equation {
        /** Δu + k²(1 + q) u = 0. */
        HELMHOLTZ,

        /**
         * curl curl E = k²(1 + q) E in three dimensions, so q is m² - 1 for the refractive index m. The incident wave is
         * polarized along the part of the x axis across its direction; if it travels along x, then along y.
         */
        MAXWELL
    }

    private RadialScattering(Builder builder) {
        origin = builder.copy();
        equation = builder.equation;
        tolerance = builder.tolerance;
        if (equation == Equation.MAXWELL && builder.domain.dimension() != 3) {
            throw new InputException("equation", "maxwell needs a ball in three dimensions");
        }
        domain = builder.domain;
        wavenumber = builder.wavenumber;
        potential = builder.potential.in(builder.scope());
        incident = builder.incident instanceof Incident.Given given
                ? new Incident.Given(given.formula().in(builder.scope()))
                : builder.incident;
        breakpoints = builder.breakpoints;
        points = builder.points;
        if (!(wavenumber > 0) || Double.isInfinite(wavenumber)) {
            throw new InputException("wavenumber", "must be positive and finite, not " + wavenumber);
        }
        for (double radius : breakpoints) {
            if (!(radius >= 0 && radius <= domain.radius())) {
                throw new InputException("breakpoints", "the radius " + radius + " is outside the ball");
            }
        }
        if (points.length != domain.dimension()) {
            throw new InputException("evaluate", "a point needs " + domain.dimension() + " coordinates");
        }
        if (incident instanceof Incident.Plane plane
                ? plane.direction().size() != domain.dimension()
                : domain.dimension() == 3) {
            throw new InputException(
                    "incident",
                    domain.dimension() == 3
                            ? "in three dimensions it must be {plane: [x, y, z]}"
                            : "the direction needs two coordinates");
        }
        if (incident instanceof Incident.Sources sources) {
            for (List<Double> at : sources.points()) {
                if (Math.hypot(
                                at.get(0) - domain.center().get(0),
                                at.get(1) - domain.center().get(1))
                        <= domain.radius()) {
                    throw new InputException("incident.sources", "the source at " + at + " must lie outside the ball");
                }
            }
        }
    }

    /** Starts a problem whose potential lies in this disk or ball. */
    public static Builder on(Ball domain) {
        return new Builder(domain);
    }

    /** The same medium under another incident field. */
    public RadialScattering withIncident(Incident other) {
        Builder builder = on(domain).wavenumber(wavenumber).potential(potential).incident(other);
        builder.breakpoints = breakpoints;
        builder.equation = equation;
        builder.tolerance = tolerance;
        return builder.build();
    }

    /** The disk or ball that holds the scatterer. */
    public Ball domain() {
        return domain;
    }

    /** The k outside the scatterer. */
    public double wavenumber() {
        return wavenumber;
    }

    /** Which equation the wave obeys. */
    public Equation equation() {
        return equation;
    }

    /** The tolerance, if one was stated. */
    public OptionalDouble tolerance() {
        return tolerance;
    }

    /** A formula of the distance {@code r} from the center; in two dimensions, also of {@code x} and {@code y}. */
    public Formula potential() {
        return potential;
    }

    /** The incoming wave. */
    public Incident incident() {
        return incident;
    }

    /** The radii where the potential jumps or peaks. */
    public List<Double> breakpoints() {
        return breakpoints;
    }

    /** The points at which the field will be wanted; there may be none. */
    public Points watched() {
        return Points.of(points);
    }

    /** A builder that holds all that this problem states, for one that differs from it. */
    public Builder toBuilder() {
        return origin.copy();
    }

    @Override
    public String toString() {
        return Summary.ofProblem(this, origin.scope());
    }

    /** Collects a problem. The incident field starts as a plane wave along x, or along z in three dimensions. */
    public static final class Builder extends ProblemBuilder<Builder> {
        private final Ball domain;
        private double wavenumber;
        private Formula potential = Formula.of(0);
        private Incident incident;
        private List<Double> breakpoints = List.of();
        private double[][] points;
        private Equation equation = Equation.HELMHOLTZ;
        private OptionalDouble tolerance = OptionalDouble.empty();

        private Builder(Ball domain) {
            this.domain = Objects.requireNonNull(domain, "domain");
            incident = domain.dimension() == 2 ? Incident.plane(0) : Incident.plane(0, 0, 1);
            points = new double[domain.dimension()][0];
        }

        /** Sets the equation, which is Helmholtz's by default. */
        public Builder equation(Equation kind) {
            equation = Objects.requireNonNull(kind, "kind");
            return this;
        }

        /** Sets the error allowed: on a grid, relative to the scattered field; where variables are separated, absolute. */
        public Builder tolerance(double allowed) {
            tolerance = OptionalDouble.of(checkedTolerance(allowed));
            return this;
        }

        /** Sets k. */
        public Builder wavenumber(double k) {
            wavenumber = k;
            return this;
        }

        /** Sets q. */
        public Builder potential(Formula q) {
            potential = Objects.requireNonNull(q, "q");
            return this;
        }

        /** Sets q, as a text of {@code r}, or in two dimensions of {@code x} and {@code y}. */
        public Builder potential(String q) {
            return potential(Formula.of(q));
        }

        /** Sets q, as a real function of the radius, which several threads may call at once. */
        public Builder potential(DoubleUnaryOperator q) {
            return potential(Formula.of(Field.of(q)));
        }

        /** The incoming wave; a plane one by default. */
        public Builder incident(Incident field) {
            incident = Objects.requireNonNull(field, "field");
            return this;
        }

        /** Hints at radii where the potential jumps or peaks; lambdas cannot show these. */
        public Builder breakpoints(double... radii) {
            breakpoints = Arrays.stream(radii).boxed().toList();
            return this;
        }

        /** Announces a batch of points. The solve sums the field there as it goes, which saves a second pass. */
        public Builder watch(Points batch) {
            points = IntStream.range(0, batch.dimension())
                    .mapToObj(a -> Arrays.copyOf(batch.axis(a), batch.count()))
                    .toArray(double[][]::new);
            return this;
        }

        /** Checks the problem, and throws {@link InputException} if it is ill-stated. */
        public RadialScattering build() {
            return new RadialScattering(this);
        }

        private Builder copy() {
            return shallowCopy();
        }
    }
}
