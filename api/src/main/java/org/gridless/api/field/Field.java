package org.gridless.api.field;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.gridless.api.Complex;
import org.gridless.api.InputException;

/**
 * A function of a point: a lambda, a table or a solution. It stands wherever a {@link Formula} does, and is then taken
 * at the first of that formula's variables, which are the coordinates. {@link #takenAt} takes it at others, such as the
 * unknown; once it has a name, texts call it at any point, as in {@code T(2*x, t)}.
 * Safe to evaluate from several threads.
 */
public non-sealed interface Field extends Formula {
    /** The number of coordinates it reads; 0 for a constant. */
    int dimension();

    /** The number of values at a point. */
    default int components() {
        return 1;
    }

    /** Whether it writes imaginary parts. */
    default boolean complex() {
        return false;
    }

    /** The highest order of derivative that it offers. */
    default int order() {
        return 0;
    }

    /** Resizes {@code out} to {@code components()} functions, and writes every derivative up to {@code order}. */
    void evaluate(Points x, int order, Jets out);

    /**
     * The first component at one point. Evaluating in batches is much faster.
     *
     * @param point its coordinates, and then the time if it is to be taken {@link #overTime()}
     * @throws InputException unless there are as many coordinates as it reads; a constant takes any number
     */
    default Complex at(double... point) {
        Optional<Field> inTime = point.length == dimension() + 1 ? overTime() : Optional.empty();
        if (inTime.isPresent()) {
            return inTime.get().at(point);
        }
        if (point.length != dimension() && dimension() > 0) {
            throw new InputException(
                    "",
                    "a point needs " + dimension() + (dimension() == 1 ? " coordinate, not " : " coordinates, not ")
                            + point.length);
        }
        Points x = new Points(point.length);
        x.resize(1);
        for (int a = 0; a < point.length; a++) {
            x.axis(a)[0] = point[a];
        }
        Jets out = new Jets();
        evaluate(x, 0, out);
        return new Complex(out.re(Partial.VALUE)[0], complex() ? out.im(Partial.VALUE)[0] : 0);
    }

    /** The real part of {@link #at}. */
    default double value(double... point) {
        return at(point).re();
    }

    /**
     * This function as a formula, at some variables of the problem or at texts in them. A table of the conductivity over
     * the temperature is {@code diffusion(k.takenAt("u"))}.
     *
     * @throws InputException unless there is one argument for each of its coordinates, and perhaps one for the {@linkplain #overTime() time}
     */
    default Formula takenAt(String... arguments) {
        return Lambdas.call(this, List.of(arguments));
    }

    /**
     * One component, counted from 0.
     *
     * @throws InputException if there is none of that number
     */
    default Field component(int index) {
        return View.of(this, index);
    }

    /**
     * A derivative of every component.
     *
     * @throws InputException if it is above {@link #order()}, or along an axis that this field lacks
     */
    default Field derivative(Partial partial) {
        return View.of(this, partial);
    }

    /**
     * For the final state of a problem in time: the solution as a function of its coordinates and then the time. Texts call
     * that as {@code T(x, t)}. Its first evaluation may solve the problem again, to keep every step. Empty for any other field.
     */
    default Optional<Field> overTime() {
        return Optional.empty();
    }

    /**
     * For a function of one variable that is pieced together, as a table is: the places where its pieces meet, in
     * increasing order. Adaptive methods look there, so that they step over nothing. Empty for any other field.
     */
    default double[] knots() {
        return new double[0];
    }

    /**
     * For a field that is pieced together: another, with the same components and order, that gives for each derivative
     * the size of the jumps and wiggles near a point that come from the piecing alone. Adaptive methods do not refine
     * below it, and count it in their error estimates. Empty for a field that is smooth to rounding.
     */
    default Optional<Field> roughness() {
        return Optional.empty();
    }

    /**
     * For an oscillating function of one variable: a derivative of one component, as a sum of waves whose amplitudes
     * and phases vary slowly. An integral of it then costs the same at any frequency. Empty for any other field.
     */
    default List<Wave> waves(int component, Partial partial) {
        return List.of();
    }

    /** The term amplitude × exp(i phase), with a real phase. Both may jump at their {@link Field#knots() knots}. */
    record Wave(Field amplitude, Field phase) {}

    /** A real function of one variable: in a problem, of its first coordinate. {@link Formula#of(String, DoubleUnaryOperator)} names another. */
    static Field of(DoubleUnaryOperator function) {
        return new Lambdas.OfOne(Objects.requireNonNull(function, "function"));
    }

    /** A real function of two variables. */
    static Field of(DoubleBinaryOperator function) {
        return new Lambdas.OfTwo(Objects.requireNonNull(function, "function"));
    }

    /** A real function of three variables. */
    static Field of(Ternary function) {
        return new Lambdas.OfThree(Objects.requireNonNull(function, "function"));
    }

    /** A complex function of one variable. */
    static Field ofComplex(DoubleFunction<Complex> function) {
        return new Lambdas.ComplexOfOne(Objects.requireNonNull(function, "function"));
    }

    /** A real constant. */
    static Field constant(double value) {
        return new Lambdas.Constant(value);
    }

    /** A lambda of x, y and z. */
    @FunctionalInterface
    interface Ternary {
        /** The value at a point. */
        double apply(double x, double y, double z);
    }
}
