package org.gridless.spherical.internal.pde;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.surface.Manifold;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.SurfaceFormulas;
import org.gridless.numerics.surface.SurfaceSurvey;
import org.gridless.spherical.internal.space.Dense;

/**
 * Tells whether some points see the narrow features of formulas, which two coarse levels could both miss. The points
 * must reach much of the range that each formula has on the surface's probes and where a survey finds it narrow, and so for its second
 * differences, in which a low peak stands out from a smooth ground.
 */
final class Features {
    /** Probes see a feature whose proved length is this share of the diameter. */
    private static final double PROBED = 0.02;

    /** The share of a formula's integral that may be neglected at a point where it is not smooth. */
    private static final double NEGLIGIBLE = 1e-8;

    final SurfaceSurvey survey;
    private final SurfaceFormulas formulas;
    private final List<Expr> data;
    private final double time;
    private final Manifold surface;
    private final int probeCount;
    private final double[] known;

    Features(SurfaceFormulas formulas, List<Expr> data, double time, Manifold surface) {
        this.formulas = formulas;
        this.data = data;
        this.time = time;
        this.surface = surface;
        Oriented probes = surface.probes();
        probeCount = probes.count();
        survey = new SurfaceSurvey(formulas, data, time, surface, NEGLIGIBLE);
        known = ranges(joined(probes, survey.places(PROBED * surface.diameter())));
    }

    /** Where the finest feature lies, for a message; empty if the probes see all. */
    String place() {
        return survey.narrowest(PROBED * surface.diameter())
                .map(place -> " near " + place)
                .orElse("");
    }

    /** Whether the points are so many that the probes tell little more than they do. */
    boolean areMatchedBy(Oriented points) {
        return points.count() > probeCount / 2;
    }

    /** Whether the points reach this share of the range of the values, and a fifth of that of the differences. */
    boolean areSeenBy(Oriented points, double share) {
        double[] seen = ranges(points);
        return IntStream.range(0, known.length).noneMatch(k -> seen[k] < (k % 2 == 0 ? share : 0.2) * known[k]);
    }

    private static Oriented joined(Oriented first, Oriented second) {
        Oriented both = new Oriented(new double[3][], new double[3][]);
        Arrays.setAll(both.x(), a -> Vectors.joined(first.x()[a], second.x()[a]));
        Arrays.setAll(both.normal(), a -> Vectors.joined(first.normal()[a], second.normal()[a]));
        return both;
    }

    /** For each formula, the range of its values and that of its second differences; neither is below its rounding. */
    private double[] ranges(Oriented points) {
        double step = surface.diameter() / 400;
        double[][] middle = formulas.at(data, points, "").values(time);
        double[][] bends =
                Stream.of(middle).map(column -> Vectors.times(-2, column)).toArray(double[][]::new);
        double[][] way = points.cartesian(
                new double[][] {Dense.filled(points.count(), 0.6 * step), Dense.filled(points.count(), 0.8 * step)});
        for (int side = -1; side <= 1; side += 2) {
            double[][] x = Stream.of(points.x()).map(double[]::clone).toArray(double[][]::new);
            for (int a = 0; a < 3; a++) {
                Vectors.add(side, way[a], x[a]);
            }
            double[][] beside =
                    formulas.at(data, new Oriented(x, points.normal()), "").values(time);
            for (int k = 0; k < bends.length; k++) {
                Vectors.add(1, beside[k], bends[k]);
            }
        }
        return IntStream.range(0, 2 * middle.length)
                .mapToDouble(k ->
                        Refinement.range((k % 2 == 0 ? middle : bends)[k / 2]) + 1e-11 * Vectors.largest(middle[k / 2]))
                .toArray();
    }
}
