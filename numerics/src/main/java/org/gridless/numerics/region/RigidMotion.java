package org.gridless.numerics.region;

import org.gridless.numerics.geometry.Space;

/**
 * A small motion without strain of one connected part, in a layout's coordinates.
 *
 * @param part its number among the {@link Covering#parts}
 * @param translation of the origin
 * @param name the motion in words
 */
public record RigidMotion(int part, double[] translation, double[] rotation, String name) {
    /** The displacement of a point. */
    public double[] at(double[] point) {
        return Space.step(translation, 1, Space.cross(rotation, point));
    }
}
