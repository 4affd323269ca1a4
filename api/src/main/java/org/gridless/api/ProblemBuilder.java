package org.gridless.api;

import java.util.Objects;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;

/**
 * What the builders of all problems share: the names that their formulas may use. A builder belongs to one thread, and refuses null with a {@link NullPointerException} at once.
 *
 * @param <B> the class that extends this one
 */
public abstract class ProblemBuilder<B extends ProblemBuilder<B>> implements Cloneable {
    private Scope scope = Scope.EMPTY;

    /** Starts with no names. */
    protected ProblemBuilder() {}

    /** Names a number. */
    public final B parameter(String name, double value) {
        return names(Scope.EMPTY.with(name, value));
    }

    /** Names a sub-formula, or a {@link Field} that texts may then call. */
    public final B define(String name, Formula value) {
        return names(Scope.EMPTY.with(name, value));
    }

    /** Names a sub-formula. */
    public final B define(String name, String text) {
        return define(name, Formula.of(text));
    }

    /** Adds names that several problems share. They replace equal names that were given before. */
    public final B names(Scope shared) {
        Objects.requireNonNull(shared, "shared");
        scope = scope.with(shared);
        return self();
    }

    /** The names so far, for the problem to put its formulas {@link Formula#in in}. */
    public final Scope scope() {
        return scope;
    }

    /**
     * The argument, if it can be a tolerance.
     *
     * @throws InputException unless it lies between 0 and 1
     */
    protected static double checkedTolerance(double tolerance) {
        if (!(tolerance > 0 && tolerance < 1)) {
            throw new InputException("tolerance", "must be positive and below 1, not " + tolerance);
        }
        return tolerance;
    }

    /** Another builder with the same fields. Its class must copy those that it changes in place. */
    @SuppressWarnings("unchecked") // A clone has the class of this builder.
    protected final B shallowCopy() {
        try {
            return (B) super.clone();
        } catch (CloneNotSupportedException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** This builder, as its own class. */
    @SuppressWarnings("unchecked") // B is by contract the class of this builder.
    protected final B self() {
        return (B) this;
    }
}
