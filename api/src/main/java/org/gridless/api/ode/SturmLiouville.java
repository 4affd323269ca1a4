package org.gridless.api.ode;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.InputException;
import org.gridless.api.Problem;
import org.gridless.api.ProblemBuilder;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.internal.Summary;

/**
 * The eigenvalues λ of -(p u')' + q u = λ w u, with real formulas of {@code x}, and p and w positive inside the
 * interval. The eigenfunction of index n has n interior zeros. With a symmetric matrix q, u has one component for each
 * channel; there, and under a periodic condition, an index is the place in the ascending spectrum.
 *
 * <pre>{@code
 * SturmLiouville.on(Domain.interval(-inf, inf)).q("x^2").indices(0, 1_000_000).build()
 * }</pre>
 */
public final class SturmLiouville implements Problem<Spectrum> {
    /** The relative tolerance if none is set. */
    public static final double DEFAULT_TOLERANCE = 1e-12;

    /** The most eigenvalues of one problem. */
    public static final int MAX_COUNT = 100_000;

    /** The most rows of a matrix q. */
    public static final int MAX_CHANNELS = 16;

    private final Interval domain;
    private final Formula p;
    private final List<List<Formula>> q;
    private final OptionalDouble blochPhase;
    private final Formula w;
    private final End left;
    private final End right;
    private final List<Integer> indices;
    private final List<Double> breakpoints;
    private final OptionalDouble tolerance;
    private final Builder origin;

    /** The condition at a finite end. */
    public sealed interface End {
        /** u = 0. */
        record Zero() implements End {}

        /** p times the outward derivative of u is this factor times u. */
        record Flux(double factor) implements End {}

        /** A singular end, where the smallest solution is kept. */
        record Regular() implements End {}
    }

    private SturmLiouville(Builder builder) {
        origin = builder.copy();
        domain = builder.domain;
        p = builder.p.in(builder.scope());
        q = builder.q.stream()
                .map(row -> row.stream().map(entry -> entry.in(builder.scope())).toList())
                .toList();
        blochPhase = builder.blochPhase;
        w = builder.w.in(builder.scope());
        left = builder.left;
        right = builder.right;
        indices = builder.indices;
        breakpoints = builder.breakpoints;
        tolerance = builder.tolerance;
        if (!(domain.from() < domain.to())) {
            throw new InputException("domain", "the interval must be increasing");
        }
        if (indices.isEmpty() || indices.size() > MAX_COUNT) {
            throw new InputException("eigenvalues", "ask for 1 to " + MAX_COUNT + " of them");
        }
        if (Collections.min(indices) < 0) {
            throw new InputException(
                    "eigenvalues", "an index counts zeros, and cannot be negative: " + Collections.min(indices));
        }
        if (q.isEmpty() || q.size() > MAX_CHANNELS || q.stream().anyMatch(row -> row.size() != q.size())) {
            throw new InputException("q", "a matrix must be square, with 1 to " + MAX_CHANNELS + " rows");
        }
        if (blochPhase.isPresent() && !(domain.isFinite() && Double.isFinite(blochPhase.getAsDouble()))) {
            throw new InputException("boundary", "a periodic condition needs a finite interval and a finite phase");
        }
        checkEnd(left, domain.from());
        checkEnd(right, domain.to());
        breakpoints.forEach(point -> Checks.inside("breakpoints", point, domain));
    }

    private static void checkEnd(End end, double at) {
        if (end instanceof End.Flux flux && !(Double.isFinite(at) && Double.isFinite(flux.factor()))) {
            throw new InputException("boundary", "a flux needs a finite end and a finite factor");
        }
    }

    /** Starts a problem on an interval, whose ends may be infinite. */
    public static Builder on(Interval domain) {
        return new Builder(domain);
    }

    /** The range of x. */
    public Interval domain() {
        return domain;
    }

    /** The coefficient in -(p u')'. */
    public Formula p() {
        return p;
    }

    /** q, or its first entry if it is a matrix. */
    public Formula q() {
        return q.get(0).get(0);
    }

    /** The rows of q; one row of one entry for a single equation. */
    public List<List<Formula>> matrix() {
        return q;
    }

    /** The number of components of u. */
    public int channels() {
        return q.size();
    }

    /** The phase of a periodic condition, which then takes the place of {@link #left()} and {@link #right()}. */
    public OptionalDouble blochPhase() {
        return blochPhase;
    }

    /** The weight, which multiplies the eigenvalue. */
    public Formula w() {
        return w;
    }

    /** The condition at the lesser end. */
    public End left() {
        return left;
    }

    /** The condition at the greater end. */
    public End right() {
        return right;
    }

