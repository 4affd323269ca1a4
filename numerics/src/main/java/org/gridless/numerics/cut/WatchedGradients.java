package org.gridless.numerics.cut;

import org.gridless.api.field.Points;

/**
 * Where a gradient or a stress is wanted. Cuts keep clear of these places, and round faces get finer facets there.
 *
 * @param points those that are known before the solve, in the user's coordinates
 * @param anywhere whether more may turn up anywhere, as a maximum does
 */
public record WatchedGradients(Points points, boolean anywhere) {}
