package org.gridless.api.interpolation;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.ClosedSurface;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;
import org.gridless.api.internal.Summary;
import org.gridless.api.surface.SurfaceField;
import org.jspecify.annotations.Nullable;

/**
 * A function through values at scattered points, in one to three dimensions. Rows with an entry that is not finite are
 * skipped. Data {@linkplain Samples#withErrors with errors} are weighed by them, and smoothed.
 *
 * <pre>{@code
 * Interpolant depth = gridless.solve(Interpolation.of(sites, measured));
 * Interpolant smooth = gridless.solve(Interpolation.from(samples).autoSmoothing().derivatives(1).build());
 * }</pre>
 */
public final class Interpolation implements Problem<Interpolant> {
    private final @Nullable Samples data;
    private final @Nullable Sampling sampling;
    private final @Nullable ClosedSurface surface;
    private final int derivatives;
    private final OptionalDouble smoothing;
    private final Scaling scaling;
    private final List<Double> divisors;
    private final @Nullable Anisotropy anisotropy;
    private final boolean findsAnisotropy;
    private final double lower;
    private final double upper;
    private final Builder origin;

    /** Functions, and the nodes to sample them at. */
    public record Sampling(List<Formula> functions, Domain domain, NodeSet nodes) {
        /** Copies the functions. */
        public Sampling {
            functions = List.copyOf(functions);
        }
    }

    /** How the axes are scaled before distances are measured. */
    public enum Scaling {
        /** As the method prefers. */
        DEFAULT,
        /** Divided by their ranges, if that predicts the data better; the default method may also stretch noisy data. */
        AUTO,
        /** Divided by the {@link #divisors()}. */
        GIVEN
    }

    private Interpolation(Builder builder) {
        origin = builder.copy();
        data = builder.data;
        Sampling given = builder.sampling;
        Scope scope = builder.scope();
        sampling = given == null
                ? null
                : new Sampling(
                        given.functions().stream().map(f -> f.in(scope)).toList(),
                        given.domain().in(scope),
                        given.nodes().in(scope));
        ClosedSurface stated = builder.surface;
        surface = stated != null
                ? stated.in(scope)
                : sampling != null && sampling.domain() instanceof ClosedSurface own ? own : null;
        if (surface != null && builder.derivatives > 0) {
            throw new InputException("derivatives", "on a surface, use the kind surface-operator");
        }
        if (surface != null && builder.scaling != Scaling.DEFAULT) {
            throw new InputException("scale", "a surface keeps its own distances; leave this key out");
        }
        derivatives = builder.derivatives;
        boolean weighed = data != null && data.hasErrors();
        smoothing =
                builder.smoothing != null ? builder.smoothing : weighed ? OptionalDouble.empty() : OptionalDouble.of(0);
        if (weighed && smoothing.isPresent()) {
            throw new InputException("smoothing", "the errors of the data decide it; make it auto, or leave it out");
        }
        anisotropy = builder.anisotropy;
        findsAnisotropy = builder.findsAnisotropy;
        lower = builder.lower;
        upper = builder.upper;
        boolean anisotropic = anisotropy != null || findsAnisotropy;
        scaling = anisotropic ? Scaling.GIVEN : builder.scaling;
        divisors = anisotropic || builder.divisors.isEmpty() ? Collections.nCopies(dimension(), 1.0) : builder.divisors;
        if (data == null ? sampling == null || sampling.functions().isEmpty() : data.components() == 0) {
            throw new InputException(data == null ? "function" : "data", "there is nothing to interpolate");
        }
        if (derivatives < 0 || derivatives > 2) {
            throw new InputException("derivatives", "go up to order 2, not " + derivatives);
        }
        if (!(smoothing.orElse(0) >= 0 && Double.isFinite(smoothing.orElse(0)))) {
            throw new InputException("smoothing", "must be 0, positive or auto, not " + smoothing.getAsDouble());
        }
        if (divisors.size() != dimension() || !divisors.stream().allMatch(s -> s > 0 && Double.isFinite(s))) {
            throw new InputException("scale", "needs one positive divisor for each of the " + dimension() + " axes");
        }
        if (anisotropic && (surface != null || dimension() == 1)) {
            throw new InputException("anisotropy", "needs data in the plane or in space; leave this key out");
        }
        if (anisotropy != null
                && dimension() == 2
                && (anisotropy.dip() != 0 || anisotropy.roll() != 0 || anisotropy.verticalRatio() != 1)) {
            throw new InputException("anisotropy", "in the plane it has only azimuth and ratio");
        }
        if (!(lower < upper)) {
            throw new InputException(
                    "bounds", "the lower bound must be below the upper one, not [" + lower + ", " + upper + "]");
        }
    }

    /**
     * Interpolation of one value a site, with every default.
     *
     * @param sites one array of coordinates a site
     */
    public static Interpolation of(double[][] sites, double[] values) {
        if (sites.length == 0) {
            throw new InputException("data", "there are no points");
        }
        return from(Samples.of(Points.ofRows(sites), values)).build();
    }

