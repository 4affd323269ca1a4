package org.gridless.numerics.report;

import java.util.Arrays;
import java.util.stream.Stream;
import org.gridless.spi.output.Palette;

/** The color scale of a stress, which is infinite at sharp corners. Those must not take all the colors. */
public final class StressColors {
    /** The samples on sharp edges are fewer than this share of all. */
    private static final double ON_EDGES = 0.02;

    /** The scale ends at this multiple of the other samples, unless the peak is within {@link #SPIKE} times them. */
    private static final double TOP = 1.5;

    private static final double SPIKE = 3;

    private StressColors() {}

    /** A palette that covers these even samples, except a narrow peak far above the rest. */
    public static Palette of(double[]... samples) {
        double[] values = Stream.of(samples)
                .flatMapToDouble(Arrays::stream)
                .filter(Double::isFinite)
                .toArray();
        double[] sizes = Arrays.stream(values).map(Math::abs).sorted().toArray();
        double rest = sizes.length == 0 ? 0 : sizes[(int) ((1 - ON_EDGES) * sizes.length)];
        if (rest == 0 || sizes[sizes.length - 1] <= SPIKE * rest) {
            return Palette.covering(values);
        }
        return Palette.covering(Arrays.stream(values)
                .map(value -> Math.max(-TOP * rest, Math.min(TOP * rest, value)))
                .toArray());
    }
}
