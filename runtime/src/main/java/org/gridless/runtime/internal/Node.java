package org.gridless.runtime.internal;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gridless.api.Choice;
import org.gridless.api.Complex;
import org.jspecify.annotations.Nullable;

/** A value in a problem file or a {@link Choice}, with the line it stands on. Immutable. */
sealed interface Node extends Serializable {
    /** In place of a line: the value comes from the program, or from a default. */
    int NO_LINE = 0;

    /** In place of a line: the value overrides the file's. */
    int OVERRIDE = -1;

    /** In place of a line: the value is one of a sweep's. */
    int SWEPT = -2;

    int line();

    /** A scalar, as typed. */
    record Text(String text, int line) implements Node {}

    /** The value of a key that is not given, as typed: {@code null} or {@code ~}. */
    record Null(String text, int line) implements Node {}

    /** A list. */
    record Items(List<Node> items, int line) implements Node {}

    /** A map, in the order of its keys. */
    record Pairs(Map<String, Node> pairs, int line) implements Node {
        /** The pairs less those that are null. */
        Map<String, Node> given() {
            Map<String, Node> given = new LinkedHashMap<>(pairs);
            given.values().removeIf(Null.class::isInstance);
            return given;
        }
    }

    /** An object that a program passed as an option: a part or a formula. */
    record Ready(Object value, int line) implements Node {}

    /** The node for the value of an option. */
    static Node of(Object value) {
        if (value instanceof Choice choice) {
            return of(choice.options());
        }
        if (value instanceof Map<?, ?> map) {
            Map<String, Node> pairs = new LinkedHashMap<>();
            map.forEach((key, item) -> pairs.put(String.valueOf(key), of(item)));
            return new Pairs(pairs, NO_LINE);
        }
        if (value instanceof List<?> list) {
            return new Items(list.stream().map(Node::of).toList(), NO_LINE);
        }
        if (value instanceof Number
                || value instanceof String
                || value instanceof Boolean
                || value instanceof Complex) {
            return new Text(value.toString().replace("Infinity", "inf"), NO_LINE);
        }
        return new Ready(value, NO_LINE);
    }

    /** The child of this name or index, if there is one. */
    default @Nullable Node child(String name) {
        if (this instanceof Items list && name.matches("\\d{1,9}")) {
            int index = Integer.parseInt(name);
            return index < list.items().size() ? list.items().get(index) : null;
        }
        Node child = this instanceof Pairs map ? map.pairs().get(name) : null;
        return child instanceof Null ? null : child;
    }

    /** The same value on another line. */
    default Node on(int newLine) {
        if (this instanceof Items list) {
            return new Items(list.items(), newLine);
        }
        if (this instanceof Pairs map) {
            return new Pairs(map.pairs(), newLine);
        }
        if (this instanceof Null absent) {
            return new Null(absent.text(), newLine);
        }
        return this instanceof Text text ? new Text(text.text(), newLine) : this;
    }
}
