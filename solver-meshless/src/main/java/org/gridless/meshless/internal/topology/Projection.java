package org.gridless.meshless.internal.topology;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.gridless.api.Run;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.sparse.Csr;

/** From the variables of {@link Simp} to densities, by the filter and a smoothed step of steepness β; and back. Belongs to one thread. */
final class Projection {
    private final DesignState task;
    private final Run run;
    private final Csr filter;
    private final Csr transposed;

    Projection(DesignState task, Run run) {
        this.run = run;
        this.task = task;
        filter = task.filter(true);
        transposed = filter.transposed();
    }

    /** Even variables that fill the volume. */
    double[] start() {
        double[] x = new double[task.shares.length];
        Arrays.setAll(x, i -> task.solid.get(i) ? 1 : task.empty.get(i) ? 0 : task.volume);
        return update(x, DoubleStream.generate(() -> 1).limit(x.length).toArray(), 1, 1);
    }

    /** From a filtered variable to the density. */
    static DoubleUnaryOperator projection(double beta) {
        double half = step(beta / 2);
        return mean -> Math.max(0, Math.min(1, (half + step(beta * (mean - 0.5))) / (2 * half)));
    }

    double[] densities(double[] x, double beta) {
        double[] densities = filter.times(x, run);
        DoubleUnaryOperator projected = projection(beta);
        for (int i = 0; i < densities.length; i++) {
            densities[i] = projected.applyAsDouble(densities[i]);
        }
        task.solid.stream().forEach(i -> densities[i] = 1);
        task.empty.stream().forEach(i -> densities[i] = 0);
        return densities;
    }

    /** For each variable, a gain over the volume that it costs, given the gain by each density. */
    double[] perVolume(double[] x, double beta, double[] gains) {
        double[] slopes = filter.times(x, run);
        Arrays.setAll(slopes, i -> isFixed(i) ? 0 : Math.pow(Math.cosh(beta * (slopes[i] - 0.5)), -2));
        double[] ratios = transposed.times(Vectors.times(slopes, gains), run);
        double[] costs = transposed.times(Vectors.times(slopes, task.shares), run);
        Arrays.setAll(ratios, i -> ratios[i] > 0 && costs[i] > 0 ? ratios[i] / costs[i] : 0);
        return ratios;
    }

    /** Each variable times the root of its ratio over a multiplier, which is found so that the densities fill the volume. */
    double[] update(double[] x, double[] ratios, double move, double beta) {
        double level = Vectors.dot(Vectors.times(x, task.shares), ratios);
        double[] grown = new double[x.length];
        Arrays.setAll(grown, i -> x[i] * Math.sqrt(level > 0 ? ratios[i] / level : 1));
        double[] next = x.clone();
        DoubleUnaryOperator excess = logarithm -> {
            double factor = Math.exp(logarithm);
            for (int i = 0; i < x.length; i++) {
                next[i] = isFixed(i)
                        ? x[i]
                        : Math.max(Math.max(0, x[i] - move), Math.min(Math.min(1, x[i] + move), factor * grown[i]));
            }
            return Vectors.dot(task.shares, densities(next, beta)) - task.volume;
        };
        // The secant method, kept inside a bracket by bisection.
        double low = -20;
        double high = 20;
        double at = 0;
        double before = 0.1;
        double missBefore = excess.applyAsDouble(before);
        for (double miss = excess.applyAsDouble(at);
                Math.abs(miss) > 1e-7 && high - low > 1e-7;
                miss = excess.applyAsDouble(at)) {
            low = miss < 0 ? at : low;
            high = miss > 0 ? at : high;
            double secant = at - miss * (at - before) / (miss - missBefore);
            boolean gaining = Math.abs(miss) < 0.8 * Math.abs(missBefore) || high - low >= 20;
            before = at;
            missBefore = miss;
            at = secant > low && secant < high && gaining ? secant : (low + high) / 2;
        }
        return next;
    }

    private boolean isFixed(int node) {
        return task.solid.get(node) || task.empty.get(node);
    }

    /** The hyperbolic tangent; the exponential is several times faster than the library's. */
    private static double step(double x) {
        return 1 - 2 / (Math.exp(2 * x) + 1);
    }
}
