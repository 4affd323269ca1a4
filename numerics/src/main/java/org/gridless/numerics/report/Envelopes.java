package org.gridless.numerics.report;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridless.spi.output.Figure;

/** Draws functions that may oscillate faster than the pixels, without aliasing. */
public final class Envelopes {
    private static final int COLUMNS = 2 * Figure.PIXELS;

    /** The largest of this many samples of a sine, at random phases, is within 1% of its amplitude. */
    private static final int PER_COLUMN = 32;

    /** Where this many columns on each side hold a whole period, the curve becomes a band. */
    private static final int NEIGHBORS = 5;

    private Envelopes() {}

    /** Ascending points at random places in equal cells, so that no period matches them; both ends are included. */
    public static double[] points(double from, double to) {
        SplittableRandom random = new SplittableRandom(1);
        double[] t = new double[COLUMNS * PER_COLUMN];
        Arrays.setAll(t, p -> Math.min(to, from + (p + random.nextDouble()) / t.length * (to - from)));
        t[0] = from;
        t[t.length - 1] = to;
        return t;
    }

    /** The curve through values at the {@link #points}, widened to a band where it turns too often to be seen. */
    public static Figure.Series of(String name, double[] t, double[] values) {
        double[] x = new double[COLUMNS];
        double[] low = new double[COLUMNS];
        double[] high = new double[COLUMNS];
        for (int c = 0; c < COLUMNS; c++) {
            int start = Math.max(0, c - NEIGHBORS) * PER_COLUMN;
            int end = Math.min(COLUMNS, c + NEIGHBORS + 1) * PER_COLUMN;
            long turns = IntStream.range(start + 1, end - 1)
                    .filter(p -> Math.signum(values[p] - values[p - 1]) * Math.signum(values[p + 1] - values[p]) < 0)
                    .count();
            int middle = c == 0 ? 0 : c == COLUMNS - 1 ? t.length - 1 : c * PER_COLUMN + PER_COLUMN / 2;
            x[c] = t[middle];
            low[c] = turns < 3
                    ? values[middle]
                    : Arrays.stream(values, start, end).min().orElseThrow();
            high[c] = turns < 3
                    ? values[middle]
                    : Arrays.stream(values, start, end).max().orElseThrow();
        }
        return Figure.Series.envelope(name, x, low, high);
    }
}
