package org.gridless.api.integral;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Solution;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Points;
import org.gridless.api.internal.Summary;
import org.jspecify.annotations.Nullable;

/**
 * The solution of an {@link IntegralEquation}: a field with one component for each unknown function, at the final time
 * if there is time. A problem that asks for eigenvalues has only those.
 */
public final class IntegralSolution implements Solution, Field {
    private final @Nullable Field field;
    private final int unknowns;
    private final List<String> warnings;
    private final OptionalDouble errorEstimate;
    private final OptionalDouble conditionNumber;
    private final OptionalDouble regularization;
    private final int iterations;
    private final List<Complex> integrals;
    private final List<Complex> eigenvalues;
    private final @Nullable Nodes nodes;
    private final @Nullable Field source;
    private final @Nullable DoubleFunction<Field> history;

    private IntegralSolution(Builder builder, List<String> warnings) {
        field = builder.field;
        unknowns = builder.unknowns;
        this.warnings = List.copyOf(warnings);
        errorEstimate = builder.errorEstimate;
        conditionNumber = builder.conditionNumber;
        regularization = builder.regularization;
        iterations = builder.iterations;
        integrals = builder.integrals;
        eigenvalues = builder.eigenvalues;
        nodes = builder.nodes;
        source = builder.source;
        history = builder.history;
    }

    /** For methods: starts a solution from its field and the size of the discrete problem. */
    public static Builder of(Field field, int unknowns) {
        return new Builder(field, List.of(), unknowns);
    }

    /** For methods: starts the solution of an eigenvalue problem. */
    public static Builder ofEigenvalues(List<Complex> eigenvalues, int unknowns) {
        return new Builder(null, eigenvalues, unknowns);
    }

    /** The size of the discrete problem. */
    public int unknowns() {
        return unknowns;
    }

    /** An estimate of the largest absolute error, rounding included. Methods on given nodes have none. */
    @Override
    public OptionalDouble errorEstimate() {
        return errorEstimate;
    }

    /** An estimate for the discrete operator, or for the last Jacobian, in the maximum norm. */
    public OptionalDouble conditionNumber() {
        return conditionNumber;
    }

    /** The λ of a regularized equation, whose solution minimizes |residual|² + λ² |u|² in L². */
    public OptionalDouble regularization() {
        return regularization;
    }

    /** The number of Newton steps; 0 if the method takes none. */
    public int iterations() {
        return iterations;
    }

    /** The integral of each unknown over the domain; empty if it does not converge, or the method gives none. */
    public List<Complex> integrals() {
        return integrals;
    }

    /** The eigenvalues, by decreasing modulus; empty unless they were asked for. */
    public List<Complex> eigenvalues() {
        return eigenvalues;
    }

    /** The nodes at which the equation was solved. */
    public Optional<Nodes> nodes() {
        return Optional.ofNullable(nodes);
    }

    /** The source that was computed for a manufactured solution. */
    public Optional<Field> source() {
        return Optional.ofNullable(source);
    }

    /**
     * The solution at a time.
     *
     * @throws IllegalStateException if the problem has no time
     */
    public Field atTime(double time) {
        if (history == null) {
            throw new IllegalStateException("the problem has no time");
        }
        return history.apply(time);
    }

    @Override
    public Optional<Field> overTime() {
        return Optional.ofNullable(history).map(byTime -> new TimeSlices(field(), byTime));
    }

    @Override
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public int dimension() {
        return field().dimension();
    }

    @Override
    public int components() {
        return field().components();
    }

    @Override
    public boolean complex() {
        return field().complex();
    }

    @Override
    public int order() {
        return field().order();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        field().evaluate(x, order, out);
    }

    private Field field() {
        if (field == null) {
            throw new InputException("eigenvalues", "this problem gives eigenvalues, and no function");
        }
        return field;
    }

    @Override
    public String toString() {
        return Summary.ofSolution(
                IntegralSolution.class,
                this,
                "unknowns",
                unknowns(),
                "integrals",
                integrals(),
                "eigenvalues",
                eigenvalues());
    }

    /** Collects what a method knows; each setter is described at the solution's getter. Belongs to one thread. */
    public static final class Builder {
        private final @Nullable Field field;
        private final List<Complex> eigenvalues;
        private final int unknowns;
        private OptionalDouble errorEstimate = OptionalDouble.empty();
        private OptionalDouble conditionNumber = OptionalDouble.empty();
        private OptionalDouble regularization = OptionalDouble.empty();
        private int iterations;
        private List<Complex> integrals = List.of();
        private @Nullable Nodes nodes;
        private @Nullable Field source;
        private @Nullable DoubleFunction<Field> history;

        private Builder(@Nullable Field field, List<Complex> eigenvalues, int unknowns) {
            this.field = field;
            this.eigenvalues = List.copyOf(eigenvalues);
            this.unknowns = unknowns;
        }

        /** Sets the estimate of the largest absolute error. */
        public Builder errorEstimate(double estimate) {
            errorEstimate = OptionalDouble.of(estimate);
            return this;
        }

        /** Sets the estimate of the condition number. */
        public Builder conditionNumber(double estimate) {
            conditionNumber = OptionalDouble.of(estimate);
            return this;
        }

        /** Sets the regularization parameter that was chosen. */
        public Builder regularization(double parameter) {
            regularization = OptionalDouble.of(parameter);
            return this;
        }

        /** Sets the number of Newton's steps. */
        public Builder iterations(int count) {
            iterations = count;
            return this;
        }

        /** Sets the integral of each field over the domain. */
        public Builder integrals(List<Complex> values) {
            integrals = List.copyOf(values);
            return this;
        }

        /** Sets the nodes at which it was solved. */
        public Builder nodes(Nodes used) {
            nodes = used;
            return this;
        }

        /** Sets the source that a manufactured solution called for. */
        public Builder source(Field manufactured) {
            source = manufactured;
            return this;
        }

        /** Sets the solution at each time of the span. */
        public Builder history(DoubleFunction<Field> byTime) {
            history = byTime;
            return this;
        }

        /** The solution, with the warnings of its run. */
        public IntegralSolution build(List<String> warnings) {
            return new IntegralSolution(this, warnings);
        }
    }
}
