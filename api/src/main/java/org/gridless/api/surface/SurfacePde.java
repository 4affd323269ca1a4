package org.gridless.api.surface;

import static org.gridless.api.InputException.require;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;
import org.jspecify.annotations.Nullable;

/**
 * u_t + velocity·∇u = div(diffusion ∇u) + reaction + source on a closed surface; without a time span, u_t = 0. With
 * several fields, each setting takes one formula a field.
 *
 * <pre>{@code
 * SurfaceSolution u = gridless.solve(SurfacePde.on(ClosedSurface.sphere()).reaction("-u").source("exp(x)").build());
 * }</pre>
 */
public final class SurfacePde extends SurfaceProblem implements Problem<SurfaceSolution> {
    private static final int MAX_FIELDS = 16;
    private static final Set<String> TAKEN = Set.of("x", "y", "z", "nx", "ny", "nz", "t");

    private final List<String> fields;
    private final List<List<Formula>> diffusion;
    private final List<Formula> velocity;
    private final List<Formula> reaction;
    private final List<Formula> source;
    private final List<Start> start;
    private final @Nullable Formula conserve;
    private final OptionalDouble mean;
    private final @Nullable TimeSpan time;
    private final @Nullable Points historyPoints;
    private final Builder origin;

    /** The initial state of a field, or Newton's guess for it. */
    public sealed interface Start {
        /** A formula. */
        record Given(Formula value) implements Start {}

        /** Independent, uniform values at the nodes. */
        record Noise(double min, double max, long seed) implements Start {}
    }

    private SurfacePde(Builder builder) {
        super(builder);
        origin = builder.copy();
        historyPoints = builder.historyPoints;
        fields = builder.fields;
        if (fields.isEmpty()
                || fields.size() > MAX_FIELDS
                || Set.copyOf(fields).size() < fields.size()
                || !fields.stream()
                        .allMatch(name -> name.matches("[\\p{L}_][\\p{L}\\p{Nd}_]*") && !TAKEN.contains(name))) {
            throw new InputException(
                    "fields", "needs 1 to " + MAX_FIELDS + " different names, other than x, y, z, nx, ny, nz and t");
        }
        time = builder.time;
        diffusion = each("diffusion", builder.diffusion, List.of(Formula.of(1)));
        reaction = each("reaction", builder.reaction, Formula.of(0));
        source = each("source", builder.source, Formula.of(0));
        velocity = builder.velocity;
        conserve = builder.conserve;
        mean = builder.mean;
        String key = time == null ? "guess" : "initial";
        start = each(key, time == null ? builder.guess : builder.initial, new Start.Given(Formula.of(0)));
        require(time == null || builder.guess.isEmpty(), "guess", "is for steady problems; in time, give initial");
        require(
                time != null || builder.initial.isEmpty(),
                "initial",
                "needs the key time; a steady problem takes guess");
        require(time != null || conserve == null, "conserve", "needs the key time");
        require(time == null || mean.isEmpty(), "mean", "is for steady problems that leave a constant free");
        require(Double.isFinite(mean.orElse(0)), "mean", "must be finite");
        require(
                diffusion.stream().allMatch(d -> d.size() == 1 || d.size() == 9),
                "diffusion",
                "is a formula, or a matrix of 3 by 3");
        require(
                velocity.isEmpty()
                        || velocity.size() == 3
                        || (velocity.size() == 2 && domain() instanceof ClosedSurface.Sphere),
                "velocity",
                "has 3 components, or on the sphere 2: east and north");
        for (Start one : start) {
            if (one instanceof Start.Noise noise) {
                require(
                        noise.min() <= noise.max() && Double.isFinite(noise.max() - noise.min()),
                        key,
                        "random needs a finite, increasing range");
                require(
                        nodes().isPresent()
                                || domain() instanceof ClosedSurface.Cloud
                                || (domain() instanceof ClosedSurface.Mesh && !hasTolerance()),
                        key,
                        "random values cannot be refined: give nodes");
            }
        }
    }

    private <T> List<T> each(String key, List<T> given, T byDefault) {
        require(
                given.isEmpty() || given.size() == fields.size(),
                key,
                "needs one entry for each field: " + fields.size() + ", not " + given.size());
        return given.isEmpty() ? Collections.nCopies(fields.size(), byDefault) : given;
    }

    /** Starts a problem. */
    public static Builder on(ClosedSurface surface) {
        return new Builder(surface);
    }

    /** The names of the fields; {@code u} by default. */
    public List<String> fields() {
        return fields;
    }

    /** For each field one formula, or the nine of a matrix by rows. */
    public List<List<Formula>> diffusion() {
        return diffusion;
    }

    /** None, east and north, or x, y and z. */
    public List<Formula> velocity() {
        return velocity;
    }

    /** The term that may use the fields, one for each. */
    public List<Formula> reaction() {
        return reaction;
    }

    /** The term without the fields, one for each. */
    public List<Formula> source() {
        return source;
    }

    /** The initial state, or in a steady problem the guess. */
    public List<Start> start() {
        return start;
    }

    /** The g of which a multiple is subtracted to keep each field's integral. */
    public Optional<Formula> conserve() {
        return Optional.ofNullable(conserve);
    }

