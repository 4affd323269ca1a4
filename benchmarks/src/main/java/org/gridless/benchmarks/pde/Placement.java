package org.gridless.benchmarks.pde;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.benchmarks.trust.Generator;
import org.gridless.benchmarks.trust.Trial;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.spi.output.Values;

/**
 * A region of about unit size in the coordinates X, Y, Z, scaled, turned and moved to where a problem file has it.
 *
 * @param angle about the z axis; 0 unless it is plane
 */
public record Placement(int dimension, double scale, double[] offset, double angle) {
    private static final List<String> AXES = List.of("x", "y", "z");

    /** A size from 1e-9 to 1e9, up to 10 000 sizes from the origin. */
    public static Placement draw(SplittableRandom random, int dimension) {
        double scale = Generator.logUniform(random, 1e-9, 1e9);
        double far = scale * Generator.logUniform(random, 0.1, 1e4);
        return new Placement(
                dimension,
                scale,
                random.doubles(dimension, -far, far).toArray(),
                dimension == 2 ? random.nextDouble(2 * Math.PI) : 0);
    }

    /** The entries of {@code define} for the local coordinates X, Y, Z and normal NX, NY, NZ, and the scale L. */
    public String definitions() {
        StringBuilder text = new StringBuilder("L: " + scale);
        for (int a = 0; a < dimension; a++) {
            String name = AXES.get(a).toUpperCase(Locale.ROOT);
            text.append(", %s: (%s)/L".formatted(name, local(a, b -> "(%s - (%s))".formatted(AXES.get(b), offset[b]))));
            text.append(", N%s: %s".formatted(name, local(a, b -> "n" + AXES.get(b))));
        }
        return text.toString();
    }

    /** The product of a vector with the local coordinates, or with a prefix N the local normal. */
    public static String dot(double[] vector, String prefix) {
        return IntStream.range(0, vector.length)
                .mapToObj(a -> "(" + vector[a] + ")*" + prefix + AXES.get(a).toUpperCase(Locale.ROOT))
                .collect(Collectors.joining(" + ", "(", ")"));
    }

    /** A vector of some length, in any direction. */
    public double[] vector(SplittableRandom random, double length) {
        double[] vector =
                DoubleStream.generate(random::nextGaussian).limit(dimension).toArray();
        return Vectors.times(length / Vectors.norm(vector), vector);
    }

    /** A local vector, along the file's axes. */
    public double[] turned(double[] local) {
        double[] turned = local.clone();
        if (dimension == 2) {
            turned[0] = Math.cos(angle) * local[0] - Math.sin(angle) * local[1];
            turned[1] = Math.sin(angle) * local[0] + Math.cos(angle) * local[1];
        }
        return turned;
    }

    /** A local point, as the file has it. */
    public String point(double... local) {
        double[] point = offset.clone();
        Vectors.add(scale, turned(local), point);
        return Arrays.toString(point);
    }

    /** The polygon with these local coordinates, X and Y in turn. */
    public String polygon(double... corners) {
        return IntStream.range(0, corners.length / 2)
                .mapToObj(k -> point(corners[2 * k], corners[2 * k + 1]))
                .collect(Collectors.joining(", ", "{polygon: [", "]}"));
    }

    /** A ball at the local origin. */
    public String ball(double radius) {
        return "{ball: {center: %s, radius: %s}}".formatted(Arrays.toString(offset), radius * scale);
    }

    /** A box around the local origin, with these half sides. */
    public String box(double... halves) {
        if (dimension == 2) {
            return polygon(-halves[0], -halves[1], halves[0], -halves[1], halves[0], halves[1], -halves[0], halves[1]);
        }
        String sides = IntStream.range(0, dimension)
                .mapToObj(a -> List.of(offset[a] - scale * halves[a], offset[a] + scale * halves[a])
                        .toString())
                .collect(Collectors.joining(", "));
        return dimension == 1 ? "{interval: " + sides + "}" : "{box: [" + sides + "]}";
    }

    /** A box, a ball, or in the plane a star-shaped polygon or a plate with a hole. */
    public String anyShape(SplittableRandom random) {
        String box = box(random.doubles(dimension, 0.4, 1).toArray());
        int corners = random.nextInt(5, 10);
        double[] star = new double[2 * corners];
        for (int k = 0; k < corners; k++) {
            double radius = random.nextDouble(0.5, 1);
            star[2 * k] = radius * Math.cos(2 * Math.PI * k / corners);
            star[2 * k + 1] = radius * Math.sin(2 * Math.PI * k / corners);
        }
        return dimension == 1
                ? box
                : Generator.pick(
                        random,
                        dimension == 3
                                ? List.of(box, ball(1))
                                : List.of(
                                        box,
                                        ball(1),
                                        polygon(star),
                                        "{difference: [%s, %s]}".formatted(box, ball(random.nextDouble(0.05, 0.3)))));
    }

    /** Judges a file that has {@code exact}, by the largest error over the largest value. */
    public static Trial trial(String text, double tolerance) {
        return Trial.ofFile(text + "tolerance: " + tolerance + "\n", report -> {
            Map<String, Object> results = report.results().entries();
            Values values = Values.copyOf((List<?>) Objects.requireNonNull(results.get("values")));
            return Trial.Outcome.of(
                    report.solution(),
                    (Double) Objects.requireNonNull(results.get("error_max")),
                    tolerance * Vectors.largest(values.lengths()));
        });
    }

    private String local(int axis, IntFunction<String> component) {
        double[] unit = new double[dimension];
        unit[axis] = 1;
        double[] direction = turned(unit);
        return IntStream.range(0, dimension)
                .filter(b -> direction[b] != 0)
                .mapToObj(b -> "(" + direction[b] + ")*" + component.apply(b))
                .collect(Collectors.joining(" + "));
    }
}
