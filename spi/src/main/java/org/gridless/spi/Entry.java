package org.gridless.spi;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.data.Samples;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Formula;

/**
 * A place in a problem file: a text, a list, a map, or nothing. Every reading method throws an {@link InputException}
 * that names the file, the line and the key if the entry is absent or of another shape.
 */
public interface Entry {
    /** The path from the top of the file, such as {@code domain.box.1}. */
    String key();

    /** Whether the file has this entry. */
    boolean isPresent();

    /** Whether it is a list. */
    boolean isList();

    /** Whether it has keys of its own. */
    boolean isMap();

    /** The entry of this name in a map; absent if there is none, or if this entry is absent. */
    Entry get(String name);

    /** The names in a map, in their order. */
    List<String> names();

    /** Refuses a map with any other name, suggesting the nearest of these. */
    void allow(String... names);

    /** The items of a list. */
    List<Entry> items();

    /** The text as it was typed. */
    String text();

    /** {@code true} or {@code false}. */
    boolean flag();

    /** A formula, with the file's parameters and definitions. */
    Formula formula();

    /** The value of a formula without variables. It may be infinite, but not NaN. */
    Complex complex();

    /** A path, relative to the problem file. */
    Path path();

    /** A domain. */
    Domain domain();

    /** A set of nodes. */
    NodeSet nodes();

    /** Points with values: a file, {@code {file, coordinates, values, decimal, missing}} or {@code {points, values}}. */
    Samples data();

    /**
     * The points of a file, whose columns are found by these names, by x, y, z, or else by position.
     *
     * @param values the names of values that are read too, if the file has them all
     */
    Samples points(List<String> coordinates, List<String> values);

    /** Adds a warning to the report on this file. */
    void warn(String message);

    /** An exception for a mistake in this entry, for the caller to throw. */
    InputException error(String reason);

    /** The value of a real formula without variables. It may be infinite, but not NaN. */
    default double number() {
        Complex value = complex();
        if (value.im() != 0) {
            throw error("must be real, not " + value);
        }
        return value.re();
    }

    /** The value of a formula that gives a whole number. */
    default int integer() {
        double value = number();
        if (value != Math.rint(value) || Math.abs(value) > Integer.MAX_VALUE) {
            throw error("must be a whole number of at most " + Integer.MAX_VALUE + ", not " + value);
        }
        return (int) value;
    }

    /** The items of a list, which must have this length. */
    default List<Entry> items(int length) {
        List<Entry> items = items();
        if (items.size() != length) {
            throw error("needs " + length + " entries, not " + items.size());
        }
        return items;
    }

    /** A list of numbers. */
    default double[] numbers() {
        return items().stream().mapToDouble(Entry::number).toArray();
    }

    /** A list of formulas. */
    default List<Formula> formulas() {
        return items().stream().map(Entry::formula).toList();
    }

    /** This entry, unless it is absent. */
    default Optional<Entry> optional() {
        return isPresent() ? Optional.of(this) : Optional.empty();
    }
}
