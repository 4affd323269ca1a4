package org.gridless.numerics.report;

import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.formula.Tabulated;

/**
 * An interpolant, or a component or a derivative of one, with the box of its data.
 *
 * @param strict whether it refuses points beyond the margin
 */
public record TableField(Field field, Coverage coverage, boolean strict) implements Forwarding, Tabulated {
    @Override
    public Field withinData() {
        return new TableField(field, coverage, true);
    }

    @Override
    public Field component(int index) {
        return new TableField(new Plain(field).component(index), coverage, strict);
    }

    @Override
    public Field derivative(Partial partial) {
        return new TableField(new Plain(field).derivative(partial), coverage, strict);
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        try {
            if (strict) {
                coverage.extrapolates(x);
            }
        } catch (InputException outside) {
            throw new InputException(
                    "",
                    outside.reason() + ". A table alone is taken at the coordinates; takenAt(\"u\") takes it at another"
                            + " variable, and a lambda around it may extrapolate");
        }
        field.evaluate(x, order, out);
    }

    /** A field that overrides nothing, and so has the plain components and derivatives of another. */
    private record Plain(Field field) implements Forwarding {}
}
