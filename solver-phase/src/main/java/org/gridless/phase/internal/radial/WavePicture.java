package org.gridless.phase.internal.radial;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.api.domain.Interval;
import org.gridless.api.field.Field;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.scattering.Incident;
import org.gridless.api.scattering.RadialScattering;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.PostSolveRun;
import org.gridless.numerics.report.FieldReport;
import org.gridless.spi.output.Figure;

/**
 * Draws a wave around its scatterer; in three dimensions, on a plane through the incident direction and the polarization. If the pixels resolve
 * the wavelength, it shows the real part. Otherwise it shows the root mean square of samples at random places in each pixel.
 */
final class WavePicture {
    private static final double VIEW = 1.5;
    private static final double PIXELS_A_WAVE = 6;

    /** Modes times samples that a picture may cost. */
    private static final double BUDGET = 1.5e9;

    private WavePicture() {}

    static Figure of(RadialScattering problem, Field field, String name, int modes) {
        double half = VIEW * problem.domain().radius();
        double waves = half * problem.wavenumber() * largestIndex(problem) / Math.PI;
        boolean resolved = waves * PIXELS_A_WAVE <= Figure.PIXELS;
        int perPixel = resolved ? 1 : 9;
        int side = resolved
                ? Figure.PIXELS
                : (int) Math.max(48, Math.min(Figure.PIXELS / 2.0, Math.sqrt(BUDGET / perPixel / (modes + 1))));
        double pixel = 2 * half / side;
        double[] center = problem.domain().center().stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        double[][] frame = frame(problem);
        SplittableRandom random = new SplittableRandom(1);
        // Samples move onto rings, a few to a pixel, since the cost of a mode goes by the number of radii.
        double spacing = pixel / 4;
        double[] rings = new double[(int) (2 * half / spacing)];
        Arrays.setAll(rings, r -> spacing * (r + (resolved ? 0.5 : random.nextDouble())));
        double[][] axes = new double[center.length][side * side * perPixel];
        for (int s = 0; s < axes[0].length; s++) {
            int column = s / perPixel % side;
            int row = s / perPixel / side;
            double u = -half + pixel * (column + (resolved ? 0.5 : random.nextDouble()));
            double v = -half + pixel * (row + (resolved ? 0.5 : random.nextDouble()));
            double distance = Math.sqrt(u * u + v * v);
            double stretch = rings[(int) (distance / spacing)] / distance;
            for (int a = 0; a < center.length; a++) {
                axes[a][s] = center[a] + stretch * (u * frame[0][a] + v * frame[1][a]);
            }
        }
        Jets jets = new Jets();
        field.evaluate(Points.of(axes), 0, jets);
        double[] re = across(jets.re(Partial.VALUE), field.components(), frame[1], axes[0].length);
        double[] im = across(jets.im(Partial.VALUE), field.components(), frame[1], axes[0].length);
        double[][] values = new double[side][side];
        for (int p = 0; p < side * side; p++) {
            values[p / side][p % side] = resolved
                    ? re[p]
                    : Math.sqrt(IntStream.range(p * perPixel, (p + 1) * perPixel)
                                    .mapToDouble(s -> re[s] * re[s] + im[s] * im[s])
                                    .sum()
                            / perPixel);
        }
        boolean clipped = clip(values);
        boolean plane = center.length == 2;
        double x = plane ? center[0] : 0;
        double y = plane ? center[1] : 0;
        double[] angles = IntStream.rangeClosed(0, 180)
                .mapToDouble(step -> step * Math.PI / 90)
                .toArray();
        Figure.Series outline = Figure.Series.line(
                "",
                Arrays.stream(angles).map(t -> x + half / VIEW * Math.cos(t)).toArray(),
                Arrays.stream(angles).map(t -> y + half / VIEW * Math.sin(t)).toArray());
        return new Figure.Raster(
                plane ? "x" : "along the incident direction",
                plane ? "y" : "across",
                (resolved ? "Re " + name : "|" + name + "|, rms over each pixel") + (clipped ? " (peaks clipped)" : ""),
                new Interval(x - half, x + half),
                new Interval(y - half, y + half),
                values,
                List.of(outline));
    }

    /** A scalar field as it is; of a vector, the component along a direction. */
    private static double[] across(double[] values, int components, double[] direction, int count) {
        return components == 1
                ? values
                : IntStream.range(0, count)
                        .mapToDouble(p -> direction[0] * values[p]
                                + direction[1] * values[count + p]
                                + direction[2] * values[2 * count + p])
                        .toArray();
    }

    /** Cuts off a focus or a source that would leave all the rest in one color. */
    private static boolean clip(double[][] values) {
        double[] sizes = Stream.of(values)
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        double limit = sizes.length == 0 ? 0 : sizes[(int) (0.998 * sizes.length)];
        if (limit == 0 || sizes[sizes.length - 1] < 1.5 * limit) {
            return false;
        }
        Stream.of(values).forEach(row -> Arrays.setAll(row, i -> Math.max(-limit, Math.min(limit, row[i]))));
        return true;
    }

    /** The largest index of refraction, away from the very center. */
    private static double largestIndex(RadialScattering problem) {
        if (PlanarPotential.isNeededBy(problem)) {
            return new PlanarPotential(problem, new PostSolveRun(Runnable::run)).index;
        }
        Field q = new FormulaField(List.of(new Graph("r").parse(problem.potential(), "potential")), 0);
        double[] radii = IntStream.range(2, 200)
                .mapToDouble(j -> j / 200.0 * problem.domain().radius())
                .toArray();
        return Math.sqrt(1
                + Arrays.stream(FieldReport.sample(q, Points.of(radii)).re(0))
                        .filter(Double::isFinite)
                        .reduce(0, Math::max));
    }

    /** Two orthonormal vectors in the plane of the picture. */
    private static double[][] frame(RadialScattering problem) {
        if (problem.domain().dimension() == 2 || !(problem.incident() instanceof Incident.Plane plane)) {
            return new double[][] {{1, 0}, {0, 1}};
        }
        double[] along =
                plane.direction().stream().mapToDouble(Double::doubleValue).toArray();
        double[][] frame = MieWaves.frame(Vectors.times(1 / Vectors.norm(along), along));
        return new double[][] {frame[2], frame[0]};
    }
}
