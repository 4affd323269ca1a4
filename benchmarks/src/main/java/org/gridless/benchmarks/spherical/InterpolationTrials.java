package org.gridless.benchmarks.spherical;

import com.google.auto.service.AutoService;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.gridless.api.field.Points;
import org.gridless.api.interpolation.Interpolant;
import org.gridless.benchmarks.trust.Generator;
import org.gridless.benchmarks.trust.Trial;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.report.FieldReport;

/** Values at random points of a surface. The kind has no tolerance: its cross-validation must tell the mean error. */
@AutoService(Generator.class)
public final class InterpolationTrials implements Generator {
    @Override
    public String kind() {
        return "interpolation on surfaces";
    }

    @Override
    public String excuses() {
        return "exceed cross_validation|beyond cross_validation|the data show poles";
    }

    @Override
    public Trial draw(SplittableRandom random) {
        Body body = Body.draw(random, 0.5);
        double amplitude = Generator.logUniform(random, 1e-9, 1e9);
        double offset = random.nextBoolean() ? 0 : Generator.logUniform(random, 1, 1e6);
        double k = Generator.logUniform(random, 0.5, 15) / body.size();
        double[] apex = body.points(random, 1)[0];
        double[] along = Body.direction(random);
        int profile = random.nextInt(4);
        ToDoubleFunction<double[]> truth = point -> {
            double[] d = point.clone();
            Vectors.add(-1, apex, d);
            double phase = k * Vectors.dot(d, along);
            double distance = k * Vectors.norm(d);
            return amplitude
                    * (offset
                            + switch (profile) {
                                case 0 -> Math.sin(phase);
                                case 1 -> Math.tanh(phase);
                                case 2 -> 1 / (1 + distance * distance);
                                default -> Math.abs(phase);
                            });
        };
        double[][] sites = body.points(random, (int) Generator.logUniform(random, 800, 4000));
        double[][] targets = body.points(random, 1000);
        String text = "problem: interpolation\n" + body.text() + "evaluate: {at: [" + Arrays.toString(apex) + "]}\n"
                + "data: {points: " + Arrays.deepToString(sites) + ", values: "
                + Arrays.toString(Stream.of(sites).mapToDouble(truth).toArray()) + "}\n";
        return Trial.ofFile(text, report -> {
            Interpolant found = (Interpolant) report.solution();
            double[] errors =
                    FieldReport.sample(found, Points.ofRows(targets)).re(0).clone();
            Vectors.add(-1, Stream.of(targets).mapToDouble(truth).toArray(), errors);
            return new Trial.Outcome(
                    FieldReport.rms(errors), 0, found.crossValidation(0).orElse(0), found.warnings());
        });
    }
}
