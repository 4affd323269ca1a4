package org.gridless.api.elasticity;

import static org.gridless.api.InputException.require;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.RegionProblem;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;
import org.gridless.api.internal.Summary;
import org.jspecify.annotations.Nullable;

/**
 * The equation density u_tt + damping u_t = div σ + force of a body in two or three dimensions, for small
 * strains. It is static, unless it has a time span or asks for modes. The tolerance is relative to the largest
 * displacement, or to each frequency; it is 1e-3 by default, and in three dimensions 1e-2.
 *
 * <pre>{@code
 * Elasticity.on(Domain.box(0, 8, 0, 1)).plane(Elasticity.Plane.STRESS).material(Material.of(2e11, 0.3))
 *         .boundary(displacement("0", "0").on(Side.XMIN), load("0", "-1000").on(Side.XMAX)).build()
 * }</pre>
 */
public final class Elasticity extends RegionProblem implements Problem<ElasticSolution> {
    /** The most natural frequencies of one solve. */
    public static final int MAX_MODES = 200;

    /** The most load cases of one solve. */
    public static final int MAX_LOAD_CASES = 100;

    /** The most buckling factors of one load. */
    public static final int MAX_BUCKLING = 50;

    private final Material material;
    private final @Nullable Plane plane;
    private final double thickness;
    private final List<Formula> force;
    private final List<ElasticCondition> boundary;
    private final List<Formula> initialDisplacement;
    private final List<Formula> initialVelocity;

    private final OptionalInt modes;
    private final boolean axisymmetric;
    private final @Nullable Formula temperature;
    private final boolean removesRigidMotion;
    private final List<LoadCase> loadCases;
    private final OptionalInt buckling;
    private final Builder origin;

    /** What a body in the plane stands for. */
    public enum Plane {
        /** A thin plate, free on its faces. */
        STRESS,
        /** The cross section of a long body. */
        STRAIN
    }

    private Elasticity(Builder builder) {
        super(builder);
        origin = builder.copy();
        Scope scope = builder.scope();
        int d = domain().dimension();
        require(d > 1, "domain", "must have two or three dimensions");
        if (builder.material == null) {
            throw new InputException("material", "is missing; give young and poisson");
        }
        material = builder.material.in(scope);
        plane = builder.plane;
        thickness = builder.thickness.orElse(1);
        force = vector(builder.force, scope, "force", d);
        boundary = IntStream.range(0, builder.boundary.size())
                .mapToObj(k -> builder.boundary.get(k).in(scope, "boundary." + k, d))
                .toList();
        initialDisplacement = vector(builder.initialDisplacement, scope, "initial.displacement", d);
        initialVelocity = vector(builder.initialVelocity, scope, "initial.velocity", d);
        modes = builder.modes;
        axisymmetric = builder.axisymmetric;
        temperature = builder.temperature == null ? null : builder.temperature.in(scope);
        removesRigidMotion = builder.removesRigidMotion;
        loadCases = builder.loadCases.stream().map(each -> each.in(scope, d)).toList();
        buckling = builder.buckling;
        require(
                d == 3 || plane != null || axisymmetric,
                "plane",
                "is needed in two dimensions: stress for a thin plate, strain for a long body, or axisymmetric");
        require(d == 2 || (plane == null && !axisymmetric), "plane", "is for two dimensions only");
        require(plane == null || !axisymmetric, "plane", "cannot be both axisymmetric and in plane stress or strain");
        require(
                !axisymmetric || builder.thickness.isEmpty(),
                "thickness",
                "has no meaning in an axisymmetric body, whose forces are those on the whole ring");
        require(d == 2 || builder.thickness.isEmpty(), "thickness", "is for two dimensions only");
        require(thickness > 0 && Double.isFinite(thickness), "thickness", "must be positive and finite");
        require(time().isEmpty() || modes.isEmpty(), "modes", "cannot be combined with time");
        require(modes.orElse(1) >= 1 && modes.orElse(1) <= MAX_MODES, "modes", "must be from 1 to " + MAX_MODES);
        require(isStatic() || material.density().isPresent(), "material", "needs a density, for time or modes");
        require(
                time().isPresent() || (builder.initialDisplacement == null && builder.initialVelocity == null),
                "initial",
                "needs the key time");
        ElasticChecks.check(this);
    }

    /** Starts a problem on a bounded domain. */
    public static Builder on(Domain domain) {
        return new Builder(domain);
    }

    /** What the body is made of. */
    public Material material() {
        return material;
    }

    /** Empty in three dimensions, and for an axisymmetric body. */
    public Optional<Plane> plane() {
        return Optional.ofNullable(plane);
    }

    /** 1 in three dimensions. */
    public double thickness() {
        return thickness;
    }

    /** For each volume, along each axis. */
    public List<Formula> force() {
        return force;
    }

    /** The first entry that matches a point holds there; where none does, the surface is free. */
    public List<ElasticCondition> boundary() {
        return boundary;
    }

    /** The displacement at the start, one formula an axis. */
    public List<Formula> initialDisplacement() {
        return initialDisplacement;
    }

    /** The velocity at the start, one formula an axis. */
    public List<Formula> initialVelocity() {
        return initialVelocity;
    }

    /** How many natural frequencies are asked for. */
    public OptionalInt modes() {
        return modes;
    }

    /** Whether the domain is the section of a body of revolution, with x the radius and y the axis. */
    public boolean isAxisymmetric() {
        return axisymmetric;
    }

