package org.gridless.numerics.report;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.spi.Results;
import org.gridless.spi.output.Values;

/**
 * Collects the result {@code history}: a list for each quantity, with an entry for each state. Belongs to one thread.
 *
 * @param <T> a state at one time or iteration
 */
public final class History<T> {
    private final List<T> states;
    private Results columns = Results.EMPTY;

    public History(List<T> states) {
        this.states = states;
    }

    /** Adds a number of each state. */
    public History<T> numbers(String name, ToDoubleFunction<T> number) {
        columns =
                columns.with(name, Values.of(states.stream().mapToDouble(number).toArray()));
        return this;
    }

    /** Adds a list of each state. */
    public History<T> lists(String name, Function<T, List<?>> list) {
        columns = columns.with(name, states.stream().map(list).toList());
        return this;
    }

    /** Adds the values of a field of each state. */
    public History<T> fields(String name, Function<T, Field> field, Points points) {
        return lists(name, state -> FieldReport.sample(field.apply(state), points));
    }

    /** Some results and this history, unless it has no states. */
    public Results after(Results results) {
        return states.isEmpty() ? results : results.with("history", columns);
    }
}
