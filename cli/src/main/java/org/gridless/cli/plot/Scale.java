package org.gridless.cli.plot;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** Carries the values from {@code min} to {@code max} to the pixels from {@code from} to {@code to}. If it is {@code whole}, so are its ticks. */
record Scale(double min, double max, boolean logarithmic, int from, int to, boolean whole) {
    private static final int PIXELS_A_TICK = 95;

    Scale(double min, double max, boolean logarithmic, int from, int to) {
        this(min, max, logarithmic, from, to, false);
    }

    /** The same scale, for values that are whole numbers if the argument is true, such as ranks or sites. */
    Scale whole(boolean counts) {
        return new Scale(min, max, logarithmic, from, to, counts && max - min >= 1);
    }

    /** A scale that holds the drawable ones of some values, with this share of their range to spare at each end. */
    static Scale covering(Stream<double[]> values, boolean logarithmic, double margin, int from, int to) {
        DoubleSummaryStatistics range = values.flatMapToDouble(Arrays::stream)
                .map(value -> logarithmic ? Math.log10(value) : value)
                .filter(Double::isFinite)
                .summaryStatistics();
        double low = range.getCount() == 0 ? 0 : range.getMin();
        double high = range.getCount() == 0 ? 1 : range.getMax();
        double size = Math.max(Math.abs(low), Math.abs(high));
        double spare = margin * high - margin * low;
        if (high - low <= 1e-13 * size || size < 1e-300) {
            spare = logarithmic || size < 1e-300 ? 1 : 0.1 * size;
        }
        low = logarithmic ? Math.max(Double.MIN_VALUE, Math.pow(10, low - spare)) : low - spare;
        high = logarithmic ? Math.pow(10, high + spare) : high + spare;
        low = Math.max(low, -Double.MAX_VALUE);
        high = Math.min(high, Double.MAX_VALUE);
        return new Scale(low, high, logarithmic, from, to);
    }

    /** Not finite for a value that cannot be drawn. */
    double pixel(double value) {
        return from + (to - from) * ((warp(value) - warp(min)) / (warp(max) - warp(min)));
    }

    private double warp(double value) {
        return logarithmic ? Math.log10(value) : value / 2;
    }

    /** Round values in the range. */
    List<BigDecimal> ticks() {
        int wanted = Math.max(2, Math.abs(to - from) / PIXELS_A_TICK);
        List<BigDecimal> ticks = new ArrayList<>();
        if (logarithmic && max / min >= 10) {
            int stride = (int) Math.ceil((warp(max) - warp(min)) / (1.5 * wanted));
            for (int power = Math.floorDiv((int) Math.floor(warp(min)), stride) * stride;
                    power <= warp(max);
                    power += stride) {
                for (int digit : max / min < 300 ? new int[] {1, 2, 5} : new int[] {1}) {
                    ticks.add(BigDecimal.valueOf(digit, -power));
                }
            }
            return ticks.stream()
                    .filter(tick -> tick.doubleValue() >= min && tick.doubleValue() <= max)
                    .toList();
        }
        double rough = Math.max(max / wanted - min / wanted, whole ? 1 : Double.MIN_NORMAL);
        int power = (int) Math.floor(Math.log10(rough));
        double digits = rough / Math.pow(10, power);
        int digit = digits < 1.5 ? 1 : digits < 3.5 ? 2 : digits < 7.5 ? 5 : 10;
        ticks = multiples(BigDecimal.valueOf(digit, -power));
        // No value can be read from a single tick. The next smaller step is less than half the range.
        return ticks.size() > 1 ? ticks : multiples(BigDecimal.valueOf(digit == 5 ? 20 : 5 * digit, 1 - power));
    }

    private List<BigDecimal> multiples(BigDecimal step) {
        List<BigDecimal> ticks = new ArrayList<>();
        BigDecimal tick =
                BigDecimal.valueOf(min).divide(step, 0, RoundingMode.CEILING).multiply(step);
        for (; tick.compareTo(BigDecimal.valueOf(max)) <= 0; tick = tick.add(step)) {
            ticks.add(tick);
        }
        return ticks;
    }

    static String label(BigDecimal tick) {
        BigDecimal number = tick.stripTrailingZeros();
        int exponent = number.precision() - number.scale() - 1;
        return exponent >= -3 && exponent < 5
                ? number.toPlainString()
                : number.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
    }
}
