package org.gridless.api.oscillatory;

import org.gridless.api.Complex;

/**
 * The value of one integral.
 *
 * @param error an estimate of its absolute error, rounding included
 */
public record Estimate(Complex value, double error) {}
