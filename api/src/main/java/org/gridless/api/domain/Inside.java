package org.gridless.api.domain;

import org.gridless.api.field.Formula;
import org.gridless.api.field.Scope;

/** The points of a box at which a condition holds, such as {@code x^4 + y^4 < 1}. Its boundary is not known. */
public record Inside(Formula condition, Box box) implements Domain {
    @Override
    public int dimension() {
        return box.dimension();
    }

    @Override
    public Domain in(Scope scope) {
        return new Inside(condition.in(scope), box);
    }
}
