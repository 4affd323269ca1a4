package org.gridless.api.interpolation;

import org.gridless.api.InputException;

/**
 * Geometric anisotropy: the ellipse or ellipsoid of the points that are equally alike to its center. x is east, y north
 * and z up. Distances along its long axis are kept, and those across it are divided by the ratios.
 *
 * @param azimuth of the long axis, in degrees east of north
 * @param ratio the range along the second axis over the long one, above 0 and at most 1
 * @param dip in space, the degrees by which the long axis points below the horizontal
 * @param roll in space, the degrees by which the second axis, at first horizontal and to the right of the long one, is
 *     turned down around the long one
 * @param verticalRatio in space, the range along the third axis over the long one; that axis is vertical without dip and roll
 */
public record Anisotropy(double azimuth, double ratio, double dip, double roll, double verticalRatio) {
    /** Checks the angles and the ratios. */
    public Anisotropy {
        requireAngle("azimuth", azimuth);
        requireAngle("dip", dip);
        requireAngle("roll", roll);
        requireRatio("ratio", ratio);
        requireRatio("vertical-ratio", verticalRatio);
    }

    /** An ellipse in the horizontal plane; in space, vertical distances are kept. */
    public static Anisotropy of(double azimuth, double ratio) {
        return new Anisotropy(azimuth, ratio, 0, 0, 1);
    }

    private static void requireAngle(String key, double degrees) {
        if (!Double.isFinite(degrees)) {
            throw new InputException("anisotropy." + key, "must be a finite angle in degrees, not " + degrees);
        }
    }

    private static void requireRatio(String key, double value) {
        if (!(value >= 1e-30 && value <= 1)) {
            throw new InputException(
                    "anisotropy." + key, "is the short range over the long one, from 1e-30 to 1, not " + value);
        }
    }
}
