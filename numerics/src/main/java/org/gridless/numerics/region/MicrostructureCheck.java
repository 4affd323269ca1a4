package org.gridless.numerics.region;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gridless.api.field.Points;
import org.gridless.numerics.engine.ResolutionWarning;
import org.gridless.numerics.form.Sampler;
import org.gridless.numerics.form.Variables;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.Vectors;

/**
 * Finds a continuous coefficient that varies within a few spacings. The cells then see its arithmetic mean, in round
 * after round, where a lower one governs. Jumps are left to {@link Regions}.
 */
public final class MicrostructureCheck {
    private static final int SAMPLES = 4096;

    /** A resolved coefficient differs 16 times as much, in the mean square, over this many spacings as over one. */
    private static final double FAR = 4;

    private MicrostructureCheck() {}

    /** Looks at some formulas of the layout's problem, at one time. */
    public static Optional<ResolutionWarning> of(
            List<Expr> coefficients, NodeLayout layout, double time, double tolerance) {
        Variables variables = layout.outline().variables();
        if (coefficients.stream().allMatch(Expr::isConstant) || variables.mayJump(coefficients)) {
            return Optional.empty();
        }
        int d = layout.boundary().dimension();
        Shape shape = Shape.of(layout.outline().domain());
        SplittableRandom random = new SplittableRandom(1);
        Points places = new Points(d);
        double[] volumes = new double[SAMPLES];
        for (int k = 0; k < SAMPLES; k++) {
            double[] node = layout.cloud().at(random.nextInt(layout.cloud().count()));
            double h = layout.spacing().applyAsDouble(node);
            double[] start = Space.step(node, h * random.nextDouble(), direction(random, d));
            double[] stride = Vectors.times(h * random.nextDouble(0.5, 1.5), direction(random, d));
            Points three = Points.ofRows(DoubleStream.of(0, 1, FAR)
                    .mapToObj(steps -> Arrays.copyOf(Space.step(start, steps, stride), d))
                    .toArray(double[][]::new));
            Points user = layout.toUser(three);
            if (IntStream.range(0, 3).allMatch(p -> shape.contains(user.point(p)))) {
                volumes[places.count() / 3] = Math.pow(h, d);
                IntStream.range(0, 3).forEach(p -> places.add(three.point(p)));
            }
        }
        for (Expr coefficient : coefficients) {
            Sampler sampler = layout.sampler(coefficient);
            double[] values = sampler.probe(places, time, null, null) ? sampler.get(0) : new double[places.count()];
            if (mean(values, 1, volumes, MicrostructureCheck::excess) > tolerance
                    && mean(values, 1, volumes, MicrostructureCheck::contrast)
                            > 0.5 * mean(values, 2, volumes, MicrostructureCheck::contrast)) {
                return Optional.of(unresolved(layout));
            }
        }
        return Optional.empty();
    }

    private static double[] direction(SplittableRandom random, int dimension) {
        double[] vector = new double[3];
        Arrays.setAll(vector, a -> a < dimension ? random.nextGaussian() : 0);
        return Vectors.times(1 / Space.length(vector), vector);
    }

    /** The mean of a measure of difference, from the first of each three values to another. */
    private static double mean(double[] values, int other, double[] volumes, DoubleBinaryOperator measure) {
        double sum = 0;
        for (int k = 0; k < volumes.length && volumes[k] > 0; k++) {
            double difference = measure.applyAsDouble(values[3 * k], values[3 * k + other]);
            sum += Double.isFinite(difference) ? volumes[k] * difference : 0;
        }
        return sum / Arrays.stream(volumes).sum();
    }

    /** Bounded, so that a few samples do not decide its mean. */
    private static double contrast(double a, double b) {
        return Math.pow((a - b) / (a + b), 2);
    }

    /** Its mean is the share by which the arithmetic mean exceeds the harmonic one. */
    private static double excess(double a, double b) {
        return (a / b + b / a) / 2 - 1;
    }

    /** Both rounds may leak through a layer of the coefficients that is thinner than their cells. */
    public static ResolutionWarning unresolved(NodeLayout layout) {
        return new ResolutionWarning(
                "a coefficient has a layer or a microstructure that "
                        + layout.cloud().count()
                        + " nodes do not resolve, and its effect may be missed; grade the nodes toward it",
                0);
    }
}