    /** The temperature above that at which the body is free of stress; empty if it was not given. */
    public Optional<Formula> temperature() {
        return Optional.ofNullable(temperature);
    }

    /** Whether the rigid motions that the supports leave free are taken out of the displacement. */
    public boolean removesRigidMotion() {
        return removesRigidMotion;
    }

    /** The load cases, in their order; empty if the problem's own loads are the only ones. */
    public List<LoadCase> loadCases() {
        return loadCases;
    }

    /** How many buckling factors are asked for. */
    public OptionalInt buckling() {
        return buckling;
    }

    /** Whether it has neither time nor modes. */
    public boolean isStatic() {
        return time().isEmpty() && modes.isEmpty();
    }

    /** 1e-3, and in three dimensions 1e-2. */
    @Override
    protected double defaultTolerance() {
        return domain().dimension() == 3 ? 1e-2 : 1e-3;
    }

    private static List<Formula> vector(@Nullable List<Formula> given, Scope scope, String key, int dimension) {
        return given == null
                ? Collections.nCopies(dimension, Formula.of(0))
                : ElasticCondition.vector(given, scope, key, dimension);
    }

    /** A builder that holds all that this problem states, for one that differs from it. */
    public Builder toBuilder() {
        return origin.copy();
    }

    @Override
    public String toString() {
        return Summary.ofProblem(this, origin.scope());
    }

    /** Collects the pieces of a problem. Formulas use x, y, z, and in time t. Belongs to one thread. */
    public static final class Builder extends Settings<Builder> {

        private @Nullable Material material;
        private @Nullable Plane plane;
        private OptionalDouble thickness = OptionalDouble.empty();
        private @Nullable List<Formula> force;
        private List<ElasticCondition> boundary = new ArrayList<>();
        private @Nullable List<Formula> initialDisplacement;
        private @Nullable List<Formula> initialVelocity;

        private OptionalInt modes = OptionalInt.empty();
        private boolean axisymmetric;
        private @Nullable Formula temperature;
        private boolean removesRigidMotion;
        private List<LoadCase> loadCases = List.of();
        private OptionalInt buckling = OptionalInt.empty();

        private Builder(Domain domain) {
            super(domain);
        }

        /** What the body is made of; required. */
        public Builder material(Material value) {
            material = Objects.requireNonNull(value, "value");
            return this;
        }

        /**
         * In place of a plane: the domain is the section of a body of revolution, with x the radius and y the axis. Forces are
         * those on the whole ring, and the axis needs no condition.
         */
        public Builder axisymmetric() {
            axisymmetric = true;
            return this;
        }

        /** Required in two dimensions, unless the body is axisymmetric; refused in three. */
        public Builder plane(Plane value) {
            plane = Objects.requireNonNull(value, "value");
            return this;
        }

        /** Of a body in the plane; 1 by default. It divides total loads, and multiplies energies and reactions. */
        public Builder thickness(double value) {
            thickness = OptionalDouble.of(value);
            return this;
        }

        /** A force for each volume, along each axis; 0 by default. */
        public Builder force(Formula... components) {
            force = List.of(components);
            return this;
        }

        /** The body force, as texts. */
        public Builder force(String... components) {
            return force(ElasticCondition.formulas(components));
        }

        /** Adds supports and loads, after those that were added before. */
        public Builder boundary(ElasticCondition... conditions) {
            boundary.addAll(List.of(conditions));
            return this;
        }

        /** The temperature of a static body, above that at which it is free of stress. The material needs an expansion. */
        public Builder temperature(Formula rise) {
            temperature = Objects.requireNonNull(rise, "rise");
            return this;
        }

        /** The temperature, as a text. */
        public Builder temperature(String rise) {
            return temperature(Formula.of(rise));
        }

        /**
         * Solves a static body that its supports do not hold, and whose loads balance. Its displacement then has no mean part
         * of the motions that are free.
         */
        public Builder removeRigidMotion() {
            removesRigidMotion = true;
            return this;
        }

        /** Adds load cases of a static body, after those that were added before. The problem's own loads act in each. */
        public Builder loadCases(LoadCase... cases) {
            loadCases =
                    Stream.concat(loadCases.stream(), List.of(cases).stream()).toList();
            return this;
        }

        /** Asks for the lowest positive factors on all loads at which a static body buckles, by linear theory. */
        public Builder buckling(int count) {
            buckling = OptionalInt.of(count);
            return this;
        }

        /** The displacement at the start; 0 by default. */
        public Builder initialDisplacement(Formula... components) {
            initialDisplacement = List.of(components);
            return this;
        }

        /** The displacement at the start, as texts. */
        public Builder initialDisplacement(String... components) {
            return initialDisplacement(ElasticCondition.formulas(components));
        }

        /** The velocity at the start; 0 by default. */
        public Builder initialVelocity(Formula... components) {
            initialVelocity = List.of(components);
            return this;
        }

        /** The velocity at the start, as texts. */
        public Builder initialVelocity(String... components) {
            return initialVelocity(ElasticCondition.formulas(components));
        }

        /** Asks for the lowest natural frequencies, which loads and damping do not enter. */
        public Builder modes(int count) {
            modes = OptionalInt.of(count);
            return this;
        }

        /**
         * The problem.
         *
         * @throws InputException if its pieces do not fit together
         */
        public Elasticity build() {
            return new Elasticity(this);
        }

        private Builder copy() {
            Builder copy = shallowCopy();
            copy.boundary = new ArrayList<>(boundary);
            return copy;
        }
    }
}
