package org.gridless.phase.internal.radial;

import java.util.function.BiConsumer;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Points;

/** A complex field without derivatives, from what writes its values. */
record ComplexField(int dimension, int components, BiConsumer<Points, Jets> writer) implements Field {
    @Override
    public boolean complex() {
        return true;
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        writer.accept(x, out);
    }
}
