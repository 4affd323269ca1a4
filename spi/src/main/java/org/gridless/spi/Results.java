package org.gridless.spi;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.gridless.api.Complex;
import org.gridless.spi.output.Values;

/**
 * Named results, in the order they are reported. A value is a {@code Double}, a {@code Long}, a {@link Complex}, a
 * {@code String}, a {@code List} of values, or nested results. Immutable.
 */
public final class Results {
    /** No results. */
    public static final Results EMPTY = new Results(Map.of());

    private final Map<String, Object> entries;

    private Results(Map<String, Object> entries) {
        this.entries = entries;
    }

    /** These results and a real number. */
    public Results with(String name, double value) {
        return put(name, value);
    }

    /** Adds a number, if there is one. */
    public Results with(String name, OptionalDouble value) {
        return value.isPresent() ? with(name, value.getAsDouble()) : this;
    }

    /** These results and a count. */
    public Results with(String name, long count) {
        return put(name, count);
    }

    /** These results and a complex number. */
    public Results with(String name, Complex value) {
        return put(name, value);
    }

    /** These results and a text. */
    public Results with(String name, String text) {
        return put(name, text);
    }

    /** Adds a list of values, which may be lists themselves. Give a long one as {@link Values}, which stays compact. */
    public Results with(String name, List<?> values) {
        return put(name, values instanceof Values ? values : List.copyOf(values));
    }

    /** Adds a group, whose members are addressed as {@code name.member}. */
    public Results with(String name, Results group) {
        return put(name, group);
    }

    /** The values by name. */
    public Map<String, Object> entries() {
        return entries;
    }

    private Results put(String name, Object value) {
        Map<String, Object> more = new LinkedHashMap<>(entries);
        more.put(name, value);
        return new Results(Collections.unmodifiableMap(more));
    }
}
