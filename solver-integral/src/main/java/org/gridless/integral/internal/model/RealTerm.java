package org.gridless.integral.internal.model;

/**
 * A real integral of kernel × integrand, which adds to a slot.
 *
 * @param urysohn whether the integrand depends on the point too
 */
public record RealTerm(int slot, KernelIntegral integral, StateFunction integrand, boolean urysohn) {}
