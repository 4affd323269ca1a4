package org.gridless.api.interpolation;

import org.gridless.api.discretization.RadialKernel;

/**
 * The semivariogram γ(h) = nugget + sill (1 − φ(h/range)/φ(0)) of a positive definite kernel φ.
 *
 * @param sill the partial sill
 * @param range along the long axis of the {@link Anisotropy}
 */
public record Variogram(RadialKernel model, double sill, double range, double nugget) {}
