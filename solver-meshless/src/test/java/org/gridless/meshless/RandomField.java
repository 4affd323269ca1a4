package org.gridless.meshless;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.FieldReport;

/**
 * A seeded sample of a field of variance 1 whose covariance is exp(-h/range) in one to three dimensions: a sum of waves
 * whose wave vectors follow the multivariate Cauchy distribution, which is the spectrum of that covariance.
 */
final class RandomField {
    private static final int WAVES = 600;

    private final double[][] waves = new double[WAVES][];

    RandomField(double range, long seed) {
        Random random = new Random(seed);
        Arrays.setAll(waves, k -> {
            double scale = 1 / (range * Math.abs(random.nextGaussian()));
            return new double[] {
                scale * random.nextGaussian(),
                scale * random.nextGaussian(),
                scale * random.nextGaussian(),
                2 * Math.PI * random.nextDouble()
            };
        });
    }

    double at(double... point) {
        double[] x = Arrays.copyOf(point, 3);
        double sum = 0;
        for (double[] wave : waves) {
            sum += Math.cos(wave[0] * x[0] + wave[1] * x[1] + wave[2] * x[2] + wave[3]);
        }
        return sum * Math.sqrt(2.0 / WAVES);
    }

    /** Measurements of it, with normal noise of a deviation. */
    Samples measured(Points points, double noise) {
        Random random = new Random(points.count());
        return Samples.of(
                points,
                IntStream.range(0, points.count())
                        .mapToDouble(p -> at(points.point(p)) + noise * random.nextGaussian())
                        .toArray());
    }

    /** The root mean square by which a fit misses some measurements. */
    static double miss(Field fit, Samples held) {
        double[] errors = FieldReport.sample(fit, held.points()).re(0);
        Vectors.add(-1, held.values(0), errors);
        return FieldReport.rms(errors);
    }

    /** The share of some measurements within 1.96 deviations of a fit. */
    static double coverage(Interpolant fit, Samples held) {
        double[] found = FieldReport.sample(fit, held.points()).re(0);
        double[] deviations =
                FieldReport.sample(fit.deviation().orElseThrow(), held.points()).re(0);
        double[] known = held.values(0);
        return IntStream.range(0, known.length)
                        .filter(p -> Math.abs(found[p] - known[p]) <= 1.96 * deviations[p])
                        .count()
                / (double) known.length;
    }
}
