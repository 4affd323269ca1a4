package org.gridless.api;

/**
 * The mathematics to be solved, with no word on how. Immutable.
 *
 * @param <S> the type of its solution
 */
public interface Problem<S extends Solution> {}
