package org.gridless.api.field;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** The parameters and definitions that formulas may use by name. Definitions may use each other. Immutable. */
public final class Scope {
    /** No names. */
    public static final Scope EMPTY = new Scope(Map.of());

    private final Map<String, Definition> definitions;

    /**
     * What a name stands for.
     *
     * @param key the path by which messages call it, such as {@code parameters.omega}
     * @param value put in place wherever the name is used; the names in its text are those of the user's scope
     */
    public record Definition(String key, Formula value) {}

    private Scope(Map<String, Definition> definitions) {
        this.definitions = definitions;
    }

    /** A scope of these definitions, by name. */
    public static Scope of(Map<String, Definition> definitions) {
        return new Scope(Collections.unmodifiableMap(new LinkedHashMap<>(definitions)));
    }

    /** Adds or replaces a parameter. */
    public Scope with(String name, double value) {
        return with(of(Map.of(name, new Definition("parameters." + name, Formula.of(value)))));
    }

    /** Adds or replaces a definition. */
    public Scope with(String name, Formula value) {
        return with(of(Map.of(name, new Definition("define." + name, Objects.requireNonNull(value, "value")))));
    }

    /** Adds the names of another scope, which replace equal names of this one. */
    public Scope with(Scope inner) {
        if (definitions.isEmpty() || inner.definitions.isEmpty()) {
            return definitions.isEmpty() ? inner : this;
        }
        Map<String, Definition> all = new LinkedHashMap<>(definitions);
        all.putAll(inner.definitions);
        return of(all);
    }

    /** Removes a name, so that a method can make it a variable. */
    public Scope without(String name) {
        Map<String, Definition> rest = new LinkedHashMap<>(definitions);
        rest.remove(name);
        return of(rest);
    }

    /** The definitions by name, in the order they were given. */
    public Map<String, Definition> definitions() {
        return definitions;
    }
}
