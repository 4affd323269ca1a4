package org.gridless.api.field;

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
        return field;
    }

    /** This formula, able to use the names of a scope too. Names that it has already come first. */
    default Formula in(Scope outer) {
        return this instanceof Text text ? new Text(text.text(), outer.with(text.scope())) : this;
    }

    /** A text, and the parameters and definitions that it may use. */
    record Text(String text, Scope scope) implements Formula {}

    /** A number. */
    record Constant(Complex value) implements Formula {}
}
