package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gridless.api.Run;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFunction;

/**
 * The default method's kriging on a surface, which returns to the mean of the data away from their region. Nearly linear
 * data have a range far beyond their extent, over which kriging alone would carry their trend.
 *
 * @param center of a ball that holds the data
 * @param means one for each column
 */
record Regional(OnSurface.Chordal kriged, double[] center, double radius, double[] means) implements OnSurface.Fit {
    /** Kriging counts in full up to this many radii from the center. */
    private static final double NEAR = 1.25;

    /** From this many radii on, the result is the mean. */
    private static final double FAR = 2.25;

    static Regional of(Interpolant inSpace) {
        Samples data = inSpace.data();
        Points sites = data.points();
        double[] center = IntStream.range(0, 3)
                .mapToObj(a -> Arrays.stream(sites.axis(a), 0, data.count()).summaryStatistics())
                .mapToDouble(range -> (range.getMin() + range.getMax()) / 2)
                .toArray();
        double radius = IntStream.range(0, data.count())
                .mapToDouble(p -> Space.length(Space.minus(sites.point(p), center)))
                .max()
                .orElseThrow();
        double[] means = IntStream.range(0, data.components())
                .mapToDouble(c -> Arrays.stream(data.values(c)).average().orElseThrow())
                .toArray();
        return new Regional(new OnSurface.Chordal(inSpace), center, radius, means);
    }

    /** The share of the mean in the result, which rises from 0 to 1 with two continuous derivatives. */
    private double faded(double[] point) {
        double s = Math.min(1, (Space.length(Space.minus(point, center)) / radius - NEAR) / (FAR - NEAR));
        return s > 0 ? s * s * s * (10 - 15 * s + 6 * s * s) : 0;
    }

    @Override
    public double[][] at(Oriented points, Run run) {
        double[][] values = kriged.at(points, run);
        for (int p = 0; p < points.count(); p++) {
            double share = faded(points.point(p));
            for (int c = 0; c < means.length; c++) {
                values[c][p] += share * (means[c] - values[c][p]);
            }
        }
        return values;
    }

    /** The trend may go on after all, so what was taken from it adds to kriging's deviation. */
    @Override
    public Optional<SurfaceFunction.Sampler> deviation() {
        return kriged.deviation().map(own -> (points, run) -> {
            double[][] deviations = own.at(points, run);
            int[] far = IntStream.range(0, points.count())
                    .filter(p -> faded(points.point(p)) > 0)
                    .toArray();
            double[][] values = far.length == 0 ? deviations : kriged.at(points.pick(far), run);
            for (int c = 0; c < means.length; c++) {
                for (int k = 0; k < far.length; k++) {
                    double taken = faded(points.point(far[k])) * (means[c] - values[c][k]);
                    deviations[c][far[k]] = Math.hypot(deviations[c][far[k]], taken);
                }
            }
            return deviations;
        });
    }

    @Override
    public int duplicates() {
        return kriged.duplicates();
    }

    @Override
    public OptionalDouble crossValidation(int component) {
        return kriged.crossValidation(component);
    }

    @Override
    public OptionalDouble crossValidation(int component, Oriented wanted) {
        return kriged.crossValidation(component, wanted);
    }

    @Override
    public OptionalDouble noise(int component) {
        return kriged.noise(component);
    }
}
