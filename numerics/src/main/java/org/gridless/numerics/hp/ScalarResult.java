package org.gridless.numerics.hp;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.gridless.api.field.Field;

/**
 * A number at each point that follows from a solution, in the shifted coordinates.
 *
 * @param error from the parts of the solution's error to its own
 * @param components those of the solution that it depends on
 */
public record ScalarResult(
        Field field, Function<List<Field>, Field> error, CellErrors.Kind kind, IntPredicate components) {}
