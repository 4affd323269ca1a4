package org.gridless.api;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A method or another part, chosen by name, with the options that differ from its defaults. Immutable.
 *
 * <pre>{@code
 * Choice.of("adaptive-levin").with("points", 20).with("quadrature", "clenshaw-curtis")
 * }</pre>
 *
 * @param options by the names they have in a problem file; {@code name} holds the part's name
 */
public record Choice(Map<String, Object> options) {
    /** Copies the options. */
    public Choice {
        options = Collections.unmodifiableMap(new LinkedHashMap<>(options));
    }

    /** The default, whichever that is. */
    public static Choice defaults() {
        return new Choice(Map.of());
    }

    /** The part of this name. */
    public static Choice of(String name) {
        return defaults().with("name", name);
    }

    /** Sets an option to a number, a boolean, a text, a list, a map, another choice, or a ready-made part. */
    public Choice with(String option, Object value) {
        Map<String, Object> changed = new LinkedHashMap<>(options);
        changed.put(option, value);
        return new Choice(changed);
    }
}
