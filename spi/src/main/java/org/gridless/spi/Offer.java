package org.gridless.spi;

/**
 * One thing that a {@link Plugin} offers.
 *
 * @param type the interface it is offered as
 * @param kind for a method, the name of its kind of problem; otherwise empty
 * @param implementation a record marked with {@link Part}
 */
public record Offer(Class<?> type, String kind, Class<?> implementation, Class<? extends Plugin> plugin) {}
