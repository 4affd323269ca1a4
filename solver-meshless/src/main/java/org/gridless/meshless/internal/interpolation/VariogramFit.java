package org.gridless.meshless.internal.interpolation;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gridless.api.discretization.RadialKernel;
import org.gridless.numerics.fit.ShapeSearch;
import org.gridless.numerics.linalg.Cholesky;
import org.gridless.numerics.linalg.Vectors;

/** Maximizes a {@link Likelihood} by Levenberg-Marquardt steps, with each parameter held between bounds. */
final class VariogramFit {
    private static final int MAX_STEPS = 60;

    /** The steps end when the deviance falls by less than this a block; a fall of 2 would justify one more parameter. */
    private static final double GAIN = 0.01;

    /** The most that a logarithm changes in one step. */
    private static final double STRIDE = 2;

    /** The longest range, over the size of the data. Beyond it sill and range only trade against each other. */
    private static final double LONGEST = 10;

    /** The weight of the squared stretch in the deviance: a normal prior, under which ratios near 1:3 are typical. */
    private static final double ROUNDNESS = 2;

    private final Likelihood likelihood;
    private final List<RadialKernel> kernels;
    private final double[] lower;
    private final double[] upper;
    private final int nugget;
    private double[] at;

    /** A fitted model, and its deviance plus twice the number of its parameters (Akaike, 1974). */
    record Result(Covariance covariance, double[] stretch, double criterion) {}

    /** A fit of one structure a kernel, with everything free. */
    VariogramFit(Likelihood likelihood, List<RadialKernel> kernels, boolean anisotropic) {
        this.likelihood = likelihood;
        this.kernels = kernels;
        Sites sites = likelihood.sites();
        nugget = 2 * kernels.size();
        at = new double[nugget + 1 + (anisotropic ? Metric.freedom(sites.dimension()) : 0)];
        lower = new double[at.length];
        upper = new double[at.length];
        Arrays.fill(lower, -5);
        Arrays.fill(upper, 5);
        double variance = Math.max(
                1e-40,
                Math.pow(Statistics.deviation(sites.values()), 2)
                        + Arrays.stream(sites.scatter()).average().orElse(0));
        double size = sites.box().size() > 0 ? sites.box().size() : 1;
        double spacing = Math.min(size, ShapeSearch.meanSpacing(sites.axes(), sites.tree()));
        for (int s = 0; s < kernels.size(); s++) {
            double sill = variance / kernels.get(s).value(0) / kernels.size();
            double range = (kernels.get(s).compact() ? 3 : 1) * Math.pow(spacing / size, 1.0 / (3 + s)) * size / 2;
            start(2 * s, sill, 1e-12 * sill, 1e8 * sill);
            start(2 * s + 1, range, spacing / 10, LONGEST * size);
        }
        start(nugget, variance / 20, 1e-14 * variance, 100 * variance);
    }

    private void start(int parameter, double value, double least, double most) {
        at[parameter] = Math.log(value);
        lower[parameter] = Math.log(least);
        upper[parameter] = Math.log(most);
    }

    /** Holds those of the first structure's sill and range, and of the nugget, that are given. */
    VariogramFit holding(OptionalDouble sill, OptionalDouble range, OptionalDouble noise) {
        sill.ifPresent(value -> start(0, value, value, value));
        range.ifPresent(value -> start(1, value, value, value));
        noise.ifPresent(value -> start(nugget, value, value, value));
        return this;
    }

    /** The most likely model; its criterion is infinite if not even the start could be factored. */
    Result solve() {
        long free =
                IntStream.range(0, at.length).filter(k -> lower[k] < upper[k]).count();
        if (free == 0) {
            return new Result(model(at).covariance(), new double[0], 0);
        }
        double scale = likelihood.at(model(at)).scale();
        for (int k = 0; k <= nugget && scale > 0 && likelihood.sites().variances().length == 0; k += 2) {
            at[k] = bounded(k, at[k] + Math.log(scale));
        }
        Likelihood.Evaluation first = likelihood.at(model(at));
        double deviance = first.deviance() + penalty(at);
        if (!Double.isFinite(deviance)) {
            return new Result(model(at).covariance(), model(at).stretch(), deviance);
        }
        Likelihood.Score score = first.score();
        double damping = 0.1;
        for (int step = 0; step < MAX_STEPS && damping < 1e6 && Double.isFinite(deviance); step++) {
            double[] next = step(score, damping);
            Likelihood.Evaluation tried = likelihood.at(model(next));
            double gain = deviance - tried.deviance() - penalty(next);
            if (gain >= 0) {
                at = next;
                deviance -= gain;
                if (gain < GAIN * likelihood.blocks()) {
                    break;
                }
                damping = Math.max(0.01, damping / 10);
                score = tried.score();
            } else {
                damping = Math.max(1, 10 * damping);
            }
        }
        return new Result(model(at).covariance(), model(at).stretch(), deviance + 2 * free);
    }

    /** A damped Newton step in the parameters that no bound holds back, damped further until it is short enough. */
    private double[] step(Likelihood.Score score, double damping) {
        double[] gradient = score.gradient().clone();
        Vectors.add(2 * ROUNDNESS, at, gradient, nugget + 1, at.length);
        int[] free = IntStream.range(0, at.length)
                .filter(k -> gradient[k] > 0 ? at[k] > lower[k] : at[k] < upper[k])
                .toArray();
        double[] diagonal = new double[free.length];
        Arrays.setAll(diagonal, i -> damping + (free[i] > nugget ? 2 * ROUNDNESS : 0));
        double[] next = at.clone();
        for (int attempt = 0; attempt < 100; attempt++) {
            double[][] rows = new double[free.length][];
            for (int i = 0; i < free.length; i++) {
                rows[i] = Statistics.pick(score.information()[free[i]], free);
                rows[i][i] = rows[i][i] * (1 + 1e-9) + diagonal[i];
            }
            double[] change = Statistics.pick(gradient, free);
            if (!Cholesky.factor(rows, 0, free.length, share -> {})) {
                break;
            }
            Cholesky.forward(rows, 0, free.length, change);
            Cholesky.backward(rows, 0, free.length, change);
            if (Vectors.largest(change) <= STRIDE) {
                IntStream.range(0, free.length).forEach(i -> next[free[i]] = bounded(free[i], at[free[i]] - change[i]));
                break;
            }
            Arrays.setAll(diagonal, i -> diagonal[i] * (Math.abs(change[i]) > STRIDE ? 2 : 1));
        }
        return next;
    }

    private double bounded(int parameter, double value) {
        return Math.max(lower[parameter], Math.min(upper[parameter], value));
    }

    private double penalty(double[] parameters) {
        return ROUNDNESS * Vectors.dot(parameters, parameters, nugget + 1, parameters.length);
    }

    private Likelihood.Model model(double[] parameters) {
        return new Likelihood.Model(
                new Covariance(
                        IntStream.range(0, kernels.size())
                                .mapToObj(s -> new Covariance.Structure(
                                        kernels.get(s), Math.exp(parameters[2 * s]), Math.exp(parameters[2 * s + 1])))
                                .toList(),
                        Math.exp(parameters[nugget])),
                Arrays.copyOfRange(parameters, nugget + 1, parameters.length));
    }
}
