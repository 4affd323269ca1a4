package org.gridless.benchmarks.spherical;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.gridless.benchmarks.trust.Generator;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;

/**
 * A closed surface of some size, place and orientation. Its formulas use X, Y, Z, the coordinates about its center in
 * units of its size; its normal Nx, Ny, Nz; and K, the sum of its principal curvatures in those units.
 *
 * @param radii the semi-axes of an ellipsoid; a torus has the radius 1, and only the radius of its tube
 * @param axes its own, by rows
 */
record Body(Form form, double[] radii, double size, double[] center, double[][] axes) {
    /** The domain {@code sphere}, or an implicit surface. */
    enum Form {
        SPHERE,
        ELLIPSOID,
        TORUS
    }

    /** The sphere in this share of the draws. */
    static Body draw(SplittableRandom random, double spheres) {
        double[] first = direction(random);
        double[] second = unit(Space.cross(first, direction(random)));
        double[][] axes = {first, second, Space.cross(first, second)};
        if (random.nextDouble() < spheres) {
            return new Body(Form.SPHERE, new double[] {1, 1, 1}, 1, new double[3], axes);
        }
        double size = Generator.logUniform(random, 1e-9, 1e9);
        double[] center = Vectors.times(size * Generator.logUniform(random, 0.1, 1e5), direction(random));
        return random.nextInt(3) == 0
                ? new Body(Form.TORUS, new double[] {random.nextDouble(0.3, 0.6)}, size, center, axes)
                : new Body(Form.ELLIPSOID, random.doubles(3, 0.6, 1.2).toArray(), size, center, axes);
    }

    static double[] direction(SplittableRandom random) {
        return unit(new double[] {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()});
    }

    private static double[] unit(double[] v) {
        return Vectors.times(1 / Vectors.norm(v), v);
    }

    /** The formula of a vector times three formulas. */
    static String dot(double[] v, String... three) {
        return "((" + v[0] + ")*" + three[0] + " + (" + v[1] + ")*" + three[1] + " + (" + v[2] + ")*" + three[2] + ")";
    }

    /** The same with other semi-axes. */
    Body with(double... other) {
        return new Body(form, other, size, center, axes);
    }

    /** The key {@code domain}, and the start of {@code define}. */
    String text() {
        StringBuilder text = new StringBuilder("domain: " + domain() + "\ndefine:\n");
        for (int a = 0; a < 3; a++) {
            double[] column = {axes[0][a], axes[1][a], axes[2][a]};
            text.append("  " + "XYZ".charAt(a) + ": (" + "xyz".charAt(a) + " - (" + center[a] + "))/" + size + "\n");
            text.append("  p" + a + ": " + dot(axes[a], "X", "Y", "Z") + "\n");
            text.append("  N" + "xyz".charAt(a) + ": " + dot(column, "n0", "n1", "n2") + "\n");
        }
        if (form == Form.TORUS) {
            return text + "  ring: sqrt(p0^2 + p1^2)\n  tube: " + radii[0] + "\n"
                    + "  level: (ring - 1)^2 + p2^2 - tube^2\n  n0: (1 - 1/ring)*p0/tube\n"
                    + "  n1: (1 - 1/ring)*p1/tube\n  n2: p2/tube\n  K: (2 - 1/ring)/tube\n";
        }
        double[] inverse = Arrays.stream(radii).map(r -> 1 / (r * r)).toArray();
        for (int a = 0; a < 3; a++) {
            text.append("  g" + a + ": " + inverse[a] + "*p" + a + "\n  n" + a + ": g" + a + "/slope\n");
        }
        return text + "  level: g0*p0 + g1*p1 + g2*p2 - 1\n  slope: sqrt(g0^2 + g1^2 + g2^2)\n  K: "
                + dot(inverse, "(1 - n0^2)", "(1 - n1^2)", "(1 - n2^2)") + "/slope\n";
    }

    private String domain() {
        return form == Form.SPHERE
                ? "sphere"
                : "{surface: level, box: "
                        + Arrays.stream(center)
                                .mapToObj(c -> List.of(c - 1.7 * size, c + 1.7 * size))
                                .toList() + "}";
    }

    /** The volume within, in units of the size. */
    double volume() {
        return form == Form.TORUS
                ? 2 * Math.PI * Math.PI * radii[0] * radii[0]
                : 4 * Math.PI / 3 * radii[0] * radii[1] * radii[2];
    }

    /** Random points of the surface, one a row. */
    double[][] points(SplittableRandom random, int count) {
        return Stream.generate(() -> point(random)).limit(count).toArray(double[][]::new);
    }

    private double[] point(SplittableRandom random) {
        double around = random.nextDouble(2 * Math.PI);
        double through = random.nextDouble(2 * Math.PI);
        double ring = 1 + radii[0] * Math.cos(through);
        double[] own = form == Form.TORUS
                ? new double[] {ring * Math.cos(around), ring * Math.sin(around), radii[0] * Math.sin(through)}
                : Vectors.times(radii, direction(random));
        double[] x = center.clone();
        for (int a = 0; a < 3; a++) {
            Vectors.add(size * own[a], axes[a], x);
        }
        return x;
    }

    /** The key {@code evaluate}, with random points. */
    String evaluate(SplittableRandom random) {
        return "evaluate: {at: " + Arrays.deepToString(points(random, 200)) + "}\n";
    }
}
