package org.gridless.meshless.internal.elasticity;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Field;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.Vectors;

/** Finds where a body is strained beyond linear theory. The infinite strain at a sharp corner does not count. */
final class LargeStrain {
    private static final double SMALL = 0.05;

    /** A large strain must still be large at this distance along each axis, as a share of the body's size. */
    private static final double REACH = 2e-3;

    /** The most points whose surroundings are tried. */
    private static final int TRIED = 500;

    private LargeStrain() {}

    /** The largest component of the strain at each point. */
    static double[] at(Field displacement, Points points) {
        return Arrays.stream(Vectors.transposed(Stresses.strain(displacement, points)))
                .mapToDouble(Vectors::largest)
                .toArray();
    }

    /** The warning, if one is due for these strains at these points. */
    static Optional<String> warning(Field displacement, Domain domain, Points points, double[] strains) {
        int[] large = IntStream.range(0, strains.length)
                .filter(p -> strains[p] > SMALL)
                .boxed()
                .sorted(Comparator.comparingDouble(p -> -strains[p]))
                .mapToInt(Integer::intValue)
                .toArray();
        if (large.length == 0) {
            return Optional.empty();
        }
        Shape shape = Shape.of(domain);
        double largest = SMALL;
        int worst = -1;
        for (int k = 0; k < large.length && strains[large[k]] > largest; k += 1 + large.length / TRIED) {
            int p = large[k];
            Points around = diagonalNeighbors(points.point(p), shape);
            double strain =
                    around.count() == 0 ? strains[p] : Math.min(strains[p], Vectors.largest(at(displacement, around)));
            if (strain > largest) {
                largest = strain;
                worst = p;
            }
        }
        return worst < 0
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT,
                        "the strain reaches %.2g near %s; linear elasticity describes a real body only up to about 5 %%",
                        largest,
                        PointFunction.show(points.point(worst))));
    }

    /** Those inside the body. A step along one axis alone might follow a sharp edge. */
    private static Points diagonalNeighbors(double[] center, Shape shape) {
        double step = REACH * shape.bounds().size();
        Points around = new Points(center.length);
        for (int signs = 0; signs < 1 << center.length; signs++) {
            double[] point = center.clone();
            for (int a = 0; a < point.length; a++) {
                point[a] += ((signs >> a) & 1) == 0 ? step : -step;
            }
            if (shape.contains(point)) {
                around.add(point);
            }
        }
        return around;
    }
}
