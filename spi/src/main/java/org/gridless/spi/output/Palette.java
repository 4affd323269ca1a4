package org.gridless.spi.output;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.Stream;

/**
 * Colors for the values from {@code min} to {@code max}: blue through white to red if the range is symmetric about 0,
 * and otherwise dark violet through green to yellow, rising evenly in lightness.
 */
public record Palette(double min, double max) {
    private static final int[] RISING = {
        0x42065a, 0x452e7c, 0x3a528a, 0x2c728e, 0x22908c, 0x2aad80, 0x5ec862, 0xaadc32, 0xfce626
    };
    private static final int[] SIGNED = {
        0x0a3268, 0x2a70b2, 0x6aaad0, 0xc2dcec, 0xf7f6f5, 0xfaccb4, 0xe4806a, 0xba2a34, 0x6a0420
    };

    /** A range is made symmetric if the smaller of its two sides is at least this share of the larger. */
    private static final double BALANCED = 0.25;

    /** Requires a finite, increasing range. */
    public Palette {
        if (!(min < max) || Double.isInfinite(min) || Double.isInfinite(max)) {
            throw new IllegalArgumentException("a palette needs a finite, increasing range");
        }
    }

    /** A palette that covers the finite ones of these values. */
    public static Palette covering(double[]... values) {
        DoubleSummaryStatistics range = Stream.of(values)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .summaryStatistics();
        double size = Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
        if (range.getCount() == 0
                || size < Double.MIN_NORMAL
                || Math.min(-range.getMin(), range.getMax()) > BALANCED * size) {
            return Double.isFinite(size) && size >= Double.MIN_NORMAL ? new Palette(-size, size) : new Palette(-1, 1);
        }
        double margin = range.getMax() - range.getMin() < 1e-12 * size ? 0.01 * size : 0;
        return new Palette(range.getMin() - margin, range.getMax() + margin);
    }

    /** The opaque color of a value, as 0xAARRGGBB; 0, which is blank, for NaN. */
    public int argb(double value) {
        if (Double.isNaN(value)) {
            return 0;
        }
        int[] stops = min == -max ? SIGNED : RISING;
        double place = Math.max(0, Math.min(1, (value / 2 - min / 2) / (max / 2 - min / 2))) * (stops.length - 1);
        int below = Math.min((int) place, stops.length - 2);
        int color = 0xff000000;
        for (int shift = 0; shift < 24; shift += 8) {
            int from = (stops[below] >> shift) & 0xff;
            int to = (stops[below + 1] >> shift) & 0xff;
            color |= (int) Math.round(from + (place - below) * (to - from)) << shift;
        }
        return color;
    }
}