    /** Starts from data. */
    public static Builder from(Samples data) {
        Objects.requireNonNull(data, "data");
        return new Builder(data, null);
    }

    /** Starts from one or more functions of x, y, z, sampled at the nodes of a domain. */
    public static Builder from(Domain domain, NodeSet nodes, Formula... functions) {
        return new Builder(null, new Sampling(List.of(functions), domain, nodes));
    }

    /** The data, unless functions are sampled. */
    public Optional<Samples> data() {
        return Optional.ofNullable(data);
    }

    /** The functions to sample, unless there are data. */
    public Optional<Sampling> sampling() {
        return Optional.ofNullable(sampling);
    }

    /** The closed surface that the data lie on, if they do. */
    public Optional<ClosedSurface> surface() {
        return Optional.ofNullable(surface);
    }

    /** The number of coordinates of the data. */
    public int dimension() {
        return data == null ? Objects.requireNonNull(sampling).domain().dimension() : data.dimension();
    }

    /** The order of the derivatives that the solution must offer. */
    public int derivatives() {
        return derivatives;
    }

    /** λ, which is 0 to interpolate; empty if the data are to decide it. */
    public OptionalDouble smoothing() {
        return smoothing;
    }

    /** How the axes are scaled. */
    public Scaling scaling() {
        return scaling;
    }

    /** One divisor an axis; all are 1 unless they were given. */
    public List<Double> divisors() {
        return divisors;
    }

    /** The anisotropy, if it is given. */
    public Optional<Anisotropy> anisotropy() {
        return Optional.ofNullable(anisotropy);
    }

    /** Whether the data are to decide the anisotropy. */
    public boolean findsAnisotropy() {
        return findsAnisotropy;
    }

    /** The least value that the solution may take; −∞ unless it was given. */
    public double lowerBound() {
        return lower;
    }

    /** The greatest value that the solution may take; ∞ unless it was given. */
    public double upperBound() {
        return upper;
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
    public static final class Builder extends ProblemBuilder<Builder> {
        private final @Nullable Samples data;
        private final @Nullable Sampling sampling;
        private @Nullable ClosedSurface surface;
        private int derivatives;
        private @Nullable OptionalDouble smoothing;
        private Scaling scaling = Scaling.DEFAULT;
        private List<Double> divisors = List.of();
        private @Nullable Anisotropy anisotropy;
        private boolean findsAnisotropy;
        private double lower = Double.NEGATIVE_INFINITY;
        private double upper = Double.POSITIVE_INFINITY;

        private Builder(@Nullable Samples data, @Nullable Sampling sampling) {
            this.data = data;
            this.sampling = sampling;
        }

        /**
         * Interpolates along a closed surface; the solution is then a {@link SurfaceField} too. Two coordinates on the sphere
         * are longitude and latitude in degrees.
         */
        public Builder on(ClosedSurface closed) {
            surface = Objects.requireNonNull(closed, "closed");
            return this;
        }

        /** Asks for derivatives up to an order, 1 or 2; kernels that lack them are then left out. */
        public Builder derivatives(int order) {
            derivatives = order;
            return this;
        }

        /** Smooths: K + λI stands for the kernel's matrix K, in the scaled coordinates. */
        public Builder smoothing(double lambda) {
            smoothing = OptionalDouble.of(lambda);
            return this;
        }

        /** Smooths noisy data, as much as the method finds best for them. */
        public Builder autoSmoothing() {
            smoothing = OptionalDouble.empty();
            return this;
        }

        /** Divides each axis by a number; with none, leaves the axes as they are. */
        public Builder scale(double... perAxis) {
            scaling = Scaling.GIVEN;
            divisors = Arrays.stream(perAxis).boxed().toList();
            return this;
        }

        /** Divides the axes by their ranges if that predicts the data better, as the default method does anyway. */
        public Builder autoScale() {
            scaling = Scaling.AUTO;
            divisors = List.of();
            return this;
        }

        /** Measures distances by an anisotropy, in place of any scale. */
        public Builder anisotropy(Anisotropy given) {
            anisotropy = Objects.requireNonNull(given, "given");
            findsAnisotropy = false;
            return this;
        }

        /** Finds the directions and the ratios of an anisotropy by restricted likelihood, in place of any scale. */
        public Builder autoAnisotropy() {
            anisotropy = null;
            findsAnisotropy = true;
            return this;
        }

        /** Cuts the solution off at a least and a greatest value; either may be infinite. */
        public Builder bounds(double least, double greatest) {
            lower = least;
            upper = greatest;
            return this;
        }

        /**
         * The problem.
         *
         * @throws InputException if its pieces do not fit together
         */
        public Interpolation build() {
            return new Interpolation(this);
        }

        private Builder copy() {
            return shallowCopy();
        }
    }
}
