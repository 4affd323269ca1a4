package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.gridless.api.discretization.Rule;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.Polygon;
import org.gridless.numerics.geometry.Bounds;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Cholesky;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.parallel.Lazy;
import org.jspecify.annotations.Nullable;

/**
 * Points in a cell at which to sample a function, and the way from its values to its integrals with the monomials. A rule
 * on the cones to the cell's surface needs a hundred points for each facet. So in a cell of many facets, a smooth
 * function is fitted by a polynomial of the cell's degree, and that is integrated exactly. Immutable.
 */
final class VolumeSamples {
    /** Beyond this many polygons of a cell in space, its rule has ten times the points of a fit. */
    private static final int MANY_POLYGONS = 30;

    /** The points for each monomial of a fit, and the tries for each point. */
    private static final int OVERSAMPLING = 6;

    private static final int TRIES = 4;

    /** Not to be changed. */
    final Points points;

    private final LocalSpace space;
    private final double[] weights;
    private final @Nullable Fit fit;

    /**
     * Least squares in the cell's orthonormal polynomials.
     *
     * @param factor Cholesky's, of the normal equations
     * @param moments of the monomials up to three times the degree
     */
    private record Fit(double[][] factor, Lazy<double[]> moments) {}

    private VolumeSamples(LocalSpace space, Points points, double[] weights, @Nullable Fit fit) {
        this.space = space;
        this.points = points;
        this.weights = weights;
        this.fit = fit;
    }

    /** The cell's rule. */
    static VolumeSamples ofRule(LocalSpace space) {
        Rule rule = space.cell.surface.size() > MANY_POLYGONS && BoxRule.serves(space.form)
                ? BoxRule.of(space)
                : space.cones(space.dataDegree());
        return new VolumeSamples(
                space,
                rule.points(),
                Arrays.copyOf(rule.weights(), rule.points().count()),
                null);
    }

    /** Those of a fit; empty if the rule costs little more, or the cell is too hollow to sample. */
    static Optional<VolumeSamples> ofFit(LocalSpace space) {
        if (space.form.dimension < 3 || space.cell.surface.size() <= MANY_POLYGONS) {
            return Optional.empty();
        }
        Powers powers = space.powers;
        Points points = new Points(3);
        double[] weights = spread(space, (int) (space.lines.surplus() * OVERSAMPLING * powers.size), points);
        if (weights.length < OVERSAMPLING * powers.size) {
            return Optional.empty();
        }
        double[][] rows = LocalSpace.products(
                powers, powers.moments(space.local(points), weights, 2 * powers.degree), powers.size, 1);
        Cholesky.forward(space.gram, 0, powers.size, rows, powers.size);
        double[][] normal = Vectors.transposed(rows);
        Cholesky.forward(space.gram, 0, powers.size, normal, powers.size);
        return Cholesky.factor(normal, 0, powers.size, share -> {})
                ? Optional.of(new VolumeSamples(
                        space,
                        points,
                        weights,
                        new Fit(normal, new Lazy<>(() -> space.momentsUpTo(3 * powers.degree)))))
                : Optional.empty();
    }

    /** Adds Halton's points in the cones to the surface, denser toward it, and returns the weights that make up for that. */
    private static double[] spread(LocalSpace space, int count, Points out) {
        List<double[][]> triangles = new ArrayList<>();
        DoubleStream.Builder volumes = DoubleStream.builder();
        double[] center = space.cell.frame.center();
        for (Polygon polygon : space.cell.surface) {
            double[][] v = polygon.vertices();
            double height = Space.dot(polygon.normal(), Space.minus(v[0], center));
            for (int k = 2; k < v.length && height > 0; k++) {
                triangles.add(new double[][] {v[0], Space.minus(v[k - 1], v[0]), Space.minus(v[k], v[0])});
                volumes.add(height * Space.length(Space.cross(Space.minus(v[k - 1], v[0]), Space.minus(v[k], v[0]))));
            }
        }
        double[] sums = volumes.build().toArray();
        for (int k = 1; k < sums.length; k++) {
            sums[k] += sums[k - 1];
        }
        DoubleStream.Builder weights = DoubleStream.builder();
        Bounds cube = new Bounds(new double[3], new double[] {1, 1, 1});
        double[] u = new double[3];
        for (int k = 1; out.count() < count && k <= TRIES * count; k++) {
            Lattices.halton(cube, k, u);
            // The multiples of an irrational number choose the cone.
            int found = Arrays.binarySearch(sums, k * Math.sqrt(2) % 1 * sums[sums.length - 1]);
            double[][] triangle = triangles.get(Math.min(sums.length - 1, found < 0 ? -found - 1 : found));
            double along = Math.sqrt(u[1]);
            double radius = Math.pow(u[0], 0.2);
            double[] base =
                    Space.step(Space.step(triangle[0], along * u[2], triangle[1]), along * (1 - u[2]), triangle[2]);
            double[] point = Space.step(center, radius, Space.minus(base, center));
            if (space.cell.encloses(point)) {
                out.add(point);
                weights.add(1 / (radius * radius));
            }
        }
        return weights.build().toArray();
    }

    /** The integrals of a function at the points, times the monomials up to a degree, which is at most twice the cell's. */
    double[] moments(Weight function, int degree) {
        Powers powers = space.powers;
        double[] sums = powers.moments(space.local(points), function.on(weights), fit == null ? degree : powers.degree);
        if (fit == null) {
            return sums;
        }
        Cholesky.forward(space.gram, 0, powers.size, sums);
        Cholesky.forward(fit.factor, 0, powers.size, sums);
        Cholesky.backward(fit.factor, 0, powers.size, sums);
        Cholesky.backward(space.gram, 0, powers.size, sums);
        double[] known = degree > powers.degree ? fit.moments.get() : space.moments;
        int[][] e = powers.exponents;
        List<Partial> tests = Partial.upTo(degree, 3);
        double[] integrals = new double[tests.size()];
        for (int k = 0; k < integrals.length; k++) {
            Partial test = tests.get(k);
            for (int l = 0; l < powers.size; l++) {
                integrals[k] +=
                        sums[l] * known[powers.index(test.x() + e[0][l], test.y() + e[1][l], test.z() + e[2][l])];
            }
        }
        return integrals;
    }
}
