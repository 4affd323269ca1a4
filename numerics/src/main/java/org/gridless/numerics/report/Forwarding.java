package org.gridless.numerics.report;

import java.util.Optional;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Points;

/** A field that is another, but for what it overrides. */
public interface Forwarding extends Field {
    Field field();

    @Override
    default int dimension() {
        return field().dimension();
    }

    @Override
    default int components() {
        return field().components();
    }

    @Override
    default boolean complex() {
        return field().complex();
    }

    @Override
    default int order() {
        return field().order();
    }

    @Override
    default double[] knots() {
        return field().knots();
    }

    @Override
    default Optional<Field> roughness() {
        return field().roughness();
    }

    @Override
    default Optional<Field> overTime() {
        return field().overTime();
    }

    @Override
    default void evaluate(Points x, int order, Jets out) {
        field().evaluate(x, order, out);
    }
}
