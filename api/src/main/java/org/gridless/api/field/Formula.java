package org.gridless.api.field;

import java.util.List;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.gridless.api.Complex;

/**
 * A given function, as the user stated it: a text with the names it may use, a number, or a {@link Field}. A method
 * parses it when it solves, since only the problem knows which variables exist. Immutable.
 */
public sealed interface Formula permits Formula.Text, Formula.Constant, Field {
    /** A text such as {@code omega*x^2}. */
    static Formula of(String text) {
        return new Text(text, Scope.EMPTY);
    }

    /** A real number. */
    static Formula of(double value) {
        return new Constant(Complex.of(value));
    }

    /** A complex number. */
    static Formula of(Complex value) {
        return new Constant(value);
    }

    /** The field itself, typed as a formula. */
    static Formula of(Field field) {
        return Objects.requireNonNull(field, "field");
    }

    /**
     * A lambda of the variable that is named: {@code Formula.of("u", u -> -10 * u)}. That may be any variable that a text
     * could use in the same place, such as a coordinate, the time, an unknown or a component of the normal.
     */
    static Formula of(String variable, DoubleUnaryOperator function) {
        return Field.of(function).takenAt(variable);
    }

    /** A lambda of two variables that are named; see {@link #of(String, DoubleUnaryOperator)}. */
    static Formula of(String first, String second, DoubleBinaryOperator function) {
        return Field.of(function).takenAt(first, second);
    }

    /** A lambda of three variables that are named; see {@link #of(String, DoubleUnaryOperator)}. */
    static Formula of(String first, String second, String third, Field.Ternary function) {
        return Field.of(function).takenAt(first, second, third);
    }

    /** A lambda of any number of variables that are named. It gets their values in an array, which it must not keep. */
    static Formula of(List<String> variables, ToDoubleFunction<double[]> function) {
        return Lambdas.call(
                new Lambdas.OfMany(variables.size(), Objects.requireNonNull(function, "function")),
                List.copyOf(variables));
    }

    /** This formula, able to use the names of a scope too. Names that it has already come first. */
    default Formula in(Scope outer) {
        return this instanceof Text text ? new Text(text.text(), outer.with(text.scope())) : this;
    }

    /** A text, and the parameters and definitions that it may use. */
    record Text(String text, Scope scope) implements Formula {
        /** Refuses null. */
        public Text {
            Objects.requireNonNull(text, "text");
            Objects.requireNonNull(scope, "scope");
        }
    }

    /** A number. */
    record Constant(Complex value) implements Formula {
        /** Refuses null. */
        public Constant {
            Objects.requireNonNull(value, "value");
        }
    }
}
