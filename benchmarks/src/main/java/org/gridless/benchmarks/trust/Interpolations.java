package org.gridless.benchmarks.trust;

import com.google.auto.service.AutoService;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.data.Samples;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.api.interpolation.Interpolation;

/**
 * Samples of known functions in one to three dimensions, each axis with a scale and an origin of its own. The rms error
 * at other points among the data is held against {@code cross_validation}.
 */
@AutoService(Generator.class)
public final class Interpolations implements Generator {
    /** Beside a kink a few gaps hold all of the error, and fewer probes would miss or overweigh them. */
    private static final int PROBES = 3000;

    /** What rounding alone leaves, relative to the size of the values. */
    private static final double ROUNDING = 1e-12;

    @Override
    public String kind() {
        return "interpolation";
    }

    @Override
    public String excuses() {
        return "exceed cross_validation|beyond cross_validation|the data show poles";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        int dimension = Generator.pick(random, List.of(1, 1, 2, 2, 2, 3));
        int count = (int) Generator.logUniform(random, 20 * dimension * dimension, dimension == 3 ? 600 : 1500);
        double size = Generator.logUniform(random, 1e-9, 1e9);
        double[] lengths = new double[dimension];
        Arrays.fill(lengths, Generator.logUniform(random, 1e-9, 1e9));
        lengths[0] *= random.nextInt(4) == 0 ? Generator.logUniform(random, 1e-4, 1e4) : 1;
        double[] origins = Arrays.stream(lengths)
                .map(length -> random.nextBoolean() ? 0 : length * Generator.logUniform(random, 0.1, 1000))
                .toArray();
        String family = Generator.pick(
                random, List.of("waves", "waves", "peak", "kink", "pole outside", "pole inside", "noise"));
        ToDoubleFunction<double[]> shape = shape(family, dimension, random);
        double level = random.nextInt(4) == 0 ? 1000 : 0;
        ToDoubleFunction<double[]> function = x -> size
                * (level
                        + shape.applyAsDouble(IntStream.range(0, dimension)
                                .mapToDouble(a -> (x[a] - origins[a]) / lengths[a])
                                .toArray()));
        boolean regular = random.nextInt(3) == 0;
        int side = (int) Math.ceil(Math.pow(count, 1.0 / dimension));
        double[][] sites = new double[regular ? (int) Math.pow(side, dimension) : count][dimension];
        double[][] probes = new double[PROBES][dimension];
        for (int a = 0; a < dimension; a++) {
            for (int k = 0; k < sites.length; k++) {
                int step = k / (int) Math.pow(side, a) % side;
                sites[k][a] = origins[a] + lengths[a] * (regular ? step / (side - 1.0) : random.nextDouble());
            }
            int axis = a;
            DoubleSummaryStatistics range =
                    Arrays.stream(sites).mapToDouble(site -> site[axis]).summaryStatistics();
            for (double[] probe : probes) {
                probe[a] = range.getMin() + (range.getMax() - range.getMin()) * random.nextDouble(0.05, 0.95);
            }
        }
        double noise = family.equals("noise") ? size * Generator.logUniform(random, 1e-4, 0.1) : 0;
        double[] values = Arrays.stream(sites)
                .mapToDouble(site -> function.applyAsDouble(site) + noise * random.nextGaussian())
                .toArray();
        Interpolation.Builder problem = Interpolation.from(Samples.of(Points.ofRows(sites), values));
        Interpolation built = (noise > 0 ? problem.autoSmoothing() : problem).build();
        String statement = family + " at " + sites.length + (regular ? " regular" : " random") + " sites; lengths "
                + Arrays.toString(lengths) + ", origins " + Arrays.toString(origins) + ", size " + size + ", level "
                + level;
        return new Trial(statement, gridless -> {
            Interpolant fit = gridless.solve(built);
            double squares = Arrays.stream(probes)
                    .mapToDouble(x -> Math.pow(fit.value(x) - function.applyAsDouble(x), 2))
                    .sum();
            return new Trial.Outcome(
                    Math.sqrt(squares / PROBES),
                    ROUNDING * size * (1 + level),
                    fit.crossValidation(0, Points.ofRows(probes)).orElse(0),
                    fit.warnings());
        });
    }

    /** A function on the unit cube, turned at random. */
    private static ToDoubleFunction<double[]> shape(String family, int dimension, SplittableRandom random) {
        double[] center = random.doubles(dimension, 0.2, 0.8).toArray();
        double[] direction =
                DoubleStream.generate(random::nextGaussian).limit(dimension).toArray();
        double norm = Math.sqrt(Arrays.stream(direction).map(v -> v * v).sum());
        ToDoubleFunction<double[]> along = s -> IntStream.range(0, dimension)
                .mapToDouble(a -> direction[a] / norm * (s[a] - center[a]))
                .sum();
        ToDoubleFunction<double[]> squared = s -> IntStream.range(0, dimension)
                .mapToDouble(a -> Math.pow(s[a] - center[a], 2))
                .sum();
        double rate = random.nextDouble(1, 10);
        return switch (family) {
            case "peak" -> s -> 1 / (1 + rate * rate * squared.applyAsDouble(s));
            case "kink" -> s -> Math.abs(along.applyAsDouble(s)) + s[0];
            case "pole outside" -> s -> Math.cos(along.applyAsDouble(s)) / (s[0] + 0.1 / rate);
            case "pole inside" -> s -> Math.exp(s[0]) / along.applyAsDouble(s);
            default -> s -> Math.sin(rate * along.applyAsDouble(s) + 1) * Math.exp(-squared.applyAsDouble(s));
        };
    }
}
