package org.gridless.numerics.report;

/** Light on the colors of a view. */
public final class Shading {
    private Shading() {}

    /** An opaque color, with its brightness multiplied. */
    public static int shaded(int color, double light) {
        int shaded = 0xff000000;
        for (int shift = 0; shift < 24; shift += 8) {
            shaded |= (int) Math.min(255, ((color >> shift) & 0xff) * light) << shift;
        }
        return shaded;
    }
}