    /** The mean of a field whose constant is free; empty if none was given. */
    public OptionalDouble mean() {
        return mean;
    }

    /** Empty if the problem is steady. */
    public Optional<TimeSpan> time() {
        return Optional.ofNullable(time);
    }

    /** A copy of the points at which the history is wanted; empty for everywhere. */
    public Optional<Points> historyPoints() {
        return Optional.ofNullable(historyPoints).map(Points::copy);
    }

    /** A builder that holds all that this problem states, for one that differs from it. */
    public Builder toBuilder() {
        return origin.copy();
    }

    @Override
    public String toString() {
        return Summary.ofProblem(this, origin.scope());
    }

    /** Collects the settings. Belongs to one thread. */
    public static final class Builder extends Settings<Builder> {
        private List<String> fields = List.of("u");
        private List<List<Formula>> diffusion = List.of();
        private List<Formula> velocity = List.of();
        private List<Formula> reaction = List.of();
        private List<Formula> source = List.of();
        private List<Start> initial = List.of();
        private List<Start> guess = List.of();
        private @Nullable Formula conserve;
        private OptionalDouble mean = OptionalDouble.empty();
        private @Nullable TimeSpan time;
        private @Nullable Points historyPoints;

        private Builder(ClosedSurface surface) {
            super(surface);
        }

        private static Formula[] texts(String... texts) {
            return Stream.of(texts).map(Formula::of).toArray(Formula[]::new);
        }

        private static Start[] given(Formula... formulas) {
            return Stream.of(formulas).map(Start.Given::new).toArray(Start[]::new);
        }

        /** Names the unknown functions; u by default. */
        public Builder fields(String... names) {
            fields = List.of(names);
            return this;
        }

        /** Sets the diffusion, which is not negative; 1 by default. */
        public Builder diffusion(Formula... perField) {
            return diffusionMatrices(Stream.of(perField).map(List::of).toList());
        }

        /** The diffusion of each field, as texts. */
        public Builder diffusion(String... perField) {
            return diffusion(texts(perField));
        }

        /** Sets for each field one formula, or the nine of a symmetric matrix, of which the tangential part acts. */
        public Builder diffusionMatrices(List<List<Formula>> perField) {
            diffusion = perField.stream().map(List::copyOf).toList();
            return this;
        }

        /** Sets a tangential velocity: x, y and z, or on the sphere east and north. */
        public Builder velocity(Formula... components) {
            velocity = List.of(components);
            return this;
        }

        /** The velocity, as texts. */
        public Builder velocity(String... components) {
            return velocity(texts(components));
        }

        /** Sets the term that depends on the fields. */
        public Builder reaction(Formula... perField) {
            reaction = List.of(perField);
            return this;
        }

        /** The reaction of each field, as texts. */
        public Builder reaction(String... perField) {
            return reaction(texts(perField));
        }

        /** Sets the given term. */
        public Builder source(Formula... perField) {
            source = List.of(perField);
            return this;
        }

        /** The source of each field, as texts. */
        public Builder source(String... perField) {
            return source(texts(perField));
        }

        /** Sets the state at the start; 0 by default. */
        public Builder initial(Start... perField) {
            initial = List.of(perField);
            return this;
        }

        /** The state of each field at the start, as formulas. */
        public Builder initial(Formula... perField) {
            return initial(given(perField));
        }

        /** The state of each field at the start, as texts. */
        public Builder initial(String... perField) {
            return initial(texts(perField));
        }

        /** Sets Newton's start in a steady problem; 0 by default. */
        public Builder guess(Start... perField) {
            guess = List.of(perField);
            return this;
        }

        /** Newton's start for each field, as formulas. */
        public Builder guess(Formula... perField) {
            return guess(given(perField));
        }

        /** Newton's start for each field, as texts. */
        public Builder guess(String... perField) {
            return guess(texts(perField));
        }

        /** Subtracts λ(t) g, so that the integral of each field stays constant; g may use the fields. */
        public Builder conserve(Formula g) {
            conserve = Objects.requireNonNull(g, "g");
            return this;
        }

        /** The same as {@link #conserve(Formula)}, as a text. */
        public Builder conserve(String g) {
            return conserve(Formula.of(g));
        }

        /** Fixes the mean, where a steady problem leaves a constant free. */
        public Builder mean(double value) {
            mean = OptionalDouble.of(value);
            return this;
        }

        /** Makes it a problem in time. */
        public Builder time(TimeSpan span) {
            time = Objects.requireNonNull(span, "span");
            return this;
        }

        /**
         * Says that the history is wanted at these points only, so that a long one need not hold the whole field at every
         * time. A snapshot that is asked for anything else may then repeat the integration in time, once.
         */
        public Builder historyAt(Points points) {
            InputException.require(points.dimension() == 3, "evaluate", "a point has 3 coordinates");
            historyPoints = points.copy();
            return this;
        }

        /**
         * The problem.
         *
         * @throws InputException if its pieces do not fit together
         */
        public SurfacePde build() {
            return new SurfacePde(this);
        }

        private Builder copy() {
            return shallowCopy();
        }
    }
}
