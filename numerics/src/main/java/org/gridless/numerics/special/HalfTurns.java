package org.gridless.numerics.special;

/** Sine and cosine of pi t, with exact zeros and full relative accuracy beside them. */
final class HalfTurns {
    private HalfTurns() {}

    static double sin(double t) {
        return shiftedSine(t, 0);
    }

    static double cos(double t) {
        return shiftedSine(t, 1);
    }

    private static double shiftedSine(double t, int quarterTurns) {
        double nearest = Math.rint(2 * t);
        double angle = Math.PI * (t - nearest / 2);
        int quadrant = (int) nearest + quarterTurns;
        double value;
        if (angle == 0) {
            value = quadrant & 1;
        } else {
            value = (quadrant & 1) == 0 ? Math.sin(angle) : Math.cos(angle);
        }
        return (quadrant & 2) == 0 ? value : -value;
    }
}
