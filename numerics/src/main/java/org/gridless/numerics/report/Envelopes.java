package org.gridless.numerics.report;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Values;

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

    /**
     * One curve for each of the functions that are sampled together. They are sampled once for each column of pixels,
     * and at all the {@link #points} only if one of them turns too often for that.
     */
    private static List<Figure.Series> draw(double from, double to, Function<double[], Map<String, double[]>> sampler) {
        double[] all = points(from, to);
        double[] few = IntStream.rangeClosed(0, COLUMNS)
                .mapToDouble(c -> all[Math.min(all.length - 1, c * PER_COLUMN + (c == 0 ? 0 : c * c % PER_COLUMN))])
                .toArray();
        Map<String, double[]> coarse = sampler.apply(few);
        boolean smooth = coarse.values().stream()
                .allMatch(values -> IntStream.range(0, values.length - 2 * NEIGHBORS)
                        .allMatch(start -> turns(values, start, start + 2 * NEIGHBORS + 1) < 3));
        return (smooth ? coarse : sampler.apply(all))
                .entrySet().stream()
                        .map(curve -> smooth
                                ? Figure.Series.line(curve.getKey(), few, curve.getValue())
                                : of(curve.getKey(), all, curve.getValue()))
                        .toList();
    }

    /** The components of a field of one variable, with both parts of a complex one, where a condition on x holds. */
    public static List<Figure.Series> draw(
            double from, double to, Field field, List<String> names, DoublePredicate inside) {
        return draw(from, to, x -> {
            int[] kept =
                    IntStream.range(0, x.length).filter(p -> inside.test(x[p])).toArray();
            Values values = FieldReport.sample(
                    field, Points.of(Arrays.stream(kept).mapToDouble(p -> x[p]).toArray()));
            Map<String, double[]> curves = new LinkedHashMap<>();
            for (int c = 0; c < names.size(); c++) {
                curves.put((values.isComplex() ? "Re " : "") + names.get(c), spread(values.re(c), kept, x.length));
                if (values.isComplex()) {
                    curves.put("Im " + names.get(c), spread(values.im(c), kept, x.length));
                }
            }
            return curves;
        });
    }

    private static double[] spread(double[] values, int[] places, int length) {
        double[] all = new double[length];
        Arrays.fill(all, Double.NaN);
        IntStream.range(0, places.length).forEach(p -> all[places[p]] = values[p]);
        return all;
    }

    private static long turns(double[] values, int start, int end) {
        return IntStream.range(start + 1, end - 1)
                .filter(p -> Math.signum(values[p] - values[p - 1]) * Math.signum(values[p + 1] - values[p]) < 0)
                .count();
    }

    /** The curve through values at the {@link #points}, widened to a band where it turns too often to be seen. */
    public static Figure.Series of(String name, double[] t, double[] values) {
        double[] x = new double[COLUMNS];
        double[] low = new double[COLUMNS];
        double[] high = new double[COLUMNS];
        for (int c = 0; c < COLUMNS; c++) {
            int start = Math.max(0, c - NEIGHBORS) * PER_COLUMN;
            int end = Math.min(COLUMNS, c + NEIGHBORS + 1) * PER_COLUMN;
            long turns = turns(values, start, end);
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
