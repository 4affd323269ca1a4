package org.gridless.numerics.formula;

import java.util.function.Supplier;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Points;
import org.gridless.api.field.Scope;

/**
 * The meaning of a name that is found out only when a formula uses it. It poses as a field to stand in a {@link Scope}.
 *
 * @param meaning gives a {@link Formula.Constant} or a field
 * @param yields whether a variable of the same name hides it, which is otherwise a mistake
 */
public record Deferred(Supplier<Formula> meaning, boolean yields) implements Field {
    /** The meaning of a deferred formula; any other as it is. */
    public static Formula resolve(Formula formula) {
        return formula instanceof Deferred deferred ? deferred.meaning.get() : formula;
    }

    @Override
    public int dimension() {
        throw unresolved();
    }

    @Override
    public void evaluate(Points x, int order, Jets out) {
        throw unresolved();
    }

    private static IllegalStateException unresolved() {
        return new IllegalStateException("a deferred name must be resolved before it is used");
    }
}
