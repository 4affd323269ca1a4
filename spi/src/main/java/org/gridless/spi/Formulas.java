package org.gridless.spi;

import org.gridless.api.InputException;
import org.gridless.api.field.Field;
import org.gridless.api.field.Formula;

/**
 * Turns the formulas of a problem into fields. A part receives it as a component without {@link Option}. Safe to share
 * between threads.
 */
public interface Formulas {
    /**
     * The field of a formula. Parsing is slow beside evaluating, so do it once a solve.
     *
     * @param key the name by which messages call the formula
     * @param order the highest derivative wanted; {@link Field#order()} is lower if the formula holds a lambda
     * @param variables the names of the coordinates, in their order
     * @throws InputException if the formula is wrong
     */
    Field field(Formula formula, String key, int order, String... variables);
}