    /** The indices that are asked for, in their order. */
    public List<Integer> indices() {
        return indices;
    }

    /** The places where a coefficient jumps or peaks. */
    public List<Double> breakpoints() {
        return breakpoints;
    }

    /** The tolerance, if one was stated. Only then is it enforced; otherwise {@link #DEFAULT_TOLERANCE} is aimed at. */
    public OptionalDouble tolerance() {
        return tolerance;
    }

    /** A builder that holds all that this problem states, for one that differs from it. */
    public Builder toBuilder() {
        return origin.copy();
    }

    @Override
    public String toString() {
        return Summary.ofProblem(this, origin.scope());
    }

    /** Collects a problem. It starts with p = w = 1, q = 0, u = 0 at both ends, and the lowest eigenvalue. */
    public static final class Builder extends ProblemBuilder<Builder> {
        private final Interval domain;
        private Formula p = Formula.of(1);
        private List<List<Formula>> q = List.of(List.of(Formula.of(0)));
        private OptionalDouble blochPhase = OptionalDouble.empty();
        private Formula w = Formula.of(1);
        private End left = new End.Zero();
        private End right = new End.Zero();
        private List<Integer> indices = List.of(0);
        private List<Double> breakpoints = List.of();
        private OptionalDouble tolerance = OptionalDouble.empty();

        private Builder(Interval domain) {
            this.domain = Objects.requireNonNull(domain, "domain");
        }

        /** Sets p. */
        public Builder p(Formula formula) {
            p = Objects.requireNonNull(formula, "formula");
            return this;
        }

        /** Sets p, as a text. */
        public Builder p(String text) {
            return p(Formula.of(text));
        }

        /** Sets p, as a function. */
        public Builder p(DoubleUnaryOperator function) {
            return p(Formula.of(Field.of(function)));
        }

        /** Sets q. */
        public Builder q(Formula formula) {
            return matrix(List.of(List.of(formula)));
        }

        /** Sets q, as a text. */
        public Builder q(String text) {
            return q(Formula.of(text));
        }

        /** Sets q, as a function. */
        public Builder q(DoubleUnaryOperator function) {
            return q(Formula.of(Field.of(function)));
        }

        /** Sets q to a symmetric matrix, by rows, which couples as many channels. They share p, w and the conditions. */
        public Builder matrix(List<List<Formula>> rows) {
            q = rows.stream().<List<Formula>>map(List::copyOf).toList();
            return this;
        }

        /** The same, by rows of texts. */
        public Builder matrix(String[]... rows) {
            return matrix(Stream.of(rows)
                    .map(row -> Stream.of(row).map(Formula::of).toList())
                    .toList());
        }

        /** Asks for Bloch levels: u and p u' at the right end are exp(i phase) times those at the left. */
        public Builder periodic(double phase) {
            blochPhase = OptionalDouble.of(phase);
            return this;
        }

        /** Sets w. */
        public Builder w(Formula formula) {
            w = Objects.requireNonNull(formula, "formula");
            return this;
        }

        /** Sets w, as a text. */
        public Builder w(String text) {
            return w(Formula.of(text));
        }

        /** Sets w, as a function. */
        public Builder w(DoubleUnaryOperator function) {
            return w(Formula.of(Field.of(function)));
        }

        /** Sets the conditions at the two ends. An infinite end needs none. */
        public Builder ends(End atLeft, End atRight) {
            left = Objects.requireNonNull(atLeft, "atLeft");
            right = Objects.requireNonNull(atRight, "atRight");
            blochPhase = OptionalDouble.empty();
            return this;
        }

        /** Asks for the eigenvalues of these indices, from 0. */
        public Builder indices(int... wanted) {
            indices = Arrays.stream(wanted).boxed().toList();
            return this;
        }

        /** Asks for this many of the lowest eigenvalues; 1 by default. */
        public Builder eigenvalues(int count) {
            return indices(IntStream.range(0, Math.min(count, MAX_COUNT + 1)).toArray());
        }

        /** Hints at places where a coefficient jumps or peaks; lambdas cannot show these. */
        public Builder breakpoints(double... places) {
            breakpoints = Arrays.stream(places).boxed().toList();
            return this;
        }

        /** Sets the error allowed, relative to an eigenvalue or to the spacing of the eigenvalues, whichever is larger. */
        public Builder tolerance(double relative) {
            tolerance = OptionalDouble.of(checkedTolerance(relative));
            return this;
        }

        /** Checks the problem, and throws {@link InputException} if it is ill-stated. */
        public SturmLiouville build() {
            return new SturmLiouville(this);
        }

        private Builder copy() {
            return shallowCopy();
        }
    }
}
